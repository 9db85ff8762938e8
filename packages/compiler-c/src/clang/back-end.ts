/**
 * Uses clang to translate our lowered IR to WebAssembly, for the rare file that our own assembler
 * cannot translate.
 */
import { unsupportedFeatureError } from "../rejection.ts";
import { Module } from "../webassembly.ts";
import { COMMON_FLAGS } from "./front-end.ts";
import type { Clang } from "./llvm.ts";

/**
 * -O1 does not optimise the IR, because COMMON_FLAGS turns those passes off. It only makes the code
 * generator reuse WebAssembly locals, so that a function needs fewer of them.
 */
const FLAGS = "-emit-obj -O1 -Wno-everything -x ir -".split(" ");

const OUR_IMPORTS = ["__linear_memory", "checkAccess", "strayIndex", "probe"];

/**
 * Returns the WebAssembly module. No linker is needed, because lowering has fixed every address,
 * and makes direct calls only within the file.
 */
export function compileToWasm(clang: Clang, ir: string): Uint8Array {
  const { succeeded, output, messages } = clang.run([...COMMON_FLAGS, ...FLAGS], ir);
  if (!succeeded) throw new Error(`clang refused our IR:\n${messages.slice(0, 2000)}`);
  const wasm = new Uint8Array(output);
  if (Module.imports(new Module(wasm)).some(({ name }) => !OUR_IMPORTS.includes(name))) {
    throw unsupportedFeatureError("arithmetic on types wider than 64 bits", null);
  }
  return wasm;
}
