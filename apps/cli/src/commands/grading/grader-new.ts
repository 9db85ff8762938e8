import { mkdir, readdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { readGraderFolder } from "#engine";
import { Failure } from "../../failure.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { print } from "../../terminal/print.ts";
import { graderFolderOf } from "./grader-folder.ts";

export async function newGrader(folder: string, { from }: { from: string }): Promise<void> {
  const files = await readGraderFolder(graderFolderOf(from));
  await mkdir(folder, { recursive: true });
  if ((await readdir(folder)).length > 0) {
    throw new Failure(
      `${folder} is not empty.`,
      "Nothing was overwritten. Choose a new or empty folder.",
    );
  }
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), text);
  }
  const name = escapeLine(folder);
  print(
    `Created ${name}. Its tests were copied from an existing grader, which students may be able to read. Add your own hidden tests to grader.json.`,
  );
  print(`Then run: umix grader check ${name}`);
}
