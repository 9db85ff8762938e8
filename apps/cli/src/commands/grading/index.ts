import type { Command } from "commander";

export function addGradingCommands(program: Command): void {
  void program;
}
