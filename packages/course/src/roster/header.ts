/** Finds the header in a roster's text, and with it the separator. */
import type { ColumnMapping } from "#protocol";
import { recogniseColumns, hasLoginOrEmail } from "./columns.ts";

export interface HeaderLine {
  /** The index of the header's line, counted from 0. */
  index: number;
  separator: string;
}

const SEPARATORS = [",", ";", "\t", "|"];
const MAX_ROWS_BEFORE_HEADER = 100;

/**
 * Splits a line into cells without full CSV parsing. This is accurate enough for headings, and
 * tolerates a stray quote.
 */
export function splitRoughly(line: string, separator: string): string[] {
  return line
    .replace(/"[^"]*"/g, (quoted) => quoted.replaceAll(separator, " "))
    .split(separator)
    .map((cell) => cell.replaceAll('"', "").trim());
}

function firstLines(lines: readonly string[]): [index: number, line: string][] {
  const first = [...lines.entries()].filter(([, line]) => line !== "");
  return first.slice(0, MAX_ROWS_BEFORE_HEADER + 1);
}

/**
 * Returns the line that has the most known headings. The first line with a known heading may not be
 * the header, since a title row may also say "Email".
 */
export function findHeader(
  lines: readonly string[],
  chosenColumns: ColumnMapping,
): HeaderLine | undefined {
  // Columns that the user named by number are ignored, since a number matches any line.
  const byHeading = Object.fromEntries(
    Object.entries(chosenColumns).filter(([, name]) => !/^\d*$/.test(name)),
  );
  let best: HeaderLine | undefined;
  let bestScore = 0;
  for (const [index, line] of firstLines(lines)) {
    for (const separator of SEPARATORS) {
      const cells = splitRoughly(line, separator);
      const { columns, keywordMatches } = recogniseColumns(cells, byHeading);
      // A heading that merely contains a field's keyword, such as "email", only weakly suggests
      // that this line is the header. It suggests nothing if this separator leaves the line as one
      // cell and another would split it.
      const isUnsplit = cells.length === 1 && SEPARATORS.some((other) => line.includes(other));
      if (!hasLoginOrEmail(columns) || (isUnsplit && keywordMatches.size > 0)) continue;
      const guesses = [...keywordMatches.keys()].filter((field) => field in columns);
      const score = Object.keys(columns).length - guesses.length / 4;
      if (score > bestScore) {
        best = { index, separator };
        bestScore = score;
      }
    }
  }
  return best;
}

/**
 * Used when no heading is recognised. Returns the first line that has at least the median number of
 * cells.
 */
export function guessHeader(lines: readonly string[]): HeaderLine {
  const first = firstLines(lines);
  const guesses = SEPARATORS.map((separator) => {
    const widths = first.map(([, line]) => splitRoughly(line, separator).filter(Boolean).length);
    const median = widths.toSorted((one, other) => one - other)[widths.length >> 1] ?? 0;
    const index = first[widths.findIndex((width) => width >= median)]?.[0] ?? 0;
    return { index, separator, median };
  });
  return guesses.reduce((best, guess) => (guess.median > best.median ? guess : best));
}
