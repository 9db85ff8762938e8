/** Compares the class's grades with and without a regrade's reports. */
import { getOrThrow, gradeTerm, type AssignmentWork } from "#course";
import {
  sumOfPoints,
  toHundredths,
  type ReportScoreFields,
  type Assignment,
  type Grade,
  type Regrade,
} from "#protocol";
import * as store from "#store";
import type { Database, RegradeEffects, GradingPair } from "#store";
import { setImmediate } from "node:timers/promises";
import { requireAssignment, requireGrader } from "../lookups.ts";
import { causesOf, NO_CAUSES } from "./regrade-causes.ts";
import { readGradeInputs, type StudentGradeInputs } from "./grade-inputs.ts";
import { prepareRescore, waivedRulesOf } from "./waivers.ts";

/** `before` stands for the reports that a regrade replaces, and `after` for its new reports. */
type Side = keyof GradingPair;
type Replacements = Map<string, GradingPair>;

/** A change that the regrade makes to one student's grade in one assignment. */
interface GradeComparison {
  student: StudentGradeInputs;
  assignment: string;
  before: Grade;
  after: Grade;
}

/**
 * The comparison yields to the event loop after this many students, so that turn-ins do not wait.
 */
const STUDENTS_PER_YIELD = 100;

/** Returns what the regrade does to grades under the current policy and adjustments. */
export async function compareRegrade(db: Database, regrade: Regrade): Promise<RegradeEffects> {
  const assignment = await requireAssignment(db, regrade.assignment);
  const replacements = await store.listRegradedPairs(db, regrade.id);
  const selected = regrade.logins && new Set(regrade.logins);
  const { students: everyone } = await readGradeInputs(db);
  const students = everyone.filter(({ member }) => selected?.has(member.login) ?? true);

  const comparison = { assignment, regrade, replacements, students };
  const gradesBefore = await createGradeCalculator(db, "before", comparison);
  const gradesAfter = await createGradeCalculator(db, "after", comparison);
  const changedGrades: GradeComparison[] = [];
  for (const [index, student] of students.entries()) {
    const later = gradesAfter(student);
    for (const [name, before] of gradesBefore(student)) {
      const after = getOrThrow(later, name);
      const isSame = before.score === after.score && before.status === after.status;
      if (!isSame) changedGrades.push({ student, assignment: name, before, after });
    }
    if (index % STUDENTS_PER_YIELD === 0) await setImmediate();
  }
  const changedCount = changedGrades.filter(
    (changedGrade) => changedGrade.assignment === assignment.name,
  ).length;
  return {
    changes: await withCauses(db, changedGrades, replacements),
    unchanged: students.length - changedCount,
  };
}

interface ComparisonInputs {
  assignment: Assignment;
  regrade: Regrade;
  replacements: Replacements;
  students: StudentGradeInputs[];
}

/**
 * Returns a function that computes a student's grades with the old reports (`before`) or with the
 * regrade's (`after`).
 */
async function createGradeCalculator(
  db: Database,
  side: Side,
  { assignment, regrade, replacements, students }: ComparisonInputs,
): Promise<(student: StudentGradeInputs) => Map<string, Grade>> {
  const version = side === "before" ? regrade.fromVersion : regrade.toVersion;
  const maxScore = (await requireGrader(db, version)).maxScore + sumOfPoints(assignment.items);
  const gradingIdsToRescore = students
    .map(({ works }) => getOrThrow(works, assignment.name))
    .filter(({ adjustments }) => adjustments.waivers.length > 0)
    .flatMap(({ turnIns }) =>
      turnIns.flatMap(({ id }) => replacements.get(id)?.[side].gradingId ?? []),
    );
  const rescore = await prepareRescore(db, gradingIdsToRescore);
  return ({ lateDayAllowance, works }) => {
    const { kit, adjustments, turnIns } = getOrThrow(works, assignment.name);
    const rules = waivedRulesOf(adjustments);
    const onThisSide = turnIns.map((turnIn) => {
      const grading = replacements.get(turnIn.id)?.[side];
      if (grading === undefined) return turnIn;
      const score = rules.length === 0 ? grading.score : rescore(grading.gradingId, rules);
      return { ...turnIn, status: grading.status, score };
    });
    const work = { assignment: { ...assignment, maxScore }, kit, adjustments, turnIns: onThisSide };
    const changed = new Map<string, AssignmentWork>(works).set(assignment.name, work);
    return gradeTerm(lateDayAllowance, changed.values()).grades;
  };
}

/**
 * Adds to each changed grade the tests and rules that caused the change. A grade in another
 * assignment gets none, because it changed only through late days and has no new report.
 */
async function withCauses(
  db: Database,
  changedGrades: GradeComparison[],
  replacements: Replacements,
): Promise<RegradeEffects["changes"]> {
  function gradingOf(changedGrade: GradeComparison, side: Side): string | undefined {
    const { submissionId } = changedGrade[side];
    return submissionId === null ? undefined : replacements.get(submissionId)?.[side].gradingId;
  }
  const ids = changedGrades.flatMap((changedGrade) => [
    gradingOf(changedGrade, "before"),
    gradingOf(changedGrade, "after"),
  ]);
  const reports = await store.readReportsForScoring(
    db,
    ids.filter((id) => id !== undefined),
  );
  function reportOf(changedGrade: GradeComparison, side: Side): ReportScoreFields | undefined {
    const gradingId = gradingOf(changedGrade, side);
    return gradingId === undefined ? undefined : reports.get(gradingId);
  }
  return changedGrades.map((changedGrade) => {
    const { student, assignment, before, after } = changedGrade;
    const { login, name } = student.member;
    const delta =
      before.score === null || after.score === null
        ? null
        : toHundredths(after.score - before.score);
    const earlier = reportOf(changedGrade, "before");
    const later = reportOf(changedGrade, "after");
    const waivedRules = waivedRulesOf(getOrThrow(student.works, assignment).adjustments);
    const causes = earlier && later ? causesOf(earlier, later, waivedRules, delta) : NO_CAUSES;
    return { login, name, assignment, before, after, delta, ...causes };
  });
}
