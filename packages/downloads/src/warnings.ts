import { kindNamed } from "#kinds";
import { isEmptyZip } from "#protocol/zip";
import type { Kind } from "#umix";
import type { AssignmentPart } from "./parts.ts";
import type { ChosenKernel } from "./select-kernels.ts";

/**
 * Returns whether the kernel's entry points belong to an assignment other than the one being
 * imported.
 */
function isForAnotherAssignment(kernel: ChosenKernel): kernel is ChosenKernel & { kind: Kind } {
  return kernel.kind !== undefined && kernel.kind !== kindNamed(kernel.part.kind);
}

/**
 * Returns a message if at least half of the kernels whose kind was recognised are for another
 * assignment, which suggests that staff chose the wrong download. If fewer than half are, their
 * students are assumed to have handed in the wrong file.
 */
export function wrongDownloadMessage(
  kernels: readonly ChosenKernel[],
  requestedPart: AssignmentPart,
): string | null {
  const recognized = kernels.filter(({ kind }) => kind !== undefined);
  const foreign = recognized.filter(isForAnotherAssignment);
  if (foreign.length === 0 || foreign.length < recognized.length / 2) return null;
  const graders = [...new Set(foreign.map(({ kind }) => kind.grader))].sort().join(" and ");
  const wanted = kindNamed(requestedPart.kind).grader;
  return requestedPart.name === wanted
    ? `Judging by the functions that they define, these files are for ${graders}, and not for ${wanted}.`
    : `Judging by the functions that they define, these files are for ${graders}, but ${requestedPart.name} uses the ${wanted} grader.`;
}

export function wrongAssignmentWarnings(kernels: readonly ChosenKernel[]): string[] {
  const foreign = kernels.filter(isForAnotherAssignment);
  if (foreign.length === 0) return [];
  const lines = [
    "These students handed in a file for another assignment, which will score 0.",
    ...foreign.map(
      ({ ownedFile, kind }) =>
        `  ${ownedFile.file.path} (${ownedFile.login}) is for ${kind.grader}`,
    ),
  ];
  return [lines.join("\n")];
}

/**
 * Returns the deadline as two timestamps. Compare `utc` with an upload time that is in UTC. An
 * upload time with no time zone was parsed as if it were UTC, so compare it with `local`, which is
 * the deadline's wall-clock time parsed in the same way.
 */
function deadlineOf({ dueAt, timezone }: AssignmentPart): { utc: number; local: number } {
  if (dueAt === null) return { utc: Infinity, local: Infinity };
  // The Swedish locale is used because it formats times as ISO 8601 does.
  const clock = new Date(dueAt).toLocaleString("sv-SE", { timeZone: timezone });
  return { utc: Date.parse(dueAt), local: Date.parse(`${clock.replace(" ", "T")}Z`) };
}

export function lateWorkWarnings(kernels: readonly ChosenKernel[]): string[] {
  const late = [...Map.groupBy(kernels, ({ part }) => part)].flatMap(([part, ofPart]) => {
    const { utc, local } = deadlineOf(part);
    return ofPart.filter(({ ownedFile }) => {
      const { canvas, time } = ownedFile.label ?? {};
      return canvas?.isLate ?? (time && time.milliseconds > (time.isUtc ? utc : local));
    });
  });
  if (late.length === 0) return [];
  const lines = [
    "The course site says that these files were late, but all files in one import get the same turn-in time.",
    "To have them count as late, remove them from the download and import them separately, with a later turn-in time.",
    ...late.map(({ ownedFile }) => `  ${ownedFile.file.path} (${ownedFile.login})`),
  ];
  return [lines.join("\n")];
}

/**
 * Returns a warning if the downloaded archive of the turn-ins that count toward grades is empty.
 */
export function emptyArchiveWarnings(bytes: Uint8Array): string[] {
  return isEmptyZip(bytes) ? ["The archive is empty: no student has a turn-in that counts."] : [];
}
