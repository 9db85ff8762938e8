/**
 * Guesses which assignment a student's file is for, in two ways: from the functions that it
 * defines, and from its name. The first is more reliable, since files get renamed.
 */
import { kindOfFileName, kindSolvedBy } from "#kinds";
import type { Kind } from "#umix";
import { decodeSource, fileNameOf } from "./files.ts";
import type { OwnedFile } from "./owners.ts";

/** A file that may be a student's kernel: a source file, or an archive that could not be opened. */
export interface CandidateFile {
  work: OwnedFile;
  /** This is the start of the file's text, or null if the file cannot be read. */
  sample: string | null;
  kindByEntryPoints: Kind | undefined;
  kindByName: Kind | undefined;
  /** This is true for a user program, such as one of the kit's exercises. */
  isProgram: boolean;
}

const SAMPLE_BYTES = 256 * 1024;

async function sampleOf({ file }: OwnedFile): Promise<string | null> {
  if (file.problem !== undefined) return null;
  const bytes = await file.read(SAMPLE_BYTES).catch(() => null);
  return bytes && decodeSource(bytes);
}

export async function inspectCandidate(work: OwnedFile): Promise<CandidateFile> {
  const name = fileNameOf(work.label ? work.ownPath : work.file.path);
  const sample = await sampleOf(work);
  const text = sample ?? "";
  const kindByEntryPoints = kindSolvedBy({ name, text });
  const kindByName = kindOfFileName(name);
  const isProgram = !kindByEntryPoints && !kindByName && /\b(function|void)\s+Main\b/.test(text);
  return { work, sample, kindByEntryPoints, kindByName, isProgram };
}

/**
 * Says whether all the files came from one account on the course site. Files from two accounts are
 * the work of two people with the same name, and not two attempts.
 */
export function areOfOneAccount(candidates: readonly CandidateFile[]): boolean {
  return new Set(candidates.flatMap(({ work }) => work.label?.siteId ?? [])).size <= 1;
}
