/**
 * Picks a kernel for each part of the assignment from one student's files, and gives a reason for
 * skipping each other file.
 */
import { kindNamed } from "#kinds";
import type { Kind } from "#umix";
import { areFromOneSiteAccount, inspectCandidate, type CandidateFile } from "./candidates.ts";
import { chooseKernel } from "./choose-kernel.ts";
import { mayBeKernel, NOT_SOURCE_MESSAGE } from "./files.ts";
import type { OwnedFile } from "./owners.ts";
import type { AssignmentPart } from "./parts.ts";

export interface ImportTarget {
  /** The parts of the assignment that are being imported. The one that staff named comes first. */
  parts: [AssignmentPart, ...AssignmentPart[]];
  maxBytes: number;
}

export interface ChosenKernel {
  ownedFile: OwnedFile;
  part: AssignmentPart;
  /** This is the kind whose entry points the file defines, if any. */
  kind: Kind | undefined;
  /** This is the reason why the file cannot be turned in, or null. */
  problem: string | null;
}

/** A file that the import skips, and the reason. */
export interface SkippedFile {
  path: string;
  reason: string;
}

/**
 * Returns the kind of assignment that a file solves, judged by the functions that it defines.
 * Failing that, the file's name is used, but only if it has the number of the assignment that is
 * being imported, since earlier years used other numbers.
 */
function kindOf(
  { kindByEntryPoints, kindByName }: CandidateFile,
  requestedPart: AssignmentPart,
): Kind | undefined {
  if (kindByEntryPoints !== undefined) return kindByEntryPoints;
  return kindByName?.number === kindNamed(requestedPart.kind).number ? kindByName : undefined;
}

/** Returns the candidate files for each part. A part that has no candidate is left out. */
function groupByPart(
  candidates: CandidateFile[],
  parts: ImportTarget["parts"],
): [AssignmentPart, CandidateFile[]][] {
  const [requestedPart] = parts;
  // Files from two accounts on the course site are by two people with the same name. They stay in
  // one group, so that `chooseKernel` reports the conflict.
  if (!areFromOneSiteAccount(candidates.filter(({ isProgram }) => !isProgram))) {
    return [[requestedPart, candidates]];
  }
  const byKind = Map.groupBy(candidates, (candidate) => kindOf(candidate, requestedPart));
  // An archive that cannot be opened is a candidate for every part, since it may hold a later
  // attempt at any of them.
  const unopened = (byKind.get(undefined) ?? []).filter(({ textPrefix }) => textPrefix === null);
  const groups = parts.flatMap((part): [AssignmentPart, CandidateFile[]][] => {
    const own = byKind.get(kindNamed(part.kind));
    return own ? [[part, [...own, ...unopened]]] : [];
  });
  if (groups.length > 0) return groups;

  // In this case the student's files are all for a part that is not being imported.
  if ([...byKind.keys()].some((kind) => kind?.number === kindNamed(requestedPart.kind).number)) {
    return unopened.length > 0 ? [[requestedPart, unopened]] : [];
  }
  return [[requestedPart, candidates]];
}

function whyNotChosen(candidate: CandidateFile, parts: ImportTarget["parts"]): string {
  const { problem } = candidate.ownedFile.file;
  if (problem !== undefined) return problem;
  if (candidate.isProgram) return "It is a user program.";
  const kind = kindOf(candidate, parts[0]);
  if (kind === undefined) return "It defines none of the assignment's entry points.";
  if (parts.some((part) => kindNamed(part.kind) === kind)) {
    return "Another of the student's files is more likely to be their kernel.";
  }
  return `It is for ${kind.grader}, which is not being imported.`;
}

/** Returns the chosen kernels, and all the other files in `skipped`. */
export async function selectKernels(
  ownFiles: [OwnedFile, ...OwnedFile[]],
  { parts, maxBytes }: ImportTarget,
): Promise<{ kernels: ChosenKernel[]; skipped: SkippedFile[] }> {
  const candidates: CandidateFile[] = [];
  for (const ownedFile of ownFiles)
    if (mayBeKernel(ownedFile.file)) candidates.push(await inspectCandidate(ownedFile));

  const kernels = new Map<OwnedFile, ChosenKernel>();
  const reasons = new Map(candidates.map((one) => [one.ownedFile, whyNotChosen(one, parts)]));
  if (candidates.length === 0) {
    const [ownedFile] = ownFiles;
    const problem = `${ownedFile.login} has no .ts or .c file.`;
    kernels.set(ownedFile, { ownedFile, part: parts[0], kind: undefined, problem });
  } else {
    for (const [part, group] of groupByPart(candidates, parts)) {
      const { kernel, problem, earlier } = await chooseKernel(group, part, maxBytes);
      const { ownedFile, kindByEntryPoints: kind } = kernel;
      if (!kernels.has(ownedFile)) kernels.set(ownedFile, { ownedFile, part, kind, problem });
      for (const attempt of earlier)
        reasons.set(attempt.ownedFile, "The student submitted a later version.");
    }
  }
  const skipped = ownFiles
    .filter((ownedFile) => !kernels.has(ownedFile))
    .map((ownedFile) => ({
      path: ownedFile.file.path,
      reason: reasons.get(ownedFile) ?? NOT_SOURCE_MESSAGE,
    }));
  return { kernels: [...kernels.values()], skipped };
}
