import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { installedPath } from "#installation";

/** Some packages only name their licence. */
async function licenceIn(folder: string): Promise<string> {
  const file = (await readdir(folder)).find((entry) => /^licen[cs]e/i.test(entry));
  if (file !== undefined) return readFile(join(folder, file), "utf8");
  const manifest = await readFile(join(folder, "package.json"), "utf8");
  const { license } = JSON.parse(manifest) as { license: string };
  return `Its licence is ${license}.\n`;
}

/** The licences of the libraries that are in a bundle, as one text. */
export async function licencesOf(libraries: readonly string[]): Promise<string> {
  const texts = libraries.map(
    async (name) => `${name}\n\n${await licenceIn(installedPath("node_modules", name))}`,
  );
  return (await Promise.all(texts)).join("\n\n");
}
