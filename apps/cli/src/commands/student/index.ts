import type { Command } from "commander";
import { addLocalCommands } from "./local/commands.ts";
import type { RealmType } from "./local/runner.ts";
import { addServerCommands } from "./server/commands.ts";
import { addRequestCommands } from "./server/request-commands.ts";

/**
 * Adds the students' commands. `realm` is the JavaScript environment in which students' code runs.
 * The students' package uses the "light" realm (`node:vm`), which needs no native module but is
 * safe only for the user's own code. The full install uses a V8 isolate, because staff run other
 * people's files.
 */
export function addStudentCommands(program: Command, realm: RealmType): void {
  addLocalCommands(program, realm);
  addServerCommands(program, realm);
  addRequestCommands(program);
}
