/**
 * The check for a car that exceeded the limit on steps within one instant, that is, without the
 * simulated clock moving.
 */
import { arrivalsIn, scenarioOf } from "../../workload.ts";
import { isRead } from "./acts.ts";
import type { RoadEvidence, Found } from "./mistakes.ts";

/** A car that reads the same value on the same line this often within one instant is spinning. */
const READS_OF_A_SPIN = 100;

/**
 * Recognises busy waiting: the car keeps reading a value that does not change, but crosses the road
 * when it is the only car.
 */
export async function busyWaits(seen: RoadEvidence): Promise<Found | null> {
  const { history, operations, car } = seen;
  const reads = history.accessesIn(history.actsOf(car)).filter(isRead);
  const last = reads.at(-1);
  if (last === undefined) return null;
  const alike = reads.filter(
    ({ at, cell, value, line }) =>
      at === last.at && cell === last.cell && value === last.value && line === last.line,
  );
  if (alike.length < READS_OF_A_SPIN) return null;
  if (!(await seen.passes(scenarioOf(arrivalsIn(operations).slice(car - 1, car))))) return null;
  const detail = `Car ${car} reads \`${last.name}\` at line ${last.line} again and again, and always finds ${last.value}.`;
  return { id: "busy-waits", line: last.line, detail };
}
