import { withoutComments, type Position } from "#umix";

/**
 * Returns the names of the variables and functions in the `return` statement at `position`. The
 * names of fields are left out.
 */
export function namesReturnedAt(source: string, { line, column }: Position): string[] {
  const text = withoutComments(source.split("\n", line)[line - 1] ?? "");
  const returns = [...text.matchAll(/\breturn\b([^;}]*)/g)];
  const [, result = ""] = returns.findLast(({ index }) => index < column) ?? returns[0] ?? [];
  return result.replace(/(\.|->|\bas\b)\s*[\w$]+/g, "").match(/(?<![\w$])[a-z_$][\w$]*/gi) ?? [];
}
