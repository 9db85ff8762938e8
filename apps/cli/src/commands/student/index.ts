import type { Command } from "commander";

export function addStudentCommands(program: Command, realm: "isolate" | "light"): void {
  void [program, realm];
}
