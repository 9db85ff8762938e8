/** The class's grades with a regrade's reports beside its grades without them. */
import { gradeOf } from "#course";
import type { Assignment, Grade, GradeChange, Regrade, RegradePreview, Scorable } from "#protocol";
import * as store from "#store";
import type { Database, Replacement } from "#store";
import { requireAssignment, requireGrader } from "../lookups.ts";
import { loadClassWork, type StudentWork } from "./grade-book.ts";
import { toHundredths } from "./statistics.ts";
import { prepareRescore, waivedRulesOf } from "./waivers.ts";

type Side = keyof Replacement;
type Replacements = Map<string, Replacement>;
type Move = Omit<GradeChange, "tests">;

export async function previewRegrade(db: Database, regrade: Regrade): Promise<RegradePreview> {
  const assignment = await requireAssignment(db, regrade.assignment);
  const replacements = await store.listReplacements(db, regrade.id);
  const selected = regrade.logins && new Set(regrade.logins);
  const everyone = await loadClassWork(db, assignment.name);
  const students = everyone.filter(({ member }) => selected?.has(member.login) ?? true);

  const comparison = { assignment, regrade, replacements, students };
  const gradeBefore = await prepareSide(db, "before", comparison);
  const gradeAfter = await prepareSide(db, "after", comparison);
  const moves = students
    .map((work) => moveOf(work, gradeBefore(work), gradeAfter(work)))
    .filter(({ before, after }) => before.score !== after.score || before.status !== after.status)
    .sort((one, other) => (one.delta ?? -Number.MAX_VALUE) - (other.delta ?? -Number.MAX_VALUE));
  return {
    regrade,
    changes: await withTests(db, moves, replacements),
    unchanged: students.length - moves.length,
    warnings: warningsAbout(regrade),
  };
}

interface Comparison {
  assignment: Assignment;
  regrade: Regrade;
  replacements: Replacements;
  students: StudentWork[];
}

/** Gives a student's grade as it is with one side of each replacement in force. */
async function prepareSide(
  db: Database,
  side: Side,
  { assignment, regrade, replacements, students }: Comparison,
): Promise<(work: StudentWork) => Grade> {
  const version = side === "before" ? regrade.fromVersion : regrade.toVersion;
  const { maxScore } = await requireGrader(db, version);
  const waived = students
    .filter(({ adjustments }) => adjustments.waivers.length > 0)
    .flatMap(({ turnIns }) =>
      turnIns.flatMap(({ id }) => replacements.get(id)?.[side].gradingId ?? []),
    );
  const rescore = await prepareRescore(db, waived);
  return ({ adjustments, turnIns }) => {
    const rules = waivedRulesOf(adjustments);
    const onThisSide = turnIns.map((turnIn) => {
      const outcome = replacements.get(turnIn.id)?.[side];
      if (outcome === undefined) return turnIn;
      const score = rules.length === 0 ? outcome.score : rescore(outcome.gradingId, rules);
      return { ...turnIn, status: outcome.status, score };
    });
    return gradeOf({ ...assignment, maxScore }, adjustments, onThisSide);
  };
}

function moveOf({ member: { login, name } }: StudentWork, before: Grade, after: Grade): Move {
  const delta =
    before.score === null || after.score === null ? null : toHundredths(after.score - before.score);
  return { login, name, before, after, delta };
}

async function withTests(
  db: Database,
  moves: Move[],
  replacements: Replacements,
): Promise<GradeChange[]> {
  const gradingOf = (move: Move, side: Side): string | undefined =>
    replacements.get(move[side].submissionId ?? "")?.[side].gradingId;
  const ids = moves.flatMap((move) =>
    [gradingOf(move, "before") ?? [], gradingOf(move, "after") ?? []].flat(),
  );
  const reports = await store.readScorables(db, ids);
  return moves.map((move) => {
    const before = reports.get(gradingOf(move, "before") ?? "");
    const after = reports.get(gradingOf(move, "after") ?? "");
    return { ...move, tests: before && after ? compareTests(before, after) : [] };
  });
}

function compareTests(before: Scorable, after: Scorable): GradeChange["tests"] {
  const earlier = new Map(before.tests.map((test) => [test.name, test]));
  const later = new Map(after.tests.map((test) => [test.name, test]));
  return [...new Set([...later.keys(), ...earlier.keys()])]
    .map((name) => ({
      name,
      before: earlier.get(name)?.status ?? null,
      after: later.get(name)?.status ?? null,
      delta: toHundredths((later.get(name)?.score ?? 0) - (earlier.get(name)?.score ?? 0)),
    }))
    .filter((test) => test.before !== test.after || test.delta !== 0);
}

function warningsAbout({ logins, fromVersion, toVersion, progress }: Regrade): string[] {
  const { total, done, errors } = progress;
  const warnings: string[] = [];
  if (done < total) warnings.push(`This covers the ${done} of ${total} turn-ins regraded so far.`);
  if (errors > 0) warnings.push(`Gradings in error: ${errors}. Retry them before applying.`);
  if (logins !== null && fromVersion !== toVersion) {
    warnings.push(
      `Only the selected students move to grader ${toVersion}. The rest of the class, and every ` +
        `later turn-in, stays on ${fromVersion}.`,
    );
  }
  return warnings;
}
