/**
 * Picks one assignment's solutions out of an archive, which may also hold solutions to other
 * assignments.
 */
import { kindOfFileName, guessKindFromSource } from "#kinds";
import type { KnownSolution } from "#protocol";
import type { Kind } from "#umix";
import { decodeSource, fileNameOf, mayBeKernel, type DownloadFile } from "./files.ts";

const MAX_FILE_BYTES = 2 ** 18;
const MAX_NAME_LENGTH = 500;

/**
 * Turns a path into a name that the server accepts. The server would refuse the whole upload if one
 * name were too long or had a control character.
 */
function uploadNameOf(path: string): string {
  return path
    .replace(/\p{Control}/gu, " ")
    .slice(-MAX_NAME_LENGTH)
    .toWellFormed();
}

/** Returns the solution in the file, or the reason why it has none. */
async function readSolution(file: DownloadFile, kind: Kind): Promise<KnownSolution | string> {
  if (file.problem !== undefined) return file.problem;
  if (file.size > MAX_FILE_BYTES) return "It is larger than 256 KiB.";
  const text = decodeSource(await file.read());
  if (text.includes("\0")) return "It is not text.";
  if (text.trim() === "") return "It is empty.";
  const name = fileNameOf(file.path);
  const solved = guessKindFromSource({ name, text }) ?? kindOfFileName(name);
  return solved === kind
    ? { name: uploadNameOf(file.path), text }
    : "It is not a solution to this assignment.";
}

/**
 * Returns the files that solve the assignment `kind`. `skipped` has a message for each source file
 * that is skipped.
 */
export async function pickKnownSolutions(
  candidates: readonly DownloadFile[],
  kind: Kind,
): Promise<{ files: KnownSolution[]; skipped: string[] }> {
  const files: KnownSolution[] = [];
  const skipped: string[] = [];
  for (const file of candidates.filter(mayBeKernel)) {
    const result = await readSolution(file, kind);
    if (typeof result === "string") skipped.push(`Skipped ${file.path}: ${result}`);
    else files.push(result);
  }
  return { files, skipped };
}
