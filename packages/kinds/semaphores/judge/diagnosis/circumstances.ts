/**
 * Checks for semaphores that fail in only one circumstance, such as a full queue or a high id. Each
 * mistake is confirmed by a probe, which is a short extra workload that avoids the circumstance and
 * passes.
 */
import { times } from "#grading";
import { MAXPROCS, strayIndexIn } from "#umix";
import { MAXSEMS } from "../../kind.ts";
import type { Operation } from "../../workload.ts";
import { countOf, moved, semaphoresIn } from "./calls.ts";
import type { SemaphoresCheck } from "./mistakes.ts";

/**
 * A queue is reported as too short only if it holds at least this many waiters. With fewer, a bug
 * in the queue's code is more likely.
 */
const SMALLEST_CREDIBLE_QUEUE = 4;
/** This many rounds overrun a queue whose index never wraps, even one as large as 1,000 entries. */
const ROUNDS_OF_LONG_USE = 1100;

function fillAndDrain(waiters: number): string {
  const waits = times(waiters, (index) => `wait:0@${index + 2}`);
  return `${waits.join(" ")} (signal:0@1 settle)*${waiters}`;
}

export const runsOffItsQueue: SemaphoresCheck = async (seen) => {
  const line = strayIndexIn(seen.run)?.position?.line;
  if (line === undefined || countOf("wait", seen.operations) < MAXPROCS) return null;
  const strayAfter = async (rounds: number): Promise<number | undefined> => {
    const { run } = await seen.probe(`(wait:0@2 signal:0@1)*${rounds}`);
    return run ? strayIndexIn(run)?.position?.line : undefined;
  };
  if ((await strayAfter(2)) !== undefined) return null;
  if ((await strayAfter(ROUNDS_OF_LONG_USE)) !== line) return null;
  const detail =
    "The index goes past the end of its array even if only one process waits at a time.";
  return { id: "index-never-wraps", detail, line };
};

export const holdsTooFew: SemaphoresCheck = async (seen) => {
  const most = Math.min(countOf("wait", seen.operations), MAXPROCS - 1);
  let room = 0;
  while (room < most && (await seen.passes(fillAndDrain(room + 1)))) room++;
  if (room === most || room < SMALLEST_CREDIBLE_QUEUE) return null;
  // Filling and draining the queue twice must work. If it does not, the kernel fails after a number
  // of Waits in all, and the queue's size is not the problem.
  if (!(await seen.passes(`${fillAndDrain(room)} ${fillAndDrain(room)}`))) return null;
  const detail = `Up to ${room} processes can wait at once, but ${room + 1} cannot.`;
  return { id: "queue-too-short", detail };
};

export const coversFewSemaphores: SemaphoresCheck = async (seen) => {
  const { operations } = seen;
  const [semaphore, ...others] = semaphoresIn(operations);
  if (semaphore === undefined || others.length > 0 || semaphore < MAXPROCS - 1) return null;
  const on = (other: number): Operation[] => moved(operations, semaphore, other);
  if (!(await seen.passes(on(0), on(1), on(2))) || (await seen.passes(on(MAXSEMS - 1))))
    return null;
  const detail = "The same calls work on semaphores 0, 1 and 2.";
  return { id: "small-table", detail };
};

export const sharesData: SemaphoresCheck = async (seen) => {
  const { operations } = seen;
  const semaphores = semaphoresIn(operations);
  if (semaphores.length < 2) return null;
  const apart = semaphores.map((semaphore) =>
    operations.filter((one) => !("semaphore" in one) || one.semaphore === semaphore),
  );
  if (!(await seen.passes(...apart))) return null;
  const detail =
    "The calls on each semaphore work if the calls on the other semaphores are left out.";
  return { id: "mixes-up-semaphores", detail };
};

export const isOvertaken: SemaphoresCheck = async (seen) => {
  const settled = seen.operations.flatMap((one): Operation[] => [one, { kind: "settle" }]);
  const busyUse = times(3, () => fillAndDrain(MAXPROCS - 1)).join(" signal:0*2 wait:0*2 ");
  if (!(await seen.passes(settled, busyUse))) return null;
  return { id: "overtaken", detail: "The same calls work if each woken process runs at once." };
};
