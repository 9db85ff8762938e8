import { isEmptyZip } from "#protocol/zip";
import type { Terms } from "./choose-kernel.ts";
import type { Work } from "./owners.ts";

/** The deadline as a label gives a time: in UTC, and on the assignment's clock. */
function deadlineOf({ dueAt, timezone }: Terms): { utc: number; local: number } {
  if (dueAt === null) return { utc: Infinity, local: Infinity };
  // Sweden writes times as ISO 8601 does.
  const clock = new Date(dueAt).toLocaleString("sv-SE", { timeZone: timezone });
  return { utc: Date.parse(dueAt), local: Date.parse(`${clock.replace(" ", "T")}Z`) };
}

export function warningOfLateWork(works: readonly Work[], terms: Terms): string[] {
  const { utc, local } = deadlineOf(terms);
  const late = works.filter(({ label }) => {
    const { canvas, time } = label ?? {};
    return canvas?.isLate ?? (time && time.milliseconds > (time.isUtc ? utc : local));
  });
  if (late.length === 0) return [];
  const lines = [
    "By the course site, these files were late, but an import gives all its files one time.",
    "To have them count as late, take them out and import them apart.",
    ...late.map(({ file, login }) => `  ${file.path} (${login})`),
  ];
  return [lines.join("\n")];
}

/** For the archive that staff export, of the files that count. */
export function warningsOfArchive(bytes: Uint8Array): string[] {
  return isEmptyZip(bytes) ? ["The archive is empty: no student has a turn-in that counts."] : [];
}
