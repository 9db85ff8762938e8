import { structuredPatch } from "diff";

/**
 * A line of a diff, with its line numbers in the old and the new text. A gap stands for `lines`
 * unchanged lines that are not shown.
 */
export type DiffLine =
  | { sign: " "; before: number; after: number }
  | { sign: "+"; before: null; after: number }
  | { sign: "-"; before: number; after: null }
  | { sign: "gap"; lines: number };

const CONTEXT_LINES = 4;

/**
 * The diff gives up beyond this many added and removed lines, because its time grows with the
 * square of that number.
 */
const MAX_EDITS = 2000;
/**
 * The limit on the number of edits multiplied by the number of lines. If lines repeat, each edit
 * can be compared with every line, so the limit on edits is lowered for a long file.
 */
const MAX_COMPARISONS = 20_000_000;

const withFinalNewline = (text: string): string =>
  text === "" || text.endsWith("\n") ? text : `${text}\n`;

/**
 * Returns the lines of the diff, with line numbers that count from 1. Returns an empty list if the
 * texts are the same, and null if they differ in too many lines.
 */
export function diffLines(before: string, after: string): DiffLine[] | null {
  const lineCount = Math.max(before.split("\n").length, after.split("\n").length);
  const patch = structuredPatch("", "", withFinalNewline(before), withFinalNewline(after), "", "", {
    context: CONTEXT_LINES,
    maxEditLength: Math.min(MAX_EDITS, Math.ceil(MAX_COMPARISONS / lineCount)),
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
