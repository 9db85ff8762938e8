/** The entry point of the students' package: no native code, and nothing that Node 20 lacks. */
import { addStudentCommands } from "./commands/student/index.ts";
import { createProgram, runCommand, type CommandName } from "./program.ts";

export async function main(name: CommandName): Promise<void> {
  const program = createProgram();
  addStudentCommands(program, "light");
  await runCommand(program, name);
}
