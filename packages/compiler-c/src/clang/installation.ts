/** Finds the clang that npm has installed. This is the only file of the package that needs Node. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Clang } from "./llvm.ts";

/**
 * Exactly this version of clang is needed, because we parse the IR that it writes, and load a file
 * from inside its package.
 */
const CLANG_VERSION = "22.0.0-git20542-10";

/**
 * Returns instructions for installing clang next to the umix package that contains the file
 * `modulePath`. The npm prefix can be read from the path only for a global install on Unix. Other
 * installs get general instructions.
 */
export function howToInstallClang(modulePath: string): string {
  const install = `npm install @yowasp/clang@${CLANG_VERSION}`;
  const prefix = /^(\/[\w./-]+)\/lib\/node_modules\/umix-(?:grader|student)\//.exec(
    modulePath,
  )?.[1];
  return prefix === undefined
    ? `Run \`${install}\` where you installed umix, with any \`--global\` and \`--prefix\` that you used then.`
    : `To install it, run \`${install} --global --prefix ${prefix}\`.`;
}

export const CLANG_MISSING_MESSAGE =
  "C needs the clang compiler (about 100 MB), which is not installed. " +
  howToInstallClang(fileURLToPath(import.meta.url));

/** Returns the path of clang's WebAssembly binary, or null if it is not installed. */
export function findClangBinary(): string | null {
  try {
    const entryPoint = createRequire(import.meta.url).resolve("@yowasp/clang");
    const path = join(dirname(entryPoint), "llvm.core.wasm");
    return existsSync(path) ? path : null;
  } catch {
    return null;
  }
}

/** Returns whether clang is installed, without loading it. */
export function isClangInstalled(): boolean {
  return findClangBinary() !== null;
}

export const installedClang = new Clang(() => {
  const path = findClangBinary();
  if (path === null) throw new Error(CLANG_MISSING_MESSAGE);
  return readFileSync(path);
});
