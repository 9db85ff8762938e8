import { mkdir, readdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { bundledGraderFolder, readGraderFolder } from "#engine";
import { Failure } from "../../failure.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { print } from "../../terminal/print.ts";

export async function newGrader(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  if ((await readdir(folder)).length > 0) {
    throw new Failure(`${folder} is not empty.`, "Name a new folder: nothing is overwritten.");
  }
  for (const [path, text] of Object.entries(await readGraderFolder(bundledGraderFolder()))) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), text);
  }
  const name = escapeLine(folder);
  print(`Created ${name}. Its programs are public: add your own to hidden/ and to grader.json.`);
  print(`Then run: umix grader check ${name}`);
}
