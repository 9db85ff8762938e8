/** Which of a student's grades differ between two states of their term, and when to ask first. */
import { graderPointsOf, mayFall, type Grade, type GradeMove, type GradeValue } from "#protocol";
import { count, listAll } from "../wording.ts";
import { gradeTerm, usefulLateDays } from "./term.ts";
import { asSeenBy } from "./visibility.ts";
import type { TermWork, TurnIn } from "./work.ts";

/** One student's late days, and their work by assignment. */
interface Term {
  allowed: number;
  works: ReadonlyMap<string, TermWork>;
}

/** By assignment. */
type Grades = ReadonlyMap<string, Grade>;

interface Move extends Omit<GradeMove, "login"> {
  /** Whether the student can see it. */
  isShown: boolean;
}

/** Each assignment with an ungraded turn-in triples the outcomes to try. */
const MOST_UNGRADED_ASSIGNMENTS = 4;

/** An assignment that does not exist, or no longer does, has no grade. */
function valueOf(grade: Grade | undefined): GradeValue {
  if (grade === undefined) return { status: "missing", score: null };
  const { status, score, excused } = grade;
  return excused ? { status, score, excused } : { status, score };
}

const isSame = (one: GradeValue, other: GradeValue): boolean =>
  one.status === other.status && one.score === other.score && one.excused === other.excused;

const isUngraded = ({ status }: TurnIn): boolean => status !== "graded" && status !== "rejected";

function isPublished({ works }: Term, name: string): boolean {
  const work = works.get(name);
  return work !== undefined && work.assignment.publishedAt !== null;
}

/** `shown` has the published grades as the student sees them, which may wait for hidden ones. */
function gradesOf({ allowed, works }: Term): { real: Grades; shown: Grades } {
  const all = [...works.values()];
  const real = gradeTerm(allowed, all).grades;
  const isAnyPublished = all.some(({ assignment }) => assignment.publishedAt !== null);
  if (allowed === 0 || !isAnyPublished) return { real, shown: real };
  const seen = all.map((work) => asSeenBy("student", work));
  // Only hidden work that may use late days can keep the student from seeing the real grades.
  if (!seen.some((work) => work.isHidden && usefulLateDays(work) > 0)) return { real, shown: real };
  return { real, shown: gradeTerm(allowed, seen).grades };
}

/** The work once its ungraded turn-ins have all been rejected, scored nothing, or got full marks. */
function extremeOutcomes(work: TermWork): TermWork[] {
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

/** The term's grades under each combination of extreme outcomes. Empty if there are too many. */
function possibleGrades({ allowed, works }: Term): Grades[] {
  const outcomes = [...works.values()].map(extremeOutcomes);
  if (outcomes.filter(({ length }) => length > 1).length > MOST_UNGRADED_ASSIGNMENTS) return [];
  let terms: TermWork[][] = [[]];
  for (const choices of outcomes) {
    terms = terms.flatMap((term) => choices.map((choice) => [...term, choice]));
  }
  return terms.map((term) => gradeTerm(allowed, term).grades);
}

function rangeOf(name: string, possible: Grades[]): GradeMove["range"] {
  const scores = possible.flatMap((grades) => grades.get(name)?.score ?? []);
  if (scores.length === 0) return null;
  return { lowest: Math.min(...scores), highest: Math.max(...scores) };
}

/** In order of the assignments' names. */
export function movesBetween(before: Term, after: Term): Move[] {
  const moves: Move[] = [];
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
    const move = { assignment, published, isShown, range: null, onlyAsShown: false };
    if (isSame(real.before, real.after)) {
      if (isShown) moves.push({ ...move, ...shown, onlyAsShown: true });
    } else if (real.after.status === "pending" || real.after.status === "error") {
      possible ??= possibleGrades(after);
      moves.push({ ...move, ...real, range: rangeOf(assignment, possible) });
    } else {
      moves.push({ ...move, ...real });
    }
  }
  return moves.sort((one, other) => (one.assignment < other.assignment ? -1 : 1));
}

/**
 * A person is asked first about a grade that falls, and about a published one that they did not aim
 * at. `aim` is the assignment that the change is about, if it is about one.
 */
export function cautionsAbout(
  moves: readonly GradeMove[],
  aim: string | undefined,
): { cautions: string[]; concerned: GradeMove[] } {
  const lowered = moves.filter(mayFall);
  const falling = lowered.filter(({ after }) => ["graded", "missing"].includes(after.status));
  const undecided = lowered.length - falling.length;
  const stray = moves.filter(({ published, assignment }) => published && assignment !== aim);

  const cautions: string[] = [];
  if (falling.length > 0) cautions.push(`${count(falling.length, "grade")} would fall.`);
  if (undecided > 0) {
    cautions.push(`${count(undecided, "grade")} may fall once the turn-ins are graded.`);
  }
  if (stray.length > 0) {
    const names = listAll([...new Set(stray.map((move) => move.assignment))].sort());
    cautions.push(`${count(stray.length, "published grade")} of ${names} would move.`);
  }
  return { cautions, concerned: [...lowered, ...stray] };
}
