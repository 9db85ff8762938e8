/** Which of an assignment's turn-ins are compared, and why each of the others is left out. */
import { count } from "#course";
import type { ComparedTurnIn, Similarity } from "#protocol";
import type { StoredSubmission } from "#store";

export type SelectedTurnIn = StoredSubmission & ComparedTurnIn;

/**
 * Students' earlier turn-ins are added to the comparison, the newest first, as long as the total
 * size of all compared files stays within this limit.
 */
const MAX_TOTAL_BYTES = 64 * 2 ** 20;

const REASONS = {
  withdrawn: "These turn-ins are withdrawn",
  earlier:
    "These turn-ins do not count for a grade, and are compared only if you include earlier turn-ins",
  overLimit: "These earlier turn-ins are past the limit of 64 MiB for one comparison",
};

const isUngraded = ({ status }: SelectedTurnIn): boolean =>
  status === "queued" || status === "running";

interface Selection {
  /** Each student's turn-in that counts is listed before their other turn-ins. */
  chosen: SelectedTurnIn[];
  leftOut: { reason: string; turnIns: SelectedTurnIn[] }[];
}

/**
 * `turnIns` must come newest first. Each student's turn-in that counts is chosen. Their latest one
 * is chosen too if it has not been graded yet, or if none of theirs counts, as for an inactive
 * student.
 */
export function selectTurnIns(
  turnIns: readonly SelectedTurnIn[],
  includeEarlier: boolean,
): Selection {
  const notWithdrawn = turnIns.filter(({ withdrawal }) => withdrawal === null);
  const chosen = new Set<SelectedTurnIn>();
  for (const own of Map.groupBy(notWithdrawn, ({ login }) => login).values()) {
    const [latest] = own;
    const counted = own.find(({ counts }) => counts);
    if (counted) chosen.add(counted);
    if (latest && (!counted || isUngraded(latest))) chosen.add(latest);
  }

  let bytes = [...chosen].reduce((sum, { byteCount }) => sum + byteCount, 0);
  for (const turnIn of includeEarlier ? notWithdrawn.filter((one) => !chosen.has(one)) : []) {
    bytes += turnIn.byteCount;
    if (bytes <= MAX_TOTAL_BYTES) chosen.add(turnIn);
  }

  const leftOut = [
    {
      reason: includeEarlier ? REASONS.overLimit : REASONS.earlier,
      turnIns: notWithdrawn.filter((one) => !chosen.has(one)),
    },
    { reason: REASONS.withdrawn, turnIns: turnIns.filter(({ withdrawal }) => withdrawal !== null) },
  ];
  return { chosen: [...chosen], leftOut };
}

/** Returns the sentences that tell staff what was compared. */
export function describeScope(
  { files, students }: Similarity["compared"],
  chosen: readonly SelectedTurnIn[],
  knownSolutions: number,
): string[] {
  const loginsOf = (test: (turnIn: SelectedTurnIn) => boolean): string =>
    [...new Set(chosen.filter(test).map(({ login }) => login))].join(", ");
  const ungradedLogins = loginsOf(isUngraded);
  const inactive = loginsOf(({ active }) => !active);
  return [
    `The comparison covered ${count(files, "turn-in")} of ${count(students, "student")}.`,
    ...(knownSolutions > 0
      ? [`They were also compared with ${count(knownSolutions, "known solution")}.`]
      : []),
    ...(ungradedLogins
      ? [`The comparison includes turn-ins that are not yet graded, from ${ungradedLogins}.`]
      : []),
    ...(inactive
      ? [`The comparison includes students who are no longer active: ${inactive}.`]
      : []),
  ];
}
