/** Compares the class's grades with and without a regrade's reports. */
import { entryOf, gradeTerm, type TermWork } from "#course";
import {
  sumOfPoints,
  toHundredths,
  type Scorable,
  type Assignment,
  type Grade,
  type Regrade,
} from "#protocol";
import * as store from "#store";
import type { Database, RegradeEffects, Replacement } from "#store";
import { setImmediate } from "node:timers/promises";
import { requireAssignment, requireGrader } from "../lookups.ts";
import { causesOf, NO_CAUSES } from "./regrade-causes.ts";
import { readTermFacts, type TermFacts } from "./term-facts.ts";
import { prepareRescore, waivedRulesOf } from "./waivers.ts";

/** `before` stands for the reports that a regrade replaces, and `after` for its new reports. */
type Side = keyof Replacement;
type Replacements = Map<string, Replacement>;

/** A change that the regrade makes to one student's grade in one assignment. */
interface Move {
  student: TermFacts;
  assignment: string;
  before: Grade;
  after: Grade;
}

/**
 * The comparison yields to the event loop after this many students, so that turn-ins do not wait.
 */
const STUDENTS_AT_A_TIME = 100;

/** Returns what the regrade does to grades under the current policy and adjustments. */
export async function compareRegrade(db: Database, regrade: Regrade): Promise<RegradeEffects> {
  const assignment = await requireAssignment(db, regrade.assignment);
  const replacements = await store.listReplacements(db, regrade.id);
  const selected = regrade.logins && new Set(regrade.logins);
  const { students: everyone } = await readTermFacts(db);
  const students = everyone.filter(({ member }) => selected?.has(member.login) ?? true);

  const comparison = { assignment, regrade, replacements, students };
  const gradesBefore = await prepareSide(db, "before", comparison);
  const gradesAfter = await prepareSide(db, "after", comparison);
  const moves: Move[] = [];
  for (const [index, student] of students.entries()) {
    const later = gradesAfter(student);
    for (const [name, before] of gradesBefore(student)) {
      const after = entryOf(later, name);
      const isSame = before.score === after.score && before.status === after.status;
      if (!isSame) moves.push({ student, assignment: name, before, after });
    }
    if (index % STUDENTS_AT_A_TIME === 0) await setImmediate();
  }
  const moved = moves.filter((move) => move.assignment === assignment.name).length;
  return { changes: await withCauses(db, moves, replacements), unchanged: students.length - moved };
}

interface Comparison {
  assignment: Assignment;
  regrade: Regrade;
  replacements: Replacements;
  students: TermFacts[];
}

/**
 * Returns a function that computes a student's grades with the old reports (`before`) or with the
 * regrade's (`after`).
 */
async function prepareSide(
  db: Database,
  side: Side,
  { assignment, regrade, replacements, students }: Comparison,
): Promise<(student: TermFacts) => Map<string, Grade>> {
  const version = side === "before" ? regrade.fromVersion : regrade.toVersion;
  const maxScore = (await requireGrader(db, version)).maxScore + sumOfPoints(assignment.items);
  const waived = students
    .map(({ works }) => entryOf(works, assignment.name))
    .filter(({ adjustments }) => adjustments.waivers.length > 0)
    .flatMap(({ turnIns }) =>
      turnIns.flatMap(({ id }) => replacements.get(id)?.[side].gradingId ?? []),
    );
  const rescore = await prepareRescore(db, waived);
  return ({ allowed, works }) => {
    const { kit, adjustments, turnIns } = entryOf(works, assignment.name);
    const rules = waivedRulesOf(adjustments);
    const onThisSide = turnIns.map((turnIn) => {
      const grading = replacements.get(turnIn.id)?.[side];
      if (grading === undefined) return turnIn;
      const score = rules.length === 0 ? grading.score : rescore(grading.gradingId, rules);
      return { ...turnIn, status: grading.status, score };
    });
    const work = { assignment: { ...assignment, maxScore }, kit, adjustments, turnIns: onThisSide };
    const changed = new Map<string, TermWork>(works).set(assignment.name, work);
    return gradeTerm(allowed, changed.values()).grades;
  };
}

/**
 * Adds to each changed grade the tests and rules that caused the change. A grade in another
 * assignment gets none, because it changed only through late days and has no new report.
 */
async function withCauses(
  db: Database,
  moves: Move[],
  replacements: Replacements,
): Promise<RegradeEffects["changes"]> {
  function gradingOf(move: Move, side: Side): string | undefined {
    const { submissionId } = move[side];
    return submissionId === null ? undefined : replacements.get(submissionId)?.[side].gradingId;
  }
  const ids = moves.flatMap((move) => [gradingOf(move, "before"), gradingOf(move, "after")]);
  const reports = await store.readScorables(
    db,
    ids.filter((id) => id !== undefined),
  );
  function reportOf(move: Move, side: Side): Scorable | undefined {
    const gradingId = gradingOf(move, side);
    return gradingId === undefined ? undefined : reports.get(gradingId);
  }
  return moves.map((move) => {
    const { student, assignment, before, after } = move;
    const { login, name } = student.member;
    const delta =
      before.score === null || after.score === null
        ? null
        : toHundredths(after.score - before.score);
    const earlier = reportOf(move, "before");
    const later = reportOf(move, "after");
    const waivedRules = waivedRulesOf(entryOf(student.works, assignment).adjustments);
    const causes = earlier && later ? causesOf(earlier, later, waivedRules, delta) : NO_CAUSES;
    return { login, name, assignment, before, after, delta, ...causes };
  });
}
