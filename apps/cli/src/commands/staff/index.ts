import type { Command } from "commander";

export function addStaffCommands(program: Command): void {
  void program;
}
