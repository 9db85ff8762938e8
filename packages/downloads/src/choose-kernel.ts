/**
 * Chooses which of a student's files in a download from the course site is their kernel for one
 * part of an assignment. If two are equally likely, it reports a problem and does not guess.
 */
import { kindNamed } from "#kinds";
import { LANGUAGE_NAMES, languageOf } from "#umix";
import { areFromOneSiteAccount, type CandidateFile } from "./candidates.ts";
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
  numberOf: (ownedFile: OwnedFile) => number | undefined,
): CandidateFile[] {
  const highest = all.reduce(
    (maximum, { ownedFile }) => Math.max(maximum, numberOf(ownedFile) ?? NaN),
    -Infinity,
  );
  return prefer(all, ({ ownedFile }) => numberOf(ownedFile) === highest);
}

/**
 * Says whether the candidates are uploads of the same file. Canvas renames a second a.ts to a-1.ts,
 * and a browser renames it to a (1).ts.
 */
function areUploadsOfOneFile(candidates: CandidateFile[]): boolean {
  const copyMarks = /(?:-\d{1,9}| ?\(\d{1,9}\)){1,9}(?=\.)/g;
  return (
    new Set(candidates.map(({ ownedFile }) => ownedFile.studentChosenPath.replace(copyMarks, "")))
      .size === 1
  );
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
    const names = part.languages.map((language) => LANGUAGE_NAMES[language]);
    return `The assignment accepts only files written in ${names.join(" or ")}.`;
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
  const isOnePerson = areFromOneSiteAccount(kernels);
  const lastAttempt = latest(kernels, ({ label }) => label?.time?.milliseconds);
  const likeliest = prefer(
    lastAttempt,
    ({ ownedFile }) => ownedFile.file.problem === undefined,
    ({ ownedFile }) => !/\.zip\//i.test(ownedFile.studentChosenPath),
    ({ kindByEntryPoints }) => kindByEntryPoints === kind,
    ({ kindByName }) => kindByName === kind,
    ({ ownedFile }) => !/\.txt$/i.test(ownedFile.file.path),
    ({ ownedFile }) => isAccepted(ownedFile, part),
  );
  const lastUpload = areUploadsOfOneFile(likeliest)
    ? latest(likeliest, ({ label }) => label?.canvas?.fileId)
    : likeliest;
  const [kernel, ...others] = isOnePerson ? lastUpload : kernels;
  if (kernel === undefined) throw new Error("chooseKernel needs at least one candidate.");

  // A file with the same text as the chosen one does not conflict with it.
  const conflicting = others.filter(
    ({ textPrefix }) => !kernel.textPrefix || textPrefix !== kernel.textPrefix,
  );
  if (conflicting.length > 0) {
    const paths = conflicting.map(({ ownedFile }) => ownedFile.file.path).join(", ");
    const cause = isOnePerson ? "" : " They are from two accounts with the same name.";
    const problem = `Besides this file, ${kernel.ownedFile.login} also has ${paths}.${cause} Keep only the file that should be graded.`;
    return { kernel, problem, earlier: [] };
  }
  const earlier = new Set(kernels);
  for (const candidate of lastAttempt) earlier.delete(candidate);
  for (const candidate of likeliest) earlier.add(candidate);
  for (const candidate of lastUpload) earlier.delete(candidate);
  return {
    kernel,
    problem: await problemOf(kernel.ownedFile, part, maxBytes),
    earlier: [...earlier],
  };
}
