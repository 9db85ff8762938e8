import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { kindNamed } from "#kinds";
import { isSameText } from "#student";
import { languageOf } from "#umix";
import { Failure } from "../../../failure.ts";
import { kernelsIn } from "./find-kernel.ts";
import { readKitRecord, writeKitRecord, type KitRecord } from "./kit.ts";

export interface KitChanges extends Record<"added" | "updated" | "kept", string[]> {
  /**
   * These files were changed both by the student and by the course. `copy` is where the course's
   * new version was saved.
   */
  conflicts: { name: string; copy: string }[];
}

/**
 * Writes a kit (an assignment's starter files) into a folder. It adds missing files, and replaces a
 * file only if the student has not edited it.
 */
export async function writeKit(folder: string, kit: KitRecord): Promise<KitChanges> {
  const escapingPath = Object.keys(kit.files).find((path) =>
    /^\/|[\\:]|(^|\/)\.\.(\/|$)/.test(path),
  );
  if (escapingPath !== undefined)
    throw new Failure(
      `The course's starter files include a path outside their folder: ${escapingPath}`,
      "These starter files were not written. Tell the course staff.",
    );
  await mkdir(folder, { recursive: true });
  const kind = kindNamed(kit.kind);
  const previousRecord = await readKitRecord(folder, kind);
  // The kit record is a saved copy of the files as they were handed out. If the assignment has
  // since become a different kind of assignment, the old kind's record is used to detect the
  // student's edits.
  const earlierFiles = (previousRecord ?? (await readKitRecord(folder)))?.files;
  const kernels = await kernelsIn(folder, kind);
  const changes: KitChanges = { added: [], updated: [], kept: [], conflicts: [] };

  for (const [name, text] of Object.entries(kit.files)) {
    const path = join(folder, name);
    const currentText = await readIfPresent(path);
    if (currentText !== null && isSameText(currentText, text)) continue;
    // No skeleton is added beside a kernel with another accepted name, such as MyKernel1.TS or
    // mycode1.c, because the skeleton would be turned in instead.
    const existingKernel =
      kind.fileNames.includes(name) && kernels.find((one) => languageOf(one) === kit.language);
    const handedOut = earlierFiles?.[name];
    if (currentText === null ? !existingKernel : isSameText(currentText, handedOut)) {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, text, { flag: currentText === null ? "wx" : "w" });
      changes[currentText === null ? "added" : "updated"].push(name);
      continue;
    }
    const studentFile = currentText === null && existingKernel ? existingKernel : name;
    if (previousRecord === null || isSameText(text, handedOut)) changes.kept.push(studentFile);
    else changes.conflicts.push({ name: studentFile, copy: await saveBeside(folder, name, text) });
  }
  await writeKitRecord(folder, kit);
  return changes;
}

/**
 * Saves `text` as NAME.new, which no command mistakes for source code. If a different copy is there
 * already, a number is added.
 */
async function saveBeside(folder: string, name: string, text: string): Promise<string> {
  for (let number = 1; ; number++) {
    const copy = `${name}.new${number === 1 ? "" : number}`;
    const currentText = await readIfPresent(join(folder, copy));
    if (currentText === null) await writeFile(join(folder, copy), text, { flag: "wx" });
    if (currentText === null || currentText === text) return copy;
  }
}

async function readIfPresent(path: string): Promise<string | null> {
  try {
    return await readFile(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return null;
    throw error;
  }
}
