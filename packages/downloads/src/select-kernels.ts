/**
 * Picks a kernel for each part of the assignment from one student's files, and gives a reason for
 * skipping each other file.
 */
import { kindNamed } from "#kinds";
import type { Kind } from "#umix";
import { areOfOneAccount, inspectCandidate, type CandidateFile } from "./candidates.ts";
import { chooseKernel } from "./choose-kernel.ts";
import { mayBeKernel, NOT_SOURCE } from "./files.ts";
import type { OwnedFile } from "./owners.ts";
import type { AssignmentPart } from "./parts.ts";

export interface ImportTarget {
  /** The parts of the assignment that are being imported. The one that staff named comes first. */
  parts: [AssignmentPart, ...AssignmentPart[]];
  maxBytes: number;
}

export interface ChosenKernel {
  work: OwnedFile;
  part: AssignmentPart;
  /** This is the kind whose entry points the file defines, if any. */
  kind: Kind | undefined;
  /** This is the reason why the file cannot be turned in, or null. */
  problem: string | null;
}

/** A file that the import skips, and the reason. */
export interface PassedOver {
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
  named: AssignmentPart,
): Kind | undefined {
  if (kindByEntryPoints !== undefined) return kindByEntryPoints;
  return kindByName?.number === kindNamed(named.kind).number ? kindByName : undefined;
}

/** Returns the files that compete for each part. A part for which there is none is left out. */
function groupByPart(
  candidates: CandidateFile[],
  parts: ImportTarget["parts"],
): [AssignmentPart, CandidateFile[]][] {
  const [named] = parts;
  // Files from two accounts on the course site are by two people with the same name. They stay in
  // one group, so that `chooseKernel` reports the conflict.
  if (!areOfOneAccount(candidates.filter(({ isProgram }) => !isProgram))) {
    return [[named, candidates]];
  }
  const byKind = Map.groupBy(candidates, (candidate) => kindOf(candidate, named));
  // An archive that cannot be opened competes for every part, since it may hold a later attempt at
  // any of them.
  const unopened = (byKind.get(undefined) ?? []).filter(({ sample }) => sample === null);
  const groups = parts.flatMap((part): [AssignmentPart, CandidateFile[]][] => {
    const own = byKind.get(kindNamed(part.kind));
    return own ? [[part, [...own, ...unopened]]] : [];
  });
  if (groups.length > 0) return groups;

  // In this case the student's files are all for a part that is not being imported.
  if ([...byKind.keys()].some((kind) => kind?.number === kindNamed(named.kind).number)) {
    return unopened.length > 0 ? [[named, unopened]] : [];
  }
  return [[named, candidates]];
}

function whyNotChosen(candidate: CandidateFile, parts: ImportTarget["parts"]): string {
  const { problem } = candidate.work.file;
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
): Promise<{ kernels: ChosenKernel[]; passedOver: PassedOver[] }> {
  const candidates: CandidateFile[] = [];
  for (const work of ownFiles)
    if (mayBeKernel(work.file)) candidates.push(await inspectCandidate(work));

  const kernels = new Map<OwnedFile, ChosenKernel>();
  const reasons = new Map(candidates.map((one) => [one.work, whyNotChosen(one, parts)]));
  if (candidates.length === 0) {
    const [work] = ownFiles;
    const problem = `${work.login} has no .ts or .c file.`;
    kernels.set(work, { work, part: parts[0], kind: undefined, problem });
  } else {
    for (const [part, group] of groupByPart(candidates, parts)) {
      const { kernel, problem, earlier } = await chooseKernel(group, part, maxBytes);
      const { work, kindByEntryPoints: kind } = kernel;
      if (!kernels.has(work)) kernels.set(work, { work, part, kind, problem });
      for (const attempt of earlier)
        reasons.set(attempt.work, "The student submitted a later version.");
    }
  }
  const passedOver = ownFiles
    .filter((work) => !kernels.has(work))
    .map((work) => ({ path: work.file.path, reason: reasons.get(work) ?? NOT_SOURCE }));
  return { kernels: [...kernels.values()], passedOver };
}
