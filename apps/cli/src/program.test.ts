import { expect, test } from "vitest";
import { addGradingCommands } from "./commands/grading/index.ts";
import { addServiceCommands } from "./commands/service/index.ts";
import { addStaffCommands } from "./commands/staff/index.ts";
import { addStudentCommands } from "./commands/student/index.ts";
import { createProgram } from "./program.ts";

const program = createProgram();
addStudentCommands(program, "isolate");
addGradingCommands(program);
addStaffCommands(program);
addServiceCommands(program);

const withSubcommands = (command, path) => [
  [path, command],
  ...command.commands.flatMap((inner) => withSubcommands(inner, `${path} ${inner.name()}`)),
];

test.each(withSubcommands(program, "umix"))("%s --help ends with an example", (_, command) => {
  let help = "";
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  expect(help).toMatch(new RegExp(`\\nExamples?:\\n[^]*${command.name()}`));
});
