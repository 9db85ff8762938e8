/** The class's grades with a regrade's reports beside its grades without them. */
import { entryOf, gradeTerm, type TermWork } from "#course";
import type { Assignment, Grade, GradeChange, Regrade, RegradePreview } from "#protocol";
import { toHundredths } from "#protocol";
import * as store from "#store";
import type { Database, Replacement } from "#store";
import { requireAssignment, requireGrader } from "../lookups.ts";
import { compareRules, compareTests } from "./report-differences.ts";
import { readTermFacts, type TermFacts } from "./term-facts.ts";
import { prepareRescore, waivedRulesOf } from "./waivers.ts";

type Side = keyof Replacement;
type Replacements = Map<string, Replacement>;
type Move = Omit<GradeChange, "tests" | "rules"> & { waivedRules: string[] };

export async function previewRegrade(db: Database, regrade: Regrade): Promise<RegradePreview> {
  const assignment = await requireAssignment(db, regrade.assignment);
  const replacements = await store.listReplacements(db, regrade.id);
  const selected = regrade.logins && new Set(regrade.logins);
  const { students: everyone } = await readTermFacts(db);
  const students = everyone.filter(({ member }) => selected?.has(member.login) ?? true);

  const comparison = { assignment, regrade, replacements, students };
  const gradesBefore = await prepareSide(db, "before", comparison);
  const gradesAfter = await prepareSide(db, "after", comparison);
  const everyMove = students.flatMap((student) => {
    const later = gradesAfter(student);
    return [...gradesBefore(student)].flatMap(([name, before]) => {
      const after = entryOf(later, name);
      return before.score === after.score && before.status === after.status
        ? []
        : { ...moveOf(student, name, before, after), assignment: name };
    });
  });
  const moves = everyMove
    .filter((move) => move.assignment === assignment.name)
    .sort((one, other) => (one.delta ?? -Number.MAX_VALUE) - (other.delta ?? -Number.MAX_VALUE));
  return {
    regrade,
    changes: await withCauses(db, moves, replacements),
    knockOns: everyMove.filter((move) => move.assignment !== assignment.name),
    unchanged: students.length - moves.length,
    warnings: [...(await warningsAboutScale(db, regrade)), ...warningsAbout(regrade, assignment)],
  };
}

interface Comparison {
  assignment: Assignment;
  regrade: Regrade;
  replacements: Replacements;
  students: TermFacts[];
}

/** Gives a student's grades as they are with one side of each replacement in force. */
async function prepareSide(
  db: Database,
  side: Side,
  { assignment, regrade, replacements, students }: Comparison,
): Promise<(student: TermFacts) => Map<string, Grade>> {
  const version = side === "before" ? regrade.fromVersion : regrade.toVersion;
  const { maxScore } = await requireGrader(db, version);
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
      const outcome = replacements.get(turnIn.id)?.[side];
      if (outcome === undefined) return turnIn;
      const score = rules.length === 0 ? outcome.score : rescore(outcome.gradingId, rules);
      return { ...turnIn, status: outcome.status, score };
    });
    const work = { assignment: { ...assignment, maxScore }, kit, adjustments, turnIns: onThisSide };
    const changed = new Map<string, TermWork>(works).set(assignment.name, work);
    return gradeTerm(allowed, changed.values()).grades;
  };
}

function moveOf(
  { member, works }: TermFacts,
  assignment: string,
  before: Grade,
  after: Grade,
): Move {
  const { adjustments } = entryOf(works, assignment);
  const { login, name } = member;
  const delta =
    before.score === null || after.score === null ? null : toHundredths(after.score - before.score);
  return { login, name, before, after, delta, waivedRules: waivedRulesOf(adjustments) };
}

async function withCauses(
  db: Database,
  moves: Move[],
  replacements: Replacements,
): Promise<GradeChange[]> {
  const gradingOf = (move: Record<Side, Grade>, side: Side): string | undefined =>
    replacements.get(move[side].submissionId ?? "")?.[side].gradingId;
  const ids = moves.flatMap((move) => [gradingOf(move, "before"), gradingOf(move, "after")]);
  const reports = await store.readScorables(
    db,
    ids.filter((id) => id !== undefined),
  );
  return moves.map(({ waivedRules, ...move }) => {
    const before = reports.get(gradingOf(move, "before") ?? "");
    const after = reports.get(gradingOf(move, "after") ?? "");
    if (before === undefined || after === undefined) return { ...move, tests: [], rules: [] };
    const rules = compareRules(before, after).filter(({ rule }) => !waivedRules.includes(rule));
    return { ...move, tests: compareTests(before, after), rules };
  });
}

/** A grade that keeps its points is listed as unchanged, though its share of full marks moves. */
async function warningsAboutScale(db: Database, regrade: Regrade): Promise<string[]> {
  const { maxScore: before } = await requireGrader(db, regrade.fromVersion);
  const { maxScore: after } = await requireGrader(db, regrade.toVersion);
  if (before === after) return [];
  return [
    `The new grader is out of ${after} points, not ${before}. A grade that keeps its points, ` +
      "such as an override, is then another share of full marks.",
  ];
}

function warningsAbout(regrade: Regrade, { publishedAt }: Assignment): string[] {
  const { status, logins, fromVersion, toVersion, progress } = regrade;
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
  if (publishedAt !== null && status !== "cancelled" && status !== "undone") {
    warnings.push("Grades are published, so students see an apply or an undo at once.");
  }
  return warnings;
}
