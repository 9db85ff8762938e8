import type { Assignment, Overview } from "#protocol";
import { readScorables, type Database, type TurnInDetails } from "#store";
import { loadGradeBook, type GradeBookRow } from "./grade-book.ts";
import { countOverTime, describeScores } from "./statistics.ts";
import { countByVersion } from "./versions.ts";

export async function describeClass(db: Database, assignment: Assignment): Promise<Overview> {
  const rows = await loadGradeBook(db, assignment);
  const counted = rows.flatMap((row) => row.counted ?? []);
  const times = rows.flatMap(({ turnIns }) => turnIns.map(({ receivedAt }) => receivedAt));
  const count = (matches: (row: GradeBookRow) => boolean): number => rows.filter(matches).length;
  return {
    assignment,
    counts: {
      students: rows.length,
      turnedIn: count(({ turnIns }) => turnIns.length > 0),
      missing: count(({ grade }) => grade.status === "missing"),
      late: count(({ grade }) => grade.lateDays > 0),
      pending: count(({ grade }) => grade.status === "pending"),
      error: count(({ grade }) => grade.status === "error"),
      rejected: count(({ counted }) => counted?.status === "rejected"),
      submissions: times.length,
    },
    ...describeScores(
      rows.flatMap(({ grade }) => grade.score ?? []),
      assignment.maxScore,
    ),
    turnIns: countOverTime(times, assignment.dueAt),
    tests: await passRates(db, counted),
    diagnoses: groupByDiagnosis(counted),
    graderVersions: await countByVersion(db, assignment, times.length),
  };
}

/** Every report of one grader version has the same tests, so one report of each names them. */
async function passRates(db: Database, counted: TurnInDetails[]): Promise<Overview["tests"]> {
  const tested = counted.filter(({ unpassedTests }) => unpassedTests !== null);
  const rates = new Map<string, Overview["tests"][number]>();
  for (const group of Map.groupBy(tested, ({ graderVersion }) => graderVersion).values()) {
    const ids = group.slice(0, 1).map(({ gradingId }) => gradingId);
    const [sample] = (await readScorables(db, ids)).values();
    for (const { name, heading, visibility } of sample?.tests ?? []) {
      const rate = rates.get(name) ?? { name, heading, visibility, passed: 0, total: 0 };
      rate.passed += group.length;
      rate.total += group.length;
      rates.set(name, rate);
    }
  }
  for (const name of tested.flatMap(({ unpassedTests }) => unpassedTests ?? [])) {
    const rate = rates.get(name);
    if (rate !== undefined) rate.passed -= 1;
  }
  return [...rates.values()];
}

function groupByDiagnosis(counted: TurnInDetails[]): Overview["diagnoses"] {
  const groups = new Map<string, Overview["diagnoses"][number]>();
  for (const { diagnosis } of counted) {
    if (diagnosis === null) continue;
    groups.set(diagnosis.id, { ...diagnosis, count: (groups.get(diagnosis.id)?.count ?? 0) + 1 });
  }
  return [...groups.values()].sort((one, other) => other.count - one.count);
}
