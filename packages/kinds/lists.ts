/** List functions that several kinds of assignment share. */

export function distinctAscending(numbers: Iterable<number>): number[] {
  return [...new Set(numbers)].sort((one, other) => one - other);
}

/** Joins items as "1, 2 and 3". With no items, it returns "nobody". */
export function joinWithAnd(items: readonly (number | string)[]): string {
  if (items.length <= 1) return String(items[0] ?? "nobody");
  return `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}
