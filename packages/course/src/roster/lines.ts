export interface Row {
  /** The line on which the row begins, counted from 1. */
  line: number;
  cells: string[];
}

/**
 * Turns every line ending into "\n", including the CR CR LF that Python's csv module writes on
 * Windows.
 */
export function normaliseNewlines(text: string): string {
  return text.replace(/\r\r?\n|\r/g, "\n");
}

export function countNewlines(text: string): number {
  let found = 0;
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) found++;
  return found;
}

/** Returns the number of the line that has this offset, counted from 1. */
export function lineAt(text: string, offset: number): number {
  return countNewlines(text.slice(0, offset)) + 1;
}
