import { KINDS } from "#kinds";
import { Command } from "commander";
import { expect, test } from "vitest";
import { withSupportFiles } from "../../../../src/commands/student/folder/support-files.ts";
import { addServerCommands } from "../../../../src/commands/student/server/commands.ts";

test("getprogram's help and its Makefile promise no exercises, since a kit may have none", () => {
  const program = new Command();
  addServerCommands(program, "light");
  const getCommands = program.commands.filter((one) => one.name().startsWith("getprogram"));
  const helpTexts = getCommands.map((one) => one.helpInformation()).join();
  const makefiles = KINDS.map((kind) => withSupportFiles({}, kind, "c").Makefile).join();

  expect(helpTexts).toContain("starter files");
  expect(makefiles).toContain("make test");
  expect(helpTexts + makefiles).not.toMatch(/exercise/i);
});
