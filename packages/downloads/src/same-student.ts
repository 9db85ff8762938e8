/** Tells from their paths alone, without a roster, which files are one student's attempts. */
import { KINDS } from "#kinds";
import { fileNameOf } from "./files.ts";
import { labelOf } from "./labels.ts";

const KERNEL_NAMES = new Set(KINDS.flatMap(({ fileNames }) => fileNames));
const DEEPEST_OWNER = 32;

/** The folders on a path, the outermost first. */
function foldersOf(path: string): string[] {
  const parts = path.split("/").slice(0, -1).slice(0, DEEPEST_OWNER);
  return parts.map((_, depth) => parts.slice(0, depth + 1).join("/"));
}

function ownerByLabel(path: string): string | undefined {
  const parts = path.split("/").slice(0, DEEPEST_OWNER);
  for (const [depth, part] of parts.entries()) {
    // Gradescope's numbers mean something only within one export.
    if (/^submission_\d+$/.test(part)) return parts.slice(0, depth + 1).join("/");
    const label = labelOf(part);
    if (label) return JSON.stringify([label.ids[0], label.siteId]);
  }
  return undefined;
}

/**
 * Returns a function that gives the same key for the paths of one student. Taking two students for
 * one would hide their copying, so files are joined only by a course site's label, or by a folder
 * that has a file of the kernel's very name and stands beside another such folder.
 */
export function ownerKeysAmong(paths: readonly string[]): (path: string) => string {
  const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));
  const withKernel = new Set(
    paths.filter((one) => KERNEL_NAMES.has(fileNameOf(one))).map(parentOf),
  );
  const siblings = Map.groupBy(withKernel, parentOf);
  const studentFolders = new Set([...siblings.values()].filter(({ length }) => length > 1).flat());
  // A folder of students' folders is a class or a section, even if a kernel lies in it.
  for (const folder of [...studentFolders]) studentFolders.delete(parentOf(folder));
  return (path) =>
    ownerByLabel(path) ?? foldersOf(path).find((folder) => studentFolders.has(folder)) ?? path;
}
