import { expect, test } from "vitest";
import { addGradingCommands } from "../src/commands/grading/index.ts";
import { addServiceCommands } from "../src/commands/service/index.ts";
import { addStaffCommands } from "../src/commands/staff/index.ts";
import { addStudentCommands } from "../src/commands/student/index.ts";
import { createProgram } from "../src/program.ts";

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
