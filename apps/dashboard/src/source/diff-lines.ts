import { structuredPatch } from "diff";

export type DiffLine =
  | { sign: " " | "+" | "-"; before: number | null; after: number | null }
  | { sign: "gap"; lines: number };

const CONTEXT = 4;

/** The time that a diff takes grows with the square of this. */
const MOST_EDITS = 2000;
/** Where lines repeat, each edit can cost a comparison of every line. So a long file gets fewer. */
const MOST_COMPARISONS = 20_000_000;

const withFinalNewline = (text: string): string =>
  text === "" || text.endsWith("\n") ? text : `${text}\n`;

/** Line numbers count from 1. Empty when the texts agree, null when they differ too much. */
export function diffLines(before: string, after: string): DiffLine[] | null {
  const lineCount = Math.max(before.split("\n").length, after.split("\n").length);
  const patch = structuredPatch("", "", withFinalNewline(before), withFinalNewline(after), "", "", {
    context: CONTEXT,
    maxEditLength: Math.min(MOST_EDITS, Math.ceil(MOST_COMPARISONS / lineCount)),
  });
  if (!patch) return null;

  const lines: DiffLine[] = [];
  let oldLine = 1;
  for (const hunk of patch.hunks) {
    if (hunk.oldStart > oldLine) lines.push({ sign: "gap", lines: hunk.oldStart - oldLine });
    oldLine = hunk.oldStart;
    let newLine = hunk.newStart;
    for (const line of hunk.lines) {
      if (line.startsWith("+")) lines.push({ sign: "+", before: null, after: newLine++ });
      else if (line.startsWith("-")) lines.push({ sign: "-", before: oldLine++, after: null });
      else lines.push({ sign: " ", before: oldLine++, after: newLine++ });
    }
  }
  return lines;
}
