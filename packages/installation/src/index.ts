/** Finds the package's own files, whether the code runs from source or from a bundle in dist/. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function findRoot(folder: string): string {
  if (existsSync(join(folder, "package.json"))) return folder;
  if (dirname(folder) === folder) throw new Error("This installation has no package.json.");
  return findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

/** Resolves a path relative to the root of the checkout or of the installed package. */
export function installedPath(...parts: string[]): string {
  return join(root, ...parts);
}

export function installedVersion(): string {
  const manifest = readFileSync(installedPath("package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}
