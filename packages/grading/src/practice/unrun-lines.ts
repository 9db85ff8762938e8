/** Finds the lines of a student's file that none of their tests runs. */
import { wasKilledBySandbox, tokensOf, type Kind, type RunRequest } from "#umix";
import type { FileUnderTest } from "../judge.ts";

/** Returns the first and last line of the function's body, or null if there is no such function. */
function bodyOf(source: string, name: string): [first: number, last: number] | null {
  let previous = "";
  let isInHeader = false;
  let first: number | null = null;
  let depth = 0;
  for (const { text, line } of tokensOf(source)) {
    if (depth === 0 && previous === name && text === "(") isInHeader = true;
    if (text === ";") isInHeader = false;
    if (text === "{" && isInHeader) first ??= line;
    if (text === "{") depth++;
    if (text === "}") depth--;
    if (first !== null && depth === 0) return [first, line];
    previous = text;
  }
  return null;
}

/**
 * Returns the lines that have a token other than a closing brace. A compiler may count a brace as a
 * statement, but a brace after a call that never returns should not be reported as untested.
 */
function linesWithCode(source: string): Set<number> {
  const lines = new Set<number>();
  for (const { text, line } of tokensOf(source)) if (text !== "}") lines.add(line);
  return lines;
}

/**
 * Returns the lines that none of the requests runs, in ascending order. Returns an empty list if
 * coverage could not be measured for some run.
 */
export async function unrunLinesOf(
  { session, source }: FileUnderTest,
  { entryPoints }: Kind,
  requests: readonly RunRequest[],
): Promise<number[]> {
  // Optional entry points, such as Main in a solution to the traffic synchronisation assignment,
  // are left out, because no test calls them.
  const optionalEntryPointRanges = entryPoints.map(
    ({ name, isOptional }) => isOptional && bodyOf(source, name),
  );
  const withCode = linesWithCode(source);
  const isTestable = (line: number): boolean =>
    withCode.has(line) &&
    !optionalEntryPointRanges.some((body) => body && body[0] <= line && line <= body[1]);
  let unrun: number[] | undefined;
  for (const request of requests) {
    const [run] = await session.run([
      { ...request, measuresCoverage: true, measureStatics: false },
    ]);
    if (run?.status !== "ran" || run.lines === undefined || wasKilledBySandbox(run.halt)) return [];
    const notRun = new Set(run.lines.notRun);
    unrun = (unrun ?? run.lines.notRun.filter(isTestable)).filter((line) => notRun.has(line));
    if (unrun.length === 0) break;
  }
  return unrun ?? [];
}
