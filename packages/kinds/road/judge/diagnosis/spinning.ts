/** A car has used up the steps of one instant. */
import { arrivalsIn, scenarioOf } from "../../workload.ts";
import { isRead } from "./acts.ts";
import type { Case, Found } from "./mistakes.ts";

/** No car that gets anywhere reads one value on one line this often in an instant. */
const READS_OF_A_SPIN = 100;

/** The loop is a wait if the car reads one unchanging value again and again, and gets through when it is alone. */
export async function busyWaits(seen: Case): Promise<Found | null> {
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
  const detail = `It reads \`${last.name}\` at line ${last.line} again and again, and always finds ${last.value}.`;
  return { id: "busy-waits", line: last.line, detail };
}
