/**
 * The entry point of the students' package, which must use no native module and must run on Node
 * 20.
 */
import { startProcessEarly } from "#sandbox";
import type { CommandName } from "./program.ts";

const COMMANDS_THAT_RUN_CODE = ["run", "test", "check"];

export async function main(name: CommandName): Promise<void> {
  // The sandbox's child process is started now, in parallel with loading the commands, because
  // start-up is most of a command's running time. The "light" sandbox uses `node:vm` instead of an
  // isolate.
  if (COMMANDS_THAT_RUN_CODE.includes(process.argv[2] ?? "")) startProcessEarly("light");
  const [{ createProgram, runCommand }, { addStudentCommands }] = await Promise.all([
    import("./program.ts"),
    import("./commands/student/index.ts"),
  ]);
  const program = createProgram();
  addStudentCommands(program, "light");
  await runCommand(program, name);
}
