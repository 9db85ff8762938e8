/**
 * Guesses which assignment a student's file is for, in two ways: from the functions that it
 * defines, and from its name. The functions are more reliable, since files get renamed.
 */
import { kindOfFileName, guessKindFromSource } from "#kinds";
import type { Kind } from "#umix";
import { decodeSource, fileNameOf } from "./files.ts";
import type { OwnedFile } from "./owners.ts";

/** A file that may be a student's kernel: a source file, or an archive that could not be opened. */
export interface CandidateFile {
  ownedFile: OwnedFile;
  /** This is the start of the file's text, or null if the file cannot be read. */
  textPrefix: string | null;
  kindByEntryPoints: Kind | undefined;
  kindByName: Kind | undefined;
  /** This is true for a user program, such as one of the kit's exercises. */
  isProgram: boolean;
}

const PREFIX_BYTES = 256 * 1024;

async function textPrefixOf({ file }: OwnedFile): Promise<string | null> {
  if (file.problem !== undefined) return null;
  const bytes = await file.read(PREFIX_BYTES).catch(() => null);
  return bytes && decodeSource(bytes);
}

export async function inspectCandidate(ownedFile: OwnedFile): Promise<CandidateFile> {
  const name = fileNameOf(ownedFile.label ? ownedFile.studentChosenPath : ownedFile.file.path);
  const textPrefix = await textPrefixOf(ownedFile);
  const text = textPrefix ?? "";
  const kindByEntryPoints = guessKindFromSource({ name, text });
  const kindByName = kindOfFileName(name);
  const isProgram = !kindByEntryPoints && !kindByName && /\b(function|void)\s+Main\b/.test(text);
  return { ownedFile, textPrefix, kindByEntryPoints, kindByName, isProgram };
}

/**
 * Says whether all the files came from one account on the course site. Files from two accounts are
 * the work of two people with the same name, and not two attempts.
 */
export function areFromOneSiteAccount(candidates: readonly CandidateFile[]): boolean {
  return new Set(candidates.flatMap(({ ownedFile }) => ownedFile.label?.siteId ?? [])).size <= 1;
}
