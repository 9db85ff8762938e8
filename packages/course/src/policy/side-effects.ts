/**
 * Writes the warnings about a change by staff that has effects besides changing grades. Each
 * function compares the students' work on all assignments before and after the change.
 */
import { getOrThrow } from "../get-or-throw.ts";
import { count, formatTruncatedList } from "../wording.ts";
import { hasRunningExtensionAndIsNotExcused } from "./deadline.ts";
import { weightedPercent } from "./percent.ts";
import { gradeTerm } from "./term.ts";
import type { AssignmentWork } from "./work.ts";

interface StudentTerm {
  /** How many late days the student has for the whole term. */
  lateDayAllowance: number;
  /** The student's work on each assignment, keyed by the assignment's name. */
  works: ReadonlyMap<string, AssignmentWork>;
}

export interface StudentTermChange {
  login: string;
  before: StudentTerm;
  after: StudentTerm;
}

type WorkChangePredicate = (before: AssignmentWork, after: AssignmentWork) => boolean;

/** Returns the names of the assignments for which `predicate` is true of the student's work. */
function assignmentsWhere(
  { before, after }: StudentTermChange,
  predicate: WorkChangePredicate,
): string[] {
  return [...after.works].flatMap(([name, work]) => {
    const earlier = before.works.get(name);
    return earlier !== undefined && predicate(earlier, work) ? name : [];
  });
}

/**
 * Returns, for each assignment, a sentence about the students for whose work `predicate` is true.
 */
function describeWhere(
  terms: readonly StudentTermChange[],
  predicate: WorkChangePredicate,
  describe: (assignment: string, students: string) => string,
): string[] {
  const found = terms.flatMap((term) =>
    assignmentsWhere(term, predicate).map((name) => ({ name, login: term.login })),
  );
  return [...Map.groupBy(found, ({ name }) => name)].map(([name, students]) => {
    const logins = students.map(({ login }) => login);
    return describe(name, `${count(logins.length, "student")}: ${formatTruncatedList(logins)}`);
  });
}

function percentOf({ lateDayAllowance, works }: StudentTerm): number | null {
  const { grades } = gradeTerm(lateDayAllowance, works.values());
  return weightedPercent(
    [...works].map(([name, work]) => ({
      ...work.assignment,
      score: getOrThrow(grades, name).score,
    })),
  );
}

const formatPercent = (percent: number | null): string =>
  percent === null ? "none" : `${percent}%`;

const hasMaxScoreChanged: WorkChangePredicate = (before, after) =>
  before.assignment.maxScore !== after.assignment.maxScore;

const isReweighted: WorkChangePredicate = (before, after) =>
  before.assignment.weight !== after.assignment.weight || hasMaxScoreChanged(before, after);

/**
 * Warns of students whose course percentage changes because an assignment gets a new weight or
 * maximum score. That can happen even if none of their grades changes.
 */
export function warningsAboutPercentages(terms: readonly StudentTermChange[]): string[] {
  const changed = terms.flatMap((term) => {
    if (assignmentsWhere(term, isReweighted).length === 0) return [];
    const before = formatPercent(percentOf(term.before));
    const after = formatPercent(percentOf(term.after));
    return before === after ? [] : `${term.login} (${before} to ${after})`;
  });
  if (changed.length === 0) return [];
  return [
    `This changes the course percentage of ${count(changed.length, "student")}: ${formatTruncatedList(changed)}.`,
  ];
}

/**
 * Warns of grades that staff set by hand (overrides) when the assignment's maximum score changes.
 * An override keeps its points, so an override that gave full marks may no longer do so.
 */
export function warningsAboutUnscaledOverrides(terms: readonly StudentTermChange[]): string[] {
  return describeWhere(
    terms,
    (before, after) => hasMaxScoreChanged(before, after) && after.adjustments.override !== null,
    (name, students) =>
      `The maximum score of ${name} changes, but grades that were set by hand are not rescaled. Check the override of ${students}.`,
  );
}

/**
 * Returns messages that staff must confirm, for a change that ends a student's extension. After the
 * class's grades are published, that student's grade is withheld only while the extension runs. The
 * grade is published within seconds of the extension's end, and cannot then be withheld again.
 */
export function cautionsAboutEndedExtensions(
  terms: readonly StudentTermChange[],
  now: string,
): string[] {
  return describeWhere(
    terms,
    (before, after) =>
      after.isWithheld === true &&
      hasRunningExtensionAndIsNotExcused(before, now) &&
      !hasRunningExtensionAndIsNotExcused(after, now),
    (name, students) =>
      `This publishes the withheld grade and hidden results of ${name} at once, and closes turn-ins, for ${students}.`,
  );
}
