/** Types for the roster rows that an import skips, and for those that make it fail. */
import type { RosterImport } from "#protocol";
import { CourseError } from "../course-error.ts";
import { count } from "../wording.ts";

export type Skipped = RosterImport["skipped"][number];

export interface RosterProblem {
  line: number;
  problem: string;
}

export function invalidRosterError(problems: readonly RosterProblem[]): CourseError {
  return new CourseError(
    "invalid",
    `The roster has ${count(problems.length, "problem")}. Nothing was imported.`,
    problems
      .toSorted((one, other) => one.line - other.line)
      .map(({ line, problem }) => `Line ${line}: ${problem}`),
  );
}
