/**
 * Generates workloads for semaphores (see ../workload.ts). `wait:S@P` is a Wait on semaphore S by
 * process P, `run@P` resumes one woken process, `settle` resumes them all, and `*N` repeats.
 */
import { times, type Rulebook } from "#grading";
import { MAXPROCS, type Random } from "#umix";
import { MAXSEMS } from "../kind.ts";
import { MAX_WAITERS } from "../workload.ts";

/**
 * Returns calls in which `waiters` processes block on a semaphore, and are then woken one by one.
 */
function fillAndDrain(random: Random, semaphore: number, waiters: number): string {
  const [signaller, ...others] = random.shuffled(times(MAXPROCS, (index) => index + 1));
  const waits = others.slice(0, waiters).map((pid) => `wait:${semaphore}@${pid}`);
  return `${waits.join(" ")} (signal:${semaphore}@${signaller} settle)*${waiters}`;
}

/**
 * Returns a random workload. With `isPreempted`, other processes may make calls between a process's
 * wake-up and its next run.
 */
function randomCalls(random: Random, isPreempted: boolean): string {
  const processes = random.between(2, MAXPROCS);
  const semaphoreCount = random.between(1, 4);
  const first = random.below(4) === 0 ? random.below(MAXSEMS - semaphoreCount + 1) : 0;
  const waitChanceOutOfTen = random.between(4, 7);
  const creations = times(
    first + semaphoreCount,
    () => `seminit:${random.below(2) * random.below(6)}`,
  );
  const calls = times(random.between(20, 120), () => {
    const semaphore = first + random.below(semaphoreCount);
    const pid = random.between(1, processes);
    const call = `${random.below(10) < waitChanceOutOfTen ? "wait" : "signal"}:${semaphore}@${pid}`;
    if (!isPreempted || random.below(12) === 0) return `${call} settle`;
    return random.below(3) === 0 ? `${call} run@${random.between(1, processes)}` : call;
  });
  return [...creations, ...calls].join(" ");
}

export const GENERATORS: Rulebook["generators"] = {
  /**
   * First, each semaphore in turn gets a full queue. Then three neighbouring semaphores at a time
   * have waiters at once.
   */
  "every-semaphore": (random) => [
    `seminit:0*${MAXSEMS} ${times(MAXSEMS, (semaphore) => fillAndDrain(random, semaphore, MAX_WAITERS)).join(" ")}`,
    times(MAXSEMS - 2, (first) => {
      const callFromEveryWaiter = (action: string): string =>
        times(MAX_WAITERS, (index) => `${action}:${first + (index % 3)}@${index + 1}`).join(" ");
      return `${callFromEveryWaiter("wait")} ${callFromEveryWaiter("signal")} settle`;
    }).join(" "),
  ],

  /**
   * One queue fills and drains over a thousand times. The next two semaphores in the table are then
   * tested, in case the kernel wrote past the end of the queue's array.
   */
  "long-use": (random) => [
    [
      "seminit:0*3",
      ...times(1200, (round) => fillAndDrain(random, 0, 1 + (round % MAX_WAITERS))),
      "signal:1*1000 wait:1*1000",
      ...[1, 2].map((semaphore) => fillAndDrain(random, semaphore, MAX_WAITERS)),
    ].join(" "),
    // In this workload the queue never becomes empty, so a kernel cannot rely on resetting its
    // indexes.
    `wait:0@2 wait:0@3 ${times(1500, () => `wait:0@${random.between(2, MAXPROCS)} signal:0 settle`).join(" ")}`,
  ],

  "random-calls": (random) => times(100, () => randomCalls(random, false)),

  "preempted-calls": (random) => times(100, () => randomCalls(random, true)),
};

export const PRACTICE_GENERATORS: Rulebook["practiceGenerators"] = {
  "full-table": (random) => [`seminit:${random.below(5)}*${MAXSEMS + random.between(1, 5)}`],
};
