import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join, posix } from "node:path";
import { bundledGraderFolder, readGraderFolder, type GraderFiles } from "#engine";
import { MANIFEST_FILE } from "#grading";
import { kindOfBundledGrader } from "#kinds";
import { isSourceName } from "#student";
import { printWarning } from "../../terminal/print.ts";

/**
 * Resolves a bundled grader's name, such as pa1, to its folder. A local folder of that name is used
 * instead only if it has a manifest, so a student's ./pa1 is not mistaken for a grader.
 */
export function graderFolderOf(folderOrName: string): string {
  const isBundled =
    kindOfBundledGrader(folderOrName) && !existsSync(join(folderOrName, MANIFEST_FILE));
  return isBundled ? bundledGraderFolder(folderOrName) : folderOrName;
}

/**
 * Reads a grader's folder or a bundled grader, and warns of each program in a test folder that the
 * rubric does not list. Authors easily forget to list a new test.
 */
export async function readGraderAndWarn(folderOrName: string): Promise<GraderFiles> {
  const folder = graderFolderOf(folderOrName);
  const files = await readGraderFolder(folder);
  const testFolders = new Set(Object.keys(files).map((path) => posix.dirname(path)));
  testFolders.delete(".");
  for (const testFolder of testFolders) {
    for (const name of (await readdir(join(folder, testFolder))).filter(isSourceName)) {
      const path = `${testFolder}/${name}`;
      if (!(path in files)) printWarning(`${path} is not in the rubric, so it is left out.`);
    }
  }
  return files;
}
