import type { Metafile } from "esbuild";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { installedPath } from "#installation";

/**
 * Returns the text of a package's licence, or only the licence's name if the package has no such
 * file.
 */
async function licenceIn(folder: string): Promise<string> {
  const file = (await readdir(folder)).find((entry) => /^licen[cs]e/i.test(entry));
  if (file !== undefined) return readFile(join(folder, file), "utf8");
  const manifest = await readFile(join(folder, "package.json"), "utf8");
  const { license } = JSON.parse(manifest) as { license: string };
  return `Its licence is ${license}.\n`;
}

/** Returns the licences of these libraries as one text. */
export async function licencesOf(libraries: readonly string[]): Promise<string> {
  const texts = libraries.map(
    async (name) => `${name}\n\n${await licenceIn(installedPath("node_modules", name))}`,
  );
  return (await Promise.all(texts)).join("\n\n");
}

/** Returns the names of the npm packages that esbuild read for a bundle. */
export function librariesIn({ inputs }: Metafile): string[] {
  const packageName = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/;
  return Object.keys(inputs).flatMap((path) => packageName.exec(path)?.slice(1) ?? []);
}

/** Records the libraries in one part of the build, for the students' package, which is made of several parts. */
export async function saveLibraries(part: string, metafiles: Metafile[]): Promise<void> {
  const libraries = [...new Set(metafiles.flatMap(librariesIn))];
  await mkdir(installedPath("dist/libraries"), { recursive: true });
  await writeFile(installedPath(`dist/libraries/${part}.json`), JSON.stringify(libraries));
}

/** Returns the sorted names of the libraries that `saveLibraries` recorded for these parts. */
export async function savedLibraries(parts: string[]): Promise<string[]> {
  const texts = await Promise.all(
    parts.map((part) => readFile(installedPath(`dist/libraries/${part}.json`), "utf8")),
  );
  return [...new Set(texts.flatMap((text) => JSON.parse(text) as string[]))].sort();
}
