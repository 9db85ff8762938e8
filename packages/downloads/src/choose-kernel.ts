/**
 * Chooses which of a student's files in a download from the course site is their kernel for one
 * part of an assignment. If two are equally likely, it reports a problem and does not guess.
 */
import { kindNamed } from "#kinds";
import { languageOf } from "#umix";
import { areOfOneAccount, type CandidateFile } from "./candidates.ts";
import { fileNameOf, prefer } from "./files.ts";
import type { OwnedFile } from "./owners.ts";
import type { AssignmentPart } from "./parts.ts";

export interface KernelChoice {
  kernel: CandidateFile;
  /** This is the reason why the kernel cannot be turned in, or null. */
  problem: string | null;
  /** These are the student's earlier attempts, which the chosen kernel replaces. */
  earlier: CandidateFile[];
}

/** Says whether the assignment accepts the file's language. */
function isAccepted({ file }: OwnedFile, { languages }: AssignmentPart): boolean {
  return languages.includes(languageOf(fileNameOf(file.path)));
}

/**
 * Returns the most recent candidates, which are those for which `numberOf` (such as the time of
 * upload) is highest. It returns all of them if any has no number.
 */
function latest(
  all: CandidateFile[],
  numberOf: (work: OwnedFile) => number | undefined,
): CandidateFile[] {
  const highest = all.reduce((most, { work }) => Math.max(most, numberOf(work) ?? NaN), -Infinity);
  return prefer(all, ({ work }) => numberOf(work) === highest);
}

/**
 * Says whether the candidates are uploads of the same file. Canvas renames a second a.ts to a-1.ts,
 * and a browser renames it to a (1).ts.
 */
function areUploadsOfOneFile(candidates: CandidateFile[]): boolean {
  const copyMarks = /(?:-\d{1,9}| ?\(\d{1,9}\)){1,9}(?=\.)/g;
  return new Set(candidates.map(({ work }) => work.ownPath.replace(copyMarks, ""))).size === 1;
}

/** Returns the reason why the kernel cannot be turned in, or null if it can. */
async function problemOf(
  kernel: OwnedFile,
  part: AssignmentPart,
  maxBytes: number,
): Promise<string | null> {
  const { file } = kernel;
  if (file.problem !== undefined) return file.problem;
  if (!isAccepted(kernel, part)) {
    return `The assignment takes only ${part.languages.join(" and ")}.`;
  }
  if (file.size > maxBytes)
    return `It is larger than the limit of ${maxBytes.toLocaleString("en-US")} bytes.`;
  return file.read().then(
    () => null,
    (error: Error) => error.message,
  );
}

/**
 * Chooses the kernel among `candidates`, which must all be one student's files, and must not be
 * empty.
 */
export async function chooseKernel(
  candidates: CandidateFile[],
  part: AssignmentPart,
  maxBytes: number,
): Promise<KernelChoice> {
  const kind = kindNamed(part.kind);
  const kernels = prefer(candidates, ({ isProgram }) => !isProgram);
  const isOnePerson = areOfOneAccount(kernels);
  const lastAttempt = latest(kernels, ({ label }) => label?.time?.milliseconds);
  const likeliest = prefer(
    lastAttempt,
    ({ work }) => work.file.problem === undefined,
    ({ work }) => !/\.zip\//i.test(work.ownPath),
    ({ kindByEntryPoints }) => kindByEntryPoints === kind,
    ({ kindByName }) => kindByName === kind,
    ({ work }) => !/\.txt$/i.test(work.file.path),
    ({ work }) => isAccepted(work, part),
  );
  const lastUpload = areUploadsOfOneFile(likeliest)
    ? latest(likeliest, ({ label }) => label?.canvas?.fileId)
    : likeliest;
  const [kernel, ...others] = isOnePerson ? lastUpload : kernels;
  if (kernel === undefined) throw new Error("chooseKernel needs at least one candidate.");

  // A file with the same text as the chosen one does not conflict with it.
  const rivals = others.filter(({ sample }) => !kernel.sample || sample !== kernel.sample);
  if (rivals.length > 0) {
    const paths = rivals.map(({ work }) => work.file.path).join(", ");
    const cause = isOnePerson ? "" : " They are from two accounts with the same name.";
    const problem = `Besides this file, ${kernel.work.login} also has ${paths}.${cause} Keep only the file that should be graded.`;
    return { kernel, problem, earlier: [] };
  }
  const earlier = new Set(kernels);
  for (const candidate of lastAttempt) earlier.delete(candidate);
  for (const candidate of likeliest) earlier.add(candidate);
  for (const candidate of lastUpload) earlier.delete(candidate);
  return { kernel, problem: await problemOf(kernel.work, part, maxBytes), earlier: [...earlier] };
}
