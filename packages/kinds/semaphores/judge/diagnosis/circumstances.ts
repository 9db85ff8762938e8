/**
 * Checks for semaphores that fail in only one circumstance, such as a full queue or a high id. Each
 * mistake is confirmed by probes: extra workloads that pass without the circumstance, or fail with
 * it. In a workload, `wait:S@P` is a Wait on semaphore S by process P, `settle` runs all woken
 * processes, and `*N` repeats.
 */
import { times } from "#grading";
import { MAXPROCS, findStrayIndexRemark } from "#umix";
import { MAXSEMS } from "../../kind.ts";
import type { Operation } from "../../workload.ts";
import { countOf, withSemaphoreReplaced, semaphoresIn } from "./calls.ts";
import type { SemaphoresCheck } from "./mistakes.ts";

/**
 * A queue is reported as too short only if it holds at least this many waiters. With fewer, a bug
 * in the queue's code is more likely.
 */
const MIN_CAPACITY_TO_REPORT = 4;
/**
 * This many rounds of one Wait and one Signal overrun a queue whose index never wraps, even one as
 * large as 1,000 entries.
 */
const ROUNDS_TO_OVERRUN_QUEUE = 1100;

function fillAndDrain(waiters: number): string {
  const waits = times(waiters, (index) => `wait:0@${index + 2}`);
  return `${waits.join(" ")} (signal:0@1 settle)*${waiters}`;
}

export const overrunsQueue: SemaphoresCheck = async (evidence) => {
  const line = findStrayIndexRemark(evidence.run)?.position?.line;
  if (line === undefined || countOf("wait", evidence.operations) < MAXPROCS) return null;
  const strayIndexLineAfter = async (rounds: number): Promise<number | undefined> => {
    const { run } = await evidence.probe(`(wait:0@2 signal:0@1)*${rounds}`);
    return run ? findStrayIndexRemark(run)?.position?.line : undefined;
  };
  if ((await strayIndexLineAfter(2)) !== undefined) return null;
  if ((await strayIndexLineAfter(ROUNDS_TO_OVERRUN_QUEUE)) !== line) return null;
  const detail =
    "The index goes past the end of its array even if only one process waits at a time.";
  return { id: "index-never-wraps", detail, line };
};

export const hasTooShortQueue: SemaphoresCheck = async (evidence) => {
  const maxWaiters = Math.min(countOf("wait", evidence.operations), MAXPROCS - 1);
  let capacity = 0;
  while (capacity < maxWaiters && (await evidence.passes(fillAndDrain(capacity + 1)))) capacity++;
  if (capacity === maxWaiters || capacity < MIN_CAPACITY_TO_REPORT) return null;
  // Filling and draining the queue twice must work. If it does not, the failure depends on the
  // total number of Waits so far, and the queue's size is not the problem.
  if (!(await evidence.passes(`${fillAndDrain(capacity)} ${fillAndDrain(capacity)}`))) return null;
  const detail = `Up to ${capacity} processes can wait at once, but ${capacity + 1} cannot.`;
  return { id: "queue-too-short", detail };
};

export const failsForHighIds: SemaphoresCheck = async (evidence) => {
  const { operations } = evidence;
  const [semaphore, ...others] = semaphoresIn(operations);
  if (semaphore === undefined || others.length > 0 || semaphore < MAXPROCS - 1) return null;
  const withSemaphore = (other: number): Operation[] =>
    withSemaphoreReplaced(operations, semaphore, other);
  if (
    !(await evidence.passes(withSemaphore(0), withSemaphore(1), withSemaphore(2))) ||
    (await evidence.passes(withSemaphore(MAXSEMS - 1)))
  )
    return null;
  const detail = "The same calls work on semaphores 0, 1 and 2.";
  return { id: "small-table", detail };
};

export const mixesUpSemaphores: SemaphoresCheck = async (evidence) => {
  const { operations } = evidence;
  const semaphores = semaphoresIn(operations);
  if (semaphores.length < 2) return null;
  const operationsPerSemaphore = semaphores.map((semaphore) =>
    operations.filter((one) => !("semaphore" in one) || one.semaphore === semaphore),
  );
  if (!(await evidence.passes(...operationsPerSemaphore))) return null;
  const detail =
    "The calls on each semaphore work if the calls on the other semaphores are left out.";
  return { id: "mixes-up-semaphores", detail };
};

export const failsWhenWokenProcessIsDelayed: SemaphoresCheck = async (evidence) => {
  const withWokenRunImmediately = evidence.operations.flatMap((one): Operation[] => [
    one,
    { kind: "settle" },
  ]);
  const heavyWorkload = times(3, () => fillAndDrain(MAXPROCS - 1)).join(" signal:0*2 wait:0*2 ");
  if (!(await evidence.passes(withWokenRunImmediately, heavyWorkload))) return null;
  return { id: "overtaken", detail: "The same calls work if each woken process runs immediately." };
};
