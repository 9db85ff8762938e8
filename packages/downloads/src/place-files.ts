/**
 * Plans the import of a bulk download of students' submissions, such as one from Canvas. Each file
 * is either matched to a student and an assignment, or skipped.
 */
import { mayBeKernel, NOT_SOURCE, type DownloadFile } from "./files.ts";
import { findOwners, type OwnedFile } from "./owners.ts";
import {
  selectKernels,
  type ChosenKernel,
  type PassedOver,
  type ImportTarget,
} from "./select-kernels.ts";
import type { Student } from "./students.ts";
import { mismatchOf, warningOfWrongAssignment, warningOfLateWork } from "./warnings.ts";

/** A kernel with its student and assignment. It is turned in unless it has a `problem`. */
export type Placement = { file: DownloadFile; assignment: string } & (
  { login: string; problem: null } | { login: string | null; problem: string }
);

export interface Plan {
  placements: Placement[];
  /** The files that are skipped, each with the reason. */
  passedOver: PassedOver[];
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
export async function placeFiles(
  files: readonly DownloadFile[],
  students: readonly Student[],
  target: ImportTarget,
): Promise<Plan> {
  const [named] = target.parts;
  const filesByLogin = new Map<string, [OwnedFile, ...OwnedFile[]]>();
  const unowned: Placement[] = [];
  const passedOver: PassedOver[] = [];
  for (const owned of await findOwners(files, students)) {
    const { file } = owned;
    if ("login" in owned) {
      if (!filesByLogin.get(owned.login)?.push(owned)) filesByLogin.set(owned.login, [owned]);
    } else if (mayBeKernel(file)) {
      const problem = file.problem ?? owned.problem;
      unowned.push({ file, assignment: named.name, login: null, problem });
    } else passedOver.push({ path: file.path, reason: NOT_SOURCE });
  }

  const kernels: ChosenKernel[] = [];
  for (const ownFiles of filesByLogin.values()) {
    const sorted = await selectKernels(ownFiles, target);
    kernels.push(...sorted.kernels);
    for (const unneeded of sorted.passedOver) passedOver.push(unneeded);
  }
  const placements = kernels.map(({ work: { file, login }, part, problem }): Placement => {
    return { file, assignment: part.name, login, problem };
  });
  const accepted = kernels.filter(({ problem }) => problem === null);
  const mismatch = mismatchOf(kernels, named);
  const warnings = [
    ...(mismatch === null ? warningOfWrongAssignment(accepted) : []),
    ...warningOfLateWork(accepted),
  ];
  return { placements: [...placements, ...unowned], passedOver, warnings, mismatch };
}
