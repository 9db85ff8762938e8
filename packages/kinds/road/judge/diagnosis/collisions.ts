/**
 * The check for a car that moved onto a position which a car going in the same direction still
 * occupied.
 */
import { isSignal, isAcquisition, type CarEvent, type Acquisition } from "./events.ts";
import type { RoadEvidence, RecognisedMistake } from "./mistakes.ts";
import { listOf, nameOf, describeWithInitialValue } from "./wording.ts";

/**
 * Returns whether the semaphore was held across a Delay. That marks it as guarding a position, and
 * not as a mutex.
 */
function wasHeldAcrossDelay(events: readonly CarEvent[], acquisition: Acquisition): boolean {
  return events.some(({ kind, held }) => kind === "delays" && held.includes(acquisition));
}

export function checkRearEndCollision({
  history,
  violation,
  car,
}: RoadEvidence): RecognisedMistake | null {
  if (violation.rule !== "crash" || violation.facts.how === "head-on") return null;
  const position = history.positionOf(car) + 1;
  const carAhead = history
    .carsInStage("driving")
    .find((one) => history.positionOf(one) === position);
  if (carAhead === undefined) return null;
  const acquiredSinceLastMove = history
    .eventsOf(car, history.last(car, "moves"))
    .filter(isAcquisition);

  const lastMove = history.last(carAhead, "moves") as CarEvent;
  const sinceItMoved = history.events.filter(({ index }) => index > lastMove.index);
  const prematureSignal = sinceItMoved
    .filter(isSignal)
    .findLast(
      ({ semaphore, releases, index }) =>
        releases?.pid === carAhead &&
        wasHeldAcrossDelay(history.events, releases) &&
        acquiredSinceLastMove.some(
          (acquisition) => acquisition.semaphore === semaphore && acquisition.index > index,
        ),
    );
  if (prematureSignal) {
    const detail = `Car ${prematureSignal.pid} signalled ${nameOf(prematureSignal.semaphore)} at line ${prematureSignal.line} while car ${carAhead} still needed it. That let car ${car} return from its Wait.`;
    const id = prematureSignal.pid === carAhead ? "frees-position-too-early" : "signals-too-often";
    return { id, line: prematureSignal.line, detail };
  }

  const isHeldAhead = ({ semaphore }: Acquisition): boolean =>
    history.unreleasedAcquisitionsOf(semaphore).some(({ pid }) => pid === carAhead);
  const sharedSemaphore = acquiredSinceLastMove.find(isHeldAhead)?.semaphore;
  if (sharedSemaphore) {
    const detail = `Both cars hold ${describeWithInitialValue(sharedSemaphore)}.`;
    return sharedSemaphore.initialValue > 1
      ? { id: "semaphore-admits-several", line: sharedSemaphore.line, detail }
      : null;
  }

  const names = listOf(acquiredSinceLastMove.map(({ semaphore }) => nameOf(semaphore)));
  const since = position === 1 ? "it arrived" : "its last move";
  return {
    id: position === 1 ? "enters-before-there-is-room" : "runs-into-the-car-ahead",
    detail:
      acquiredSinceLastMove.length === 0
        ? `Car ${car} had not called Wait since ${since}.`
        : `Since ${since}, car ${car} had called Wait only on ${names}, which car ${carAhead} does not hold.`,
  };
}
