import type { Command } from "commander";
import { addLocalCommands } from "./local/commands.ts";
import type { RealmSort } from "./local/runner.ts";
import { addServerCommands } from "./server/commands.ts";
import { addRequestCommands } from "./server/request-commands.ts";

/**
 * `realm` says where code runs. The students' package uses "light", which needs no native module
 * and is only for one's own code. The full install uses an isolate, because staff run other
 * people's files.
 */
export function addStudentCommands(program: Command, realm: RealmSort): void {
  addLocalCommands(program, realm);
  addServerCommands(program, realm);
  addRequestCommands(program);
}
