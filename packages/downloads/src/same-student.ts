/** Groups files by student from their paths alone, for comparing files when there is no roster. */
import { KINDS } from "#kinds";
import { fileNameOf } from "./files.ts";
import { labelOf } from "./labels.ts";

const KERNEL_NAMES = new Set(KINDS.flatMap(({ fileNames }) => fileNames));
const MAX_PATH_DEPTH = 32;

/** Returns the path of each folder that contains `path`, outermost first. */
function foldersOf(path: string): string[] {
  const parts = path.split("/").slice(0, -1).slice(0, MAX_PATH_DEPTH);
  return parts.map((_, depth) => parts.slice(0, depth + 1).join("/"));
}

function ownerByLabel(path: string): string | undefined {
  const parts = path.split("/").slice(0, MAX_PATH_DEPTH);
  for (const [depth, part] of parts.entries()) {
    // The key includes the outer folders, because Gradescope's folder numbers are unique only
    // within one export.
    if (/^submission_\d+$/.test(part)) return parts.slice(0, depth + 1).join("/");
    const label = labelOf(part);
    if (label) return JSON.stringify([label.ids[0], label.siteId]);
  }
  return undefined;
}

/**
 * Returns a function that maps all of one student's paths to the same key. Mistaking two students
 * for one would hide their copying, so only two things group files: a student's folder, or a label
 * (the student's name or id, which a course site such as Canvas writes into a file's name). A
 * folder counts as a student's if it holds a file with a kernel's exact name, and a sibling folder
 * does too.
 */
export function makeStudentKeyOf(paths: readonly string[]): (path: string) => string {
  const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));
  const withKernel = new Set(
    paths.filter((one) => KERNEL_NAMES.has(fileNameOf(one))).map(parentOf),
  );
  const siblings = Map.groupBy(withKernel, parentOf);
  const studentFolders = new Set([...siblings.values()].filter(({ length }) => length > 1).flat());
  // A folder that contains students' folders is a class or a section, even if it also holds a
  // kernel.
  for (const folder of [...studentFolders]) studentFolders.delete(parentOf(folder));
  return (path) =>
    ownerByLabel(path) ?? foldersOf(path).find((folder) => studentFolders.has(folder)) ?? path;
}
