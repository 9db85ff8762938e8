import { readdir } from "node:fs/promises";
import { join, posix } from "node:path";
import { readGraderFolder, type GraderFiles } from "#engine";
import { printWarning } from "../../terminal/print.ts";
import { isSourceName } from "../student/folder/roles.ts";

/** Warns of each program that lies among the tests but is not one, which is easily forgotten. */
export async function readEditedGrader(folder: string): Promise<GraderFiles> {
  const files = await readGraderFolder(folder);
  const testFolders = new Set(Object.keys(files).map((path) => posix.dirname(path)));
  testFolders.delete(".");
  for (const inner of testFolders) {
    for (const name of (await readdir(join(folder, inner))).filter(isSourceName)) {
      const path = `${inner}/${name}`;
      if (!(path in files)) printWarning(`${path} is not in the rubric, so it is left out.`);
    }
  }
  return files;
}
