/** The entry point of the students' package: no native code, and nothing that Node 20 lacks. */
import { startProcessEarly } from "#sandbox";
import type { CommandName } from "./program.ts";

const RUNS_CODE = ["run", "test", "check"];

export async function main(name: CommandName): Promise<void> {
  // Starting Node twice, one after the other, would be most of what these commands take.
  if (RUNS_CODE.includes(process.argv[2] ?? "")) startProcessEarly("light");
  const [{ createProgram, runCommand }, { addStudentCommands }] = await Promise.all([
    import("./program.ts"),
    import("./commands/student/index.ts"),
  ]);
  const program = createProgram();
  addStudentCommands(program, "light");
  await runCommand(program, name);
}
