/** The clang that npm has installed. This is the only file of the package that needs Node. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Clang } from "./llvm.ts";

/** Exact, because we read the IR that this version writes, and load a file inside the package. */
const CLANG_VERSION = "22.0.0-git20542-10";

export const TOOLCHAIN_MISSING =
  "C needs the clang compiler (about 100 MB), which is not installed. " +
  `Run \`npm install @yowasp/clang@${CLANG_VERSION}\` where you installed umix, with any \`--global\` and \`--prefix\` that you used then.`;

/** LLVM's tools, themselves compiled to WebAssembly. Null when they are not installed. */
export function findLlvm(): string | null {
  try {
    const entryPoint = createRequire(import.meta.url).resolve("@yowasp/clang");
    const path = join(dirname(entryPoint), "llvm.core.wasm");
    return existsSync(path) ? path : null;
  } catch {
    return null;
  }
}

/** Loads nothing. */
export function isToolchainInstalled(): boolean {
  return findLlvm() !== null;
}

export const installedClang = new Clang(() => {
  const path = findLlvm();
  if (path === null) throw new Error(TOOLCHAIN_MISSING);
  return readFileSync(path);
});
