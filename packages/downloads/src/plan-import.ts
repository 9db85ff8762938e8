/**
 * Plans the import of a bulk download of students' submissions, such as one from Canvas. Each file
 * is either matched to a student and an assignment, or skipped.
 */
import { mayBeKernel, NOT_SOURCE_MESSAGE, type DownloadFile } from "./files.ts";
import { findOwners, type OwnedFile } from "./owners.ts";
import {
  selectKernels,
  type ChosenKernel,
  type SkippedFile,
  type ImportTarget,
} from "./select-kernels.ts";
import type { Student } from "./students.ts";
import { wrongDownloadMessage, wrongAssignmentWarnings, lateWorkWarnings } from "./warnings.ts";

/** A kernel with its student and assignment. It is turned in unless it has a `problem`. */
export type FileMatch = { file: DownloadFile; assignment: string } & (
  { login: string; problem: null } | { login: string | null; problem: string }
);

export interface Plan {
  matches: FileMatch[];
  /** The files that are skipped, each with the reason. */
  skipped: SkippedFile[];
  warnings: string[];
  /**
   * If the download seems to be for another assignment, this sentence says so. The import then
   * needs staff's confirmation.
   */
  mismatch: string | null;
}

/**
 * Matches each file to a student and an assignment. `students` must include inactive ones, so that
 * their files are not given to active students with the same name.
 */
export async function planImport(
  files: readonly DownloadFile[],
  students: readonly Student[],
  target: ImportTarget,
): Promise<Plan> {
  const [requestedPart] = target.parts;
  const filesByLogin = new Map<string, [OwnedFile, ...OwnedFile[]]>();
  const unowned: FileMatch[] = [];
  const skipped: SkippedFile[] = [];
  for (const owned of await findOwners(files, students)) {
    const { file } = owned;
    if ("login" in owned) {
      if (!filesByLogin.get(owned.login)?.push(owned)) filesByLogin.set(owned.login, [owned]);
    } else if (mayBeKernel(file)) {
      const problem = file.problem ?? owned.problem;
      unowned.push({ file, assignment: requestedPart.name, login: null, problem });
    } else skipped.push({ path: file.path, reason: NOT_SOURCE_MESSAGE });
  }

  const kernels: ChosenKernel[] = [];
  for (const ownFiles of filesByLogin.values()) {
    const selection = await selectKernels(ownFiles, target);
    kernels.push(...selection.kernels);
    for (const unneeded of selection.skipped) skipped.push(unneeded);
  }
  const matches = kernels.map(({ ownedFile: { file, login }, part, problem }): FileMatch => {
    return { file, assignment: part.name, login, problem };
  });
  const accepted = kernels.filter(({ problem }) => problem === null);
  const mismatch = wrongDownloadMessage(kernels, requestedPart);
  const warnings = [
    ...(mismatch === null ? wrongAssignmentWarnings(accepted) : []),
    ...lateWorkWarnings(accepted),
  ];
  return { matches: [...matches, ...unowned], skipped, warnings, mismatch };
}
