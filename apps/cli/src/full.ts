/**
 * The entry point of the command line with all commands, for staff and operators. The students'
 * package has only the students' commands, and starts from student.ts.
 */
import { addGradingCommands } from "./commands/grading/index.ts";
import { addServiceCommands } from "./commands/service/index.ts";
import { addStaffCommands } from "./commands/staff/index.ts";
import { addStudentCommands } from "./commands/student/index.ts";
import { createProgram, runCommand, type CommandName } from "./program.ts";

export async function main(name: CommandName): Promise<void> {
  const program = createProgram();
  addStudentCommands(program.commandsGroup("For students:"), "isolate");
  addGradingCommands(program.commandsGroup("Grading:"));
  addStaffCommands(program.commandsGroup("Running a course:"));
  addServiceCommands(program.commandsGroup("Running the server:"));
  await runCommand(program, name);
}
