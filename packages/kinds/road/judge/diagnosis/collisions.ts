/**
 * The check for a car that moved onto a position which a car going in the same direction still
 * occupied.
 */
import { isSignal, isTake, type Act, type Take } from "./acts.ts";
import type { RoadEvidence, Found } from "./mistakes.ts";
import { listOf, nameOf, describeWithStartValue } from "./wording.ts";

/**
 * Returns whether the semaphore was held across a Delay. That marks it as guarding a position, and
 * not as a mutex.
 */
function wasHeldAcrossDelay(acts: readonly Act[], take: Take): boolean {
  return acts.some(({ kind, held }) => kind === "delays" && held.includes(take));
}

export function takesAnOccupiedPosition({ history, violation, car }: RoadEvidence): Found | null {
  if (violation.rule !== "crash" || violation.facts.how === "head-on") return null;
  const position = history.positionOf(car) + 1;
  const ahead = history.carsThatAre("driving").find((one) => history.positionOf(one) === position);
  if (ahead === undefined) return null;
  const passed = history.actsOf(car, history.last(car, "moves")).filter(isTake);

  const lastMove = history.last(ahead, "moves") as Act;
  const sinceItMoved = history.acts.filter(({ index }) => index > lastMove.index);
  const early = sinceItMoved
    .filter(isSignal)
    .findLast(
      ({ semaphore, releases, index }) =>
        releases?.pid === ahead &&
        wasHeldAcrossDelay(history.acts, releases) &&
        passed.some((take) => take.semaphore === semaphore && take.index > index),
    );
  if (early) {
    const detail = `Car ${early.pid} signalled ${nameOf(early.semaphore)} at line ${early.line} while car ${ahead} still needed it. That let car ${car} return from its Wait.`;
    const id = early.pid === ahead ? "frees-position-too-early" : "signals-too-often";
    return { id, line: early.line, detail };
  }

  const isHeldAhead = ({ semaphore }: Take): boolean =>
    history.unreleasedTakesOf(semaphore).some(({ pid }) => pid === ahead);
  const common = passed.find(isHeldAhead)?.semaphore;
  if (common) {
    const detail = `Both cars hold ${describeWithStartValue(common)}.`;
    return common.start > 1 ? { id: "semaphore-admits-several", line: common.line, detail } : null;
  }

  const names = listOf(passed.map(({ semaphore }) => nameOf(semaphore)));
  const since = position === 1 ? "it arrived" : "its last move";
  return {
    id: position === 1 ? "enters-before-there-is-room" : "runs-into-the-car-ahead",
    detail:
      passed.length === 0
        ? `Car ${car} had not called Wait since ${since}.`
        : `Since ${since}, car ${car} had called Wait only on ${names}, which car ${ahead} does not hold.`,
  };
}
