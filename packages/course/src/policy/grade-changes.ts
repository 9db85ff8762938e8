/**
 * Finds a student's grades that differ before and after a change by staff, and decides which of
 * those grade changes staff must confirm. The API calls a grade change a move.
 */
import {
  graderPointsOf,
  mayLowerGrade,
  type Grade,
  type ChangedGrade,
  type GradeValue,
} from "#protocol";
import { count, listAll } from "../wording.ts";
import { gradeTerm, maxUsableLateDays } from "./term.ts";
import { asSeenBy } from "./visibility.ts";
import type { AssignmentWork, TurnIn } from "./work.ts";

/** One student's late days and work for the whole term. */
interface StudentTerm {
  /** How many late days the student has for the whole term. */
  lateDayAllowance: number;
  /** The student's work on each assignment, keyed by the assignment's name. */
  works: ReadonlyMap<string, AssignmentWork>;
}

/** Grades keyed by the assignment's name. */
type Grades = ReadonlyMap<string, Grade>;

interface StudentGradeChange extends Omit<ChangedGrade, "login"> {
  /** Whether the grade that the student sees has changed. */
  isShown: boolean;
}

/**
 * If more assignments than this have an ungraded turn-in, the range of possible grades is not
 * computed, because each such assignment triples the outcomes to try.
 */
const MAX_UNGRADED_ASSIGNMENTS = 4;

/** An assignment that does not exist, or no longer does, has no grade. */
function valueOf(grade: Grade | undefined): GradeValue {
  if (grade === undefined) return { status: "missing", score: null };
  const { status, score, excused } = grade;
  return excused ? { status, score, excused } : { status, score };
}

const isSame = (one: GradeValue, other: GradeValue): boolean =>
  one.status === other.status && one.score === other.score && one.excused === other.excused;

const isUngraded = ({ status }: TurnIn): boolean => status !== "graded" && status !== "rejected";

function isPublished({ works }: StudentTerm, name: string): boolean {
  const work = works.get(name);
  return work !== undefined && work.assignment.publishedAt !== null;
}

/**
 * Returns the real grades, and the grades as the student sees them. If an unpublished assignment
 * may use up late days, the student sees "pending" for any grade that depends on how many are left.
 */
function gradesOf({ lateDayAllowance, works }: StudentTerm): { real: Grades; shown: Grades } {
  const all = [...works.values()];
  const real = gradeTerm(lateDayAllowance, all).grades;
  const isAnyPublished = all.some(({ assignment }) => assignment.publishedAt !== null);
  if (lateDayAllowance === 0 || !isAnyPublished) return { real, shown: real };
  const seen = all.map((work) => asSeenBy("student", work));
  // The student sees the real grades unless an unpublished assignment may use late days.
  if (!seen.some((work) => work.areScoresHidden && maxUsableLateDays(work) > 0))
    return { real, shown: real };
  return { real, shown: gradeTerm(lateDayAllowance, seen).grades };
}

/**
 * Returns three versions of the work, in which its ungraded turn-ins are all rejected, all score 0,
 * or all get full marks. Work with no ungraded turn-in is returned as it is.
 */
function extremeOutcomes(work: AssignmentWork): AssignmentWork[] {
  if (!work.turnIns.some(isUngraded)) return [work];
  const results = [
    { status: "rejected", score: 0 },
    { status: "graded", score: 0 },
    { status: "graded", score: graderPointsOf(work.assignment) },
  ] as const;
  return results.map((result) => ({
    ...work,
    turnIns: work.turnIns.map((turnIn) => (isUngraded(turnIn) ? { ...turnIn, ...result } : turnIn)),
  }));
}

/**
 * Returns the term's grades for each combination of `extremeOutcomes`, or an empty list if there
 * are too many combinations.
 */
function possibleGrades({ lateDayAllowance, works }: StudentTerm): Grades[] {
  const outcomes = [...works.values()].map(extremeOutcomes);
  if (outcomes.filter(({ length }) => length > 1).length > MAX_UNGRADED_ASSIGNMENTS) return [];
  let terms: AssignmentWork[][] = [[]];
  for (const choices of outcomes) {
    terms = terms.flatMap((term) => choices.map((choice) => [...term, choice]));
  }
  return terms.map((term) => gradeTerm(lateDayAllowance, term).grades);
}

function rangeOf(name: string, possible: Grades[]): ChangedGrade["range"] {
  const scores = possible.flatMap((grades) => grades.get(name)?.score ?? []);
  if (scores.length === 0) return null;
  return { lowest: Math.min(...scores), highest: Math.max(...scores) };
}

/** Returns the grades that differ, sorted by the assignment's name. */
export function gradeChangesBetween(before: StudentTerm, after: StudentTerm): StudentGradeChange[] {
  const changes: StudentGradeChange[] = [];
  const old = gradesOf(before);
  const fresh = gradesOf(after);
  let possible: Grades[] | undefined;
  for (const assignment of new Set([...before.works.keys(), ...after.works.keys()])) {
    const published = isPublished(after, assignment);
    const shown = {
      before: valueOf(old.shown.get(assignment)),
      after: valueOf(fresh.shown.get(assignment)),
    };
    const isShown =
      published && isPublished(before, assignment) && !isSame(shown.before, shown.after);
    const real = {
      before: valueOf(old.real.get(assignment)),
      after: valueOf(fresh.real.get(assignment)),
    };
    const change = { assignment, published, isShown, range: null, onlyAsShown: false };
    if (isSame(real.before, real.after)) {
      if (isShown) changes.push({ ...change, ...shown, onlyAsShown: true });
    } else if (real.after.status === "pending" || real.after.status === "error") {
      possible ??= possibleGrades(after);
      changes.push({ ...change, ...real, range: rangeOf(assignment, possible) });
    } else {
      changes.push({ ...change, ...real });
    }
  }
  return changes.sort((one, other) => (one.assignment < other.assignment ? -1 : 1));
}

/**
 * Returns the reasons to have staff confirm a change (`cautions`): a grade falls, or a published
 * grade changes in an assignment other than `changedAssignment`, which is undefined for a change to
 * the whole course. `flaggedChanges` has the grade changes that led to those reasons.
 */
export function cautionsAbout(
  changes: readonly ChangedGrade[],
  changedAssignment: string | undefined,
): { cautions: string[]; flaggedChanges: ChangedGrade[] } {
  const possibleDrops = changes.filter(mayLowerGrade);
  const certainDrops = possibleDrops.filter(({ after }) =>
    ["graded", "missing"].includes(after.status),
  );
  const undecided = possibleDrops.length - certainDrops.length;
  const publishedElsewhere = changes.filter(
    ({ published, assignment }) => published && assignment !== changedAssignment,
  );

  const cautions: string[] = [];
  if (certainDrops.length > 0) cautions.push(`${count(certainDrops.length, "grade")} would fall.`);
  if (undecided > 0) {
    cautions.push(`${count(undecided, "grade")} may fall once the turn-ins are graded.`);
  }
  if (publishedElsewhere.length > 0) {
    const names = listAll(
      [...new Set(publishedElsewhere.map((change) => change.assignment))].sort(),
    );
    cautions.push(
      `${count(publishedElsewhere.length, "published grade")} of ${names} would change.`,
    );
  }
  return { cautions, flaggedChanges: [...possibleDrops, ...publishedElsewhere] };
}
