/**
 * Chooses which of a student's turn-ins counts for one assignment, given how many late days the
 * student may use on it.
 */
import { graderPointsOf, type Grade, type Lateness, type Policy } from "#protocol";
import { count } from "../wording.ts";
import { createLatenessCalculator } from "./deadline.ts";
import { inOrderOfArrival, timeOf, type AssignmentWork, type TurnIn } from "./work.ts";

/**
 * A turn-in with its lateness. `lateDays` is how many days late it is, and `freeLateDays` is how
 * many days of the student's allowance it uses.
 */
interface Candidate extends Lateness {
  turnIn: TurnIn;
  /**
   * The score after the late penalty. For an ungraded turn-in, it is the highest possible score.
   */
  scoreAfterPenalty: number;
}

interface Choice {
  candidate: Candidate | null;
  reason: string;
}

const hasReport = ({ status }: TurnIn): boolean => status === "graded" || status === "rejected";

function scoreOf({ id, status, score }: TurnIn): number {
  if (status === "rejected") return 0;
  if (score === null) throw new Error(`Turn-in ${id} is graded, but has no score.`);
  return score;
}

/**
 * Takes the penalty off a score, and rounds to hundredths, with a half going up. The inner rounding
 * removes floating-point error.
 */
function afterPenalty(score: number, percent: number): number {
  return Math.round(Math.round(score * (100 - percent) * 1e6) / 1e6) / 100;
}

/**
 * Returns the candidate with the highest score after the late penalty. A tie goes to the earliest
 * graded turn-in, or to the earliest turn-in if none is graded.
 */
function bestOf(candidates: readonly Candidate[]): Candidate | undefined {
  let best: Candidate | undefined;
  for (const candidate of candidates) {
    const settlesTie =
      candidate.scoreAfterPenalty === best?.scoreAfterPenalty &&
      hasReport(candidate.turnIn) &&
      !hasReport(best.turnIn);
    if (best === undefined || candidate.scoreAfterPenalty > best.scoreAfterPenalty || settlesTie)
      best = candidate;
  }
  return best;
}

/**
 * Chooses the turn-in that counts. An ungraded turn-in competes as if it had full marks, so the
 * grade is pending only if grading that turn-in could change it.
 */
function choose(policy: Policy, candidates: readonly Candidate[]): Choice {
  const accepted = candidates.filter(({ tooLate }) => !tooLate);
  if (accepted.length === 0) {
    const reason =
      candidates.length === 0
        ? "Nothing was turned in."
        : "Nothing was turned in before the closing time.";
    return { candidate: null, reason };
  }
  const notRejected = accepted.filter(({ turnIn }) => turnIn.status !== "rejected");
  const onTime = notRejected.filter(({ lateDays }) => lateDays === 0);
  const chosen = policy.counting === "last" ? onTime.at(-1) : bestOf(onTime);
  const late = bestOf(notRejected.filter(({ lateDays }) => lateDays > 0));

  if (
    late !== undefined &&
    (chosen === undefined || late.scoreAfterPenalty > chosen.scoreAfterPenalty)
  ) {
    const why =
      chosen === undefined
        ? `Turn-in ${late.turnIn.number} counts.`
        : `Turn-in ${late.turnIn.number} counts: even after any late penalty, it scores higher than turn-in ${chosen.turnIn.number}, which was on time.`;
    return { candidate: late, reason: `${why} ${describeLatePenalty(late)}` };
  }
  if (chosen === undefined) {
    return { candidate: accepted.at(-1) ?? null, reason: "Every turn-in was rejected." };
  }
  const after = accepted.slice(accepted.indexOf(chosen) + 1);
  const reasons = [
    `Turn-in ${chosen.turnIn.number} counts: it is the ${policy.counting} turn-in that was on time.`,
  ];
  if (after.some(({ turnIn }) => turnIn.status === "rejected")) {
    reasons.push("A later turn-in does not count, because it was rejected.");
  }
  if (late !== undefined) reasons.push("No late turn-in does better after its penalty.");
  return { candidate: chosen, reason: reasons.join(" ") };
}

function describeLatePenalty({ lateDays, freeLateDays, penaltyPercent }: Lateness): string {
  const late = count(lateDays, "day");
  const used = count(freeLateDays, "late day");
  if (freeLateDays === 0) {
    return penaltyPercent === 0
      ? `It was ${late} late, which costs nothing in this assignment.`
      : `It was ${late} late, so it loses ${penaltyPercent}% of its score.`;
  }
  return penaltyPercent === 0
    ? `It was ${late} late, and used ${used}, so there is no penalty.`
    : `It was ${late} late, and used ${used}, so it loses only ${penaltyPercent}% of its score.`;
}

function pinnedChoice(candidate: Candidate): Choice {
  const why = `Turn-in ${candidate.turnIn.number} counts, because staff chose it.`;
  const reason = candidate.lateDays === 0 ? why : `${why} ${describeLatePenalty(candidate)}`;
  return { candidate, reason };
}

/** Makes a grade that has no score, and therefore no late days or penalty. */
export function withoutScore(status: Exclude<Grade["status"], "graded">, reason: string): Grade {
  return {
    status,
    score: null,
    submissionId: null,
    lateDays: 0,
    freeLateDays: 0,
    penaltyPercent: 0,
    reason,
    overridden: false,
  };
}

function gradeFrom({ candidate, reason }: Choice): Grade {
  if (candidate === null) return withoutScore("missing", reason);
  const { turnIn, scoreAfterPenalty, lateDays, freeLateDays, penaltyPercent } = candidate;
  if (turnIn.status === "error") {
    return withoutScore(
      "error",
      `Turn-in ${turnIn.number} may be the one that counts, but a server error stopped its grading. Staff need to retry the grading.`,
    );
  }
  if (!hasReport(turnIn)) {
    return withoutScore(
      "pending",
      `Turn-in ${turnIn.number} may be the one that counts, but it is not graded yet.`,
    );
  }
  return {
    status: "graded",
    score: scoreAfterPenalty,
    submissionId: turnIn.id,
    lateDays,
    freeLateDays,
    penaltyPercent,
    reason,
    overridden: false,
  };
}

/**
 * Returns the grade that the turn-ins earn, before marks by hand and any override.
 * `lateDaysAvailable` is the number of late days that the student may use on this assignment, which
 * `gradeTerm` works out from the whole term.
 */
export function earnedGrade(
  { assignment, adjustments, turnIns }: AssignmentWork,
  lateDaysAvailable: number,
): Grade {
  const latenessAt = createLatenessCalculator(assignment, adjustments.extension, lateDaysAvailable);
  const candidates = inOrderOfArrival(turnIns).map((turnIn): Candidate => {
    const { lateDays, freeLateDays, penaltyPercent, tooLate } = latenessAt(timeOf(turnIn));
    const score = hasReport(turnIn) ? scoreOf(turnIn) : graderPointsOf(assignment);
    const scoreAfterPenalty = afterPenalty(score, penaltyPercent);
    return { turnIn, scoreAfterPenalty, lateDays, freeLateDays, penaltyPercent, tooLate };
  });
  const pinned = candidates.find(({ turnIn }) => turnIn.id === adjustments.pin?.submissionId);
  return gradeFrom(pinned === undefined ? choose(assignment, candidates) : pinnedChoice(pinned));
}
