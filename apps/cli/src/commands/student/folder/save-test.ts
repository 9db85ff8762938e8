import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { FailureToSave } from "#grading";
import { isSameText } from "#student";

/**
 * Saves a generated test in `folder` under the first free name random-N, with the test's file
 * extension, and returns its path. No file is overwritten, and a test that is there already is not
 * saved twice.
 */
export async function saveTest(folder: string, { ending, text }: FailureToSave): Promise<string> {
  for (let number = 1; ; number++) {
    const path = join(folder, `random-${number}${ending}`);
    try {
      await writeFile(path, text, { flag: "wx" });
      return path;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    const existingText = await readFile(path, "utf8").catch(() => undefined);
    if (isSameText(text, existingText)) return path;
  }
}
