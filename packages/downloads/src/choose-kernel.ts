/** Which of a student's files is their kernel for a part. Between two equally likely, none is. */
import { kindNamed } from "#kinds";
import { languageOf } from "#umix";
import { areOfOneAccount, type Candidate } from "./candidates.ts";
import { fileNameOf, prefer } from "./files.ts";
import type { Work } from "./owners.ts";
import type { Part } from "./parts.ts";

export interface Choice {
  kernel: Candidate;
  /** Why it cannot be turned in. */
  problem: string | null;
  /** The attempts that it replaces. */
  earlier: Candidate[];
}

function isAccepted({ file }: Work, { languages }: Part): boolean {
  return languages.includes(languageOf(fileNameOf(file.path)));
}

/** Returns those with the highest number, or all of them if any has no number. */
function latest(all: Candidate[], numberOf: (work: Work) => number | undefined): Candidate[] {
  const highest = all.reduce((most, { work }) => Math.max(most, numberOf(work) ?? NaN), -Infinity);
  return prefer(all, ({ work }) => numberOf(work) === highest);
}

/** Canvas renames a file that is uploaded again, from a.ts to a-1.ts. A browser makes it a (1).ts. */
function isOneFile(candidates: Candidate[]): boolean {
  const copyMarks = /(?:-\d{1,9}| ?\(\d{1,9}\)){1,9}(?=\.)/g;
  return new Set(candidates.map(({ work }) => work.ownPath.replace(copyMarks, ""))).size === 1;
}

async function problemOf(kernel: Work, part: Part, maxBytes: number): Promise<string | null> {
  const { file } = kernel;
  if (file.problem !== undefined) return file.problem;
  if (!isAccepted(kernel, part)) {
    return `The assignment takes only ${part.languages.join(" and ")}.`;
  }
  if (file.size > maxBytes) return `It is over ${maxBytes.toLocaleString("en-US")} bytes.`;
  return file.read().then(
    () => null,
    (error: Error) => error.message,
  );
}

/** `candidates` are one student's, and there must be at least one. */
export async function chooseKernel(
  candidates: Candidate[],
  part: Part,
  maxBytes: number,
): Promise<Choice> {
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
  const lastUpload = isOneFile(likeliest)
    ? latest(likeliest, ({ label }) => label?.canvas?.fileId)
    : likeliest;
  const [kernel, ...others] = isOnePerson ? lastUpload : kernels;
  if (kernel === undefined) throw new Error("A kernel was to be chosen from no files.");

  const rivals = others.filter(({ sample }) => !kernel.sample || sample !== kernel.sample);
  if (rivals.length > 0) {
    const paths = rivals.map(({ work }) => work.file.path).join(", ");
    const cause = isOnePerson ? "" : " They are from two accounts of one name.";
    const problem = `${kernel.work.login} also has ${paths}.${cause} Keep one.`;
    return { kernel, problem, earlier: [] };
  }
  const earlier = new Set(kernels);
  for (const candidate of lastAttempt) earlier.delete(candidate);
  for (const candidate of likeliest) earlier.add(candidate);
  for (const candidate of lastUpload) earlier.delete(candidate);
  return { kernel, problem: await problemOf(kernel.work, part, maxBytes), earlier: [...earlier] };
}
