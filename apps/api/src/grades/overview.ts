import { withNotDue } from "#course";
import { statusOfGrade, type Assignment, type Overview } from "#protocol";
import {
  countNotPassedByTest,
  readReportsForScoring,
  type Database,
  type TurnInDetails,
} from "#store";
import { loadGradeBook, type GradeBookRow } from "./grade-book.ts";
import { countOverTime, scoreStatisticsOf } from "./statistics.ts";
import { countByVersion } from "./versions.ts";
import { warningsAboutGrades } from "./warnings.ts";

export async function loadAssignmentOverview(
  db: Database,
  assignment: Assignment,
  now: Date,
): Promise<Overview> {
  const rows = await loadGradeBook(db, assignment);
  const turnInsThatCount = rows.flatMap((row) => row.counted ?? []);
  const times = rows.flatMap(({ turnIns }) => turnIns.map(({ receivedAt }) => receivedAt));
  const count = (matches: (row: GradeBookRow) => boolean): number => rows.filter(matches).length;
  return {
    assignment,
    counts: {
      students: rows.length,
      turnedIn: count(({ turnIns }) => turnIns.length > 0),
      missing: count(({ grade }) => statusOfGrade(grade) === "missing"),
      notDue: count(
        ({ grade, adjustments }) =>
          withNotDue(grade, assignment, adjustments.extension, now).notDue === true,
      ),
      late: count(({ grade }) => grade.lateDays > 0),
      pending: count(({ grade }) => grade.status === "pending"),
      error: count(({ grade }) => grade.status === "error"),
      rejected: count(({ counted }) => counted?.status === "rejected"),
      submissions: times.length,
    },
    ...scoreStatisticsOf(
      rows.flatMap(({ grade }) => grade.score ?? []),
      assignment.maxScore,
    ),
    turnIns: countOverTime(times, assignment.dueAt),
    tests: await passRates(db, turnInsThatCount),
    diagnoses: groupByDiagnosis(turnInsThatCount),
    graderVersions: await countByVersion(db, assignment, times.length),
    warnings: await warningsAboutGrades(db, assignment, rows),
  };
}

/**
 * Counts how many of the turn-ins passed each test. All reports of one grader version list the same
 * tests, so the tests' names are read from one report of each version.
 */
async function passRates(
  db: Database,
  turnInsThatCount: TurnInDetails[],
): Promise<Overview["tests"]> {
  const tested = turnInsThatCount.filter(({ status }) => status === "graded");
  const rates = new Map<string, Omit<Overview["tests"][number], "passed">>();
  for (const group of Map.groupBy(tested, ({ graderVersion }) => graderVersion).values()) {
    const ids = group.slice(0, 1).map(({ gradingId }) => gradingId);
    const [sample] = (await readReportsForScoring(db, ids)).values();
    for (const { name, heading, visibility } of sample?.tests ?? []) {
      const rate = rates.get(name) ?? { name, heading, visibility, total: 0 };
      rate.total += group.length;
      rates.set(name, rate);
    }
  }
  const unpassed = await countNotPassedByTest(
    db,
    tested.map(({ gradingId }) => gradingId),
  );
  return [...rates.values()].map((rate) => ({
    ...rate,
    passed: rate.total - (unpassed.get(rate.name) ?? 0),
  }));
}

function groupByDiagnosis(turnInsThatCount: TurnInDetails[]): Overview["diagnoses"] {
  const groups = new Map<string, Overview["diagnoses"][number]>();
  for (const { diagnosis } of turnInsThatCount) {
    if (diagnosis === null) continue;
    groups.set(diagnosis.id, { ...diagnosis, count: (groups.get(diagnosis.id)?.count ?? 0) + 1 });
  }
  return [...groups.values()].sort((one, other) => other.count - one.count);
}
