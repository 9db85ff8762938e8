import type { ModuleName } from "../runtime/exports.ts";

/** What a file is compiled as. */
export interface Role {
  name: "kernel" | "program";
  entryPoint: string;
  signature: string;
  module: ModuleName;
}

export const KERNEL: Role = {
  name: "kernel",
  entryPoint: "MySwitchContext",
  signature: "MySwitchContext(p: number): number",
  module: "umix/kernel",
};

export const PROGRAM: Role = {
  name: "program",
  entryPoint: "Main",
  signature: "Main(): void",
  module: "umix/user",
};
