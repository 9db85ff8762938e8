/**
 * Writes the warnings about a change by staff that has effects besides changing grades. Each
 * function compares the students' work on all assignments before and after the change.
 */
import { entryOf } from "../entry-of.ts";
import { count, listSome } from "../wording.ts";
import { isStillWorking } from "./deadline.ts";
import { weightedPercent } from "./percent.ts";
import { gradeTerm } from "./term.ts";
import type { TermWork } from "./work.ts";

interface Term {
  /** How many late days the student has for the whole term. */
  allowed: number;
  /** The student's work on each assignment, keyed by the assignment's name. */
  works: ReadonlyMap<string, TermWork>;
}

export interface ChangedTerm {
  login: string;
  before: Term;
  after: Term;
}

type WorkTest = (before: TermWork, after: TermWork) => boolean;

/** Returns the names of the assignments for which `predicate` is true of the student's work. */
function assignmentsWhere({ before, after }: ChangedTerm, test: WorkTest): string[] {
  return [...after.works].flatMap(([name, work]) => {
    const earlier = before.works.get(name);
    return earlier !== undefined && test(earlier, work) ? name : [];
  });
}

/**
 * Returns, for each assignment, a sentence about the students for whose work `predicate` is true.
 */
function describeWhere(
  terms: readonly ChangedTerm[],
  test: WorkTest,
  describe: (assignment: string, students: string) => string,
): string[] {
  const found = terms.flatMap((term) =>
    assignmentsWhere(term, test).map((name) => ({ name, login: term.login })),
  );
  return [...Map.groupBy(found, ({ name }) => name)].map(([name, students]) => {
    const logins = students.map(({ login }) => login);
    return describe(name, `${count(logins.length, "student")}: ${listSome(logins)}`);
  });
}

function percentOf({ allowed, works }: Term): number | null {
  const { grades } = gradeTerm(allowed, works.values());
  return weightedPercent(
    [...works].map(([name, work]) => ({ ...work.assignment, score: entryOf(grades, name).score })),
  );
}

const formatPercent = (percent: number | null): string =>
  percent === null ? "none" : `${percent}%`;

const hasOtherFullMarks: WorkTest = (before, after) =>
  before.assignment.maxScore !== after.assignment.maxScore;

const isReweighted: WorkTest = (before, after) =>
  before.assignment.weight !== after.assignment.weight || hasOtherFullMarks(before, after);

/**
 * Warns of students whose course percentage changes because an assignment gets a new weight or
 * maximum score. That can happen even if none of their grades changes.
 */
export function warningsAboutPercentages(terms: readonly ChangedTerm[]): string[] {
  const moved = terms.flatMap((term) => {
    if (assignmentsWhere(term, isReweighted).length === 0) return [];
    const before = formatPercent(percentOf(term.before));
    const after = formatPercent(percentOf(term.after));
    return before === after ? [] : `${term.login} (${before} to ${after})`;
  });
  if (moved.length === 0) return [];
  return [
    `This changes the course percentage of ${count(moved.length, "student")}: ${listSome(moved)}.`,
  ];
}

/**
 * Warns of grades that staff set by hand (overrides) when the assignment's full marks change. An
 * override keeps its points, so one that gave full marks may no longer do so.
 */
export function warningsAboutUnscaledOverrides(terms: readonly ChangedTerm[]): string[] {
  return describeWhere(
    terms,
    (before, after) => hasOtherFullMarks(before, after) && after.adjustments.override !== null,
    (name, students) =>
      `The maximum score of ${name} changes, but grades that were set by hand are not rescaled. Check the override of ${students}.`,
  );
}

/**
 * Returns messages that staff must confirm, for a change that ends a student's extension. After the
 * class's grades are published, that student's grade is withheld only while the extension runs. It
 * is published within seconds of the extension's end, and cannot then be withheld again.
 */
export function cautionsAboutEndedExtensions(terms: readonly ChangedTerm[], now: string): string[] {
  return describeWhere(
    terms,
    (before, after) =>
      after.isWithheld === true && isStillWorking(before, now) && !isStillWorking(after, now),
    (name, students) =>
      `This publishes the withheld grade and hidden results of ${name} at once, and closes turn-ins, for ${students}.`,
  );
}
