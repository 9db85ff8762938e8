/** Finds the macros whose values C needs at compile time. */
import { tokensOf } from "#umix";
import type { Outline } from "./outline.ts";

/**
 * Marks each macro that is used outside the statements of functions, as in an array's size, by
 * giving it the role "constant". The search for a failure's cause tries small edits of the file.
 * Most edits are compiled into one copy of the file, and selected at run time. An edit of a
 * constant macro cannot be selected at run time, so it needs its own compilation.
 */
export function markConstantMacros({ text, slots }: Outline): void {
  const isInStatement = new Uint8Array(text.length);
  for (const { from, to, coverageLines } of slots)
    if (coverageLines.length > 0) isInStatement.fill(1, from, to);
  const tokensOutsideStatements = tokensOf(text).filter(({ from }) => isInStatement[from] === 0);
  const lastOffsets = new Map(tokensOutsideStatements.map((token) => [token.text, token.from]));
  for (const slot of slots) {
    if (slot.role !== "macro" || slot.name === undefined) continue;
    const lastOffset = lastOffsets.get(slot.name);
    if (lastOffset !== undefined && lastOffset > slot.from) slot.role = "constant";
  }
}
