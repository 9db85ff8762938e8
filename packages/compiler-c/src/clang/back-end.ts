/** From our lowered IR to WebAssembly, for the rare file that our own assembler cannot translate. */
import { unsupported } from "../rejection.ts";
import { Module } from "../webassembly.ts";
import { COMMON_FLAGS } from "./front-end.ts";
import type { Clang } from "./llvm.ts";

/** The IR is not optimised. -O1 only makes the code generator reuse its registers. */
const FLAGS = "-emit-obj -O1 -Wno-everything -x ir -".split(" ");

const OUR_IMPORTS = ["__linear_memory", "checkAccess", "strayIndex", "probe"];

/** Lowering has fixed every address, and calls directly only what is in the same file, so no linker is needed. */
export function compileToWasm(clang: Clang, ir: string): Uint8Array {
  const { succeeded, output, messages } = clang.run([...COMMON_FLAGS, ...FLAGS], ir);
  if (!succeeded) throw new Error(`clang refused our IR:\n${messages.slice(0, 2000)}`);
  const wasm = new Uint8Array(output);
  if (Module.imports(new Module(wasm)).some(({ name }) => !OUR_IMPORTS.includes(name))) {
    throw unsupported("arithmetic on types wider than 64 bits", null);
  }
  return wasm;
}
