/** Looks into a student's file to tell what it is. Entry points decide, since names get changed. */
import { kindOfFileName, kindSolvedBy } from "#kinds";
import type { Kind } from "#umix";
import { fileNameOf } from "./files.ts";
import type { Work } from "./owners.ts";

/** A source file, or a file that could not be opened and may hold one. */
export interface Candidate {
  work: Work;
  /** The start of its text. It is null if the file cannot be read. */
  sample: string | null;
  kindByEntryPoints: Kind | undefined;
  kindByName: Kind | undefined;
  /** It is a user program, such as one of the kit's tests. */
  isProgram: boolean;
}

const SAMPLE_BYTES = 256 * 1024;

async function sampleOf({ file }: Work): Promise<string | null> {
  if (file.problem !== undefined) return null;
  const bytes = await file.read(SAMPLE_BYTES).catch(() => null);
  return bytes && new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** Windows editors can save a file as UTF-16, which then starts with a byte order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

export async function inspect(work: Work): Promise<Candidate> {
  const name = fileNameOf(work.label ? work.ownPath : work.file.path);
  const sample = await sampleOf(work);
  const text = sample ?? "";
  const kindByEntryPoints = kindSolvedBy({ name, text });
  const kindByName = kindOfFileName(name);
  const isProgram = !kindByEntryPoints && !kindByName && /\b(function|void)\s+Main\b/.test(text);
  return { work, sample, kindByEntryPoints, kindByName, isProgram };
}

/** Files under two of the site's ids are not attempts: they are the work of two people of one name. */
export function areOfOneAccount(candidates: readonly Candidate[]): boolean {
  return new Set(candidates.flatMap(({ work }) => work.label?.siteId ?? [])).size <= 1;
}
