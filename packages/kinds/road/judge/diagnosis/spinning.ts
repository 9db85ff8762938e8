/**
 * The check for a car that exceeded the limit on steps within one instant, that is, without the
 * simulated clock moving.
 */
import { arrivalsIn, scenarioOf } from "../../workload.ts";
import { isRead } from "./events.ts";
import type { RoadEvidence, RecognisedMistake } from "./mistakes.ts";

/** A car that reads the same value on the same line this often within one instant is spinning. */
const MIN_READS_TO_COUNT_AS_SPINNING = 100;

/**
 * Recognises busy waiting: the car keeps reading a value that does not change, but crosses the road
 * when it is the only car.
 */
export async function checkBusyWaiting(evidence: RoadEvidence): Promise<RecognisedMistake | null> {
  const { history, operations, car } = evidence;
  const reads = history.accessesIn(history.eventsOf(car)).filter(isRead);
  const last = reads.at(-1);
  if (last === undefined) return null;
  const identicalReads = reads.filter(
    ({ at, cell, value, line }) =>
      at === last.at && cell === last.cell && value === last.value && line === last.line,
  );
  if (identicalReads.length < MIN_READS_TO_COUNT_AS_SPINNING) return null;
  if (!(await evidence.passes(scenarioOf(arrivalsIn(operations).slice(car - 1, car))))) return null;
  const detail = `Car ${car} reads \`${last.name}\` at line ${last.line} again and again, and always finds ${last.value}.`;
  return { id: "busy-waits", line: last.line, detail };
}
