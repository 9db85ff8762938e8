/**
 * Umix records a variable's value as display text, such as "[1, 2, …]". These functions read facts
 * out of that text.
 */

const withoutStringContents = (shown: string): string => shown.replace(/"(\\.|[^"\\])*"?/g, '""');

export function containsNumber(shown: string, number: number): boolean {
  return shown.match(/-?\d+/g)?.includes(String(number)) ?? false;
}

/** A CONTEXT struct is displayed as "{pid 3}", or as "{}" if it was never filled in. */
const SHOWN_CONTEXT_PATTERN = /\{(?:pid (\d+))?\}/g;

/**
 * Returns the pid of each C CONTEXT struct in the value, in order. A CONTEXT that was never filled
 * in gives 0.
 */
export function contextsIn(shown: string): number[] {
  return [...shown.matchAll(SHOWN_CONTEXT_PATTERN)].map(([, pid = 0]) => Number(pid));
}

/**
 * Blanks out each CONTEXT. Umix wrote the pid in it, so that pid says nothing about what the kernel
 * stores.
 */
export function withoutContexts(shown: string): string {
  return shown.replace(SHOWN_CONTEXT_PATTERN, "{}");
}

/**
 * Returns false if the text was truncated, or mentions a function or an object whose contents are
 * not shown.
 */
export function isShownInFull(shown: string): boolean {
  return !/…|a function|an object/.test(shown);
}

/**
 * Returns the length of each non-empty TypeScript array in the value, at any depth. A truncated
 * array gives null.
 */
export function arrayLengths(shown: string): (number | null)[] {
  const lengths: (number | null)[] = [];
  const open: { isArray: boolean; commas: number }[] = [];
  const text = withoutStringContents(shown).replaceAll("[]", "0");
  for (const { 0: mark, index } of text.matchAll(/[[\]{},]/g)) {
    const innermost = open.at(-1);
    if (mark === "[" || mark === "{") open.push({ isArray: mark === "[", commas: 0 });
    else if (innermost && mark === ",") innermost.commas++;
    else if (innermost && open.pop()?.isArray) {
      lengths.push(text[index - 1] === "…" ? null : innermost.commas + 1);
    }
  }
  return [...lengths, ...open.filter(({ isArray }) => isArray).map(() => null)];
}
