import { times, type Rulebook } from "#grading";
import type { Random } from "#umix";
import { LOCALS_BYTES, MAXTHREADS } from "../kind.ts";
import { ThreadTable } from "../system/thread-table.ts";

/** The workload operation that gives each thread LOCALS_BYTES of local variables. */
const LARGE_LOCALS_OPERATION = `locals:${LOCALS_BYTES}`;
const BAD_IDS = [-1, MAXTHREADS, 2 ** 31 - 1, -(2 ** 31)];

/**
 * Each call is picked as a random letter of one of these strings: c is create, y yield, s sched, x
 * exit, r return, and b a yield to a bad id.
 */
const CALL_MIXES = ["cyyyssxr", "ccyyyssxr", "cccccyyyssxr", "ccyyyyyyyysxb"];

/**
 * Returns a random workload. It tracks the threads as a correct thread package would, so that the
 * only remaining thread never exits before the end of the workload.
 */
function randomCalls(random: Random, mix: string, length: number): string {
  const table = new ThreadTable({ isMain: true });
  const operations = times(length, () => {
    const letter = random.pick([...mix]);
    if (letter === "c") {
      table.create(() => ({ isMain: false }));
      return "create";
    }
    if (letter === "b") return `yield:${random.pick(BAD_IDS)}`;
    if (letter === "y") {
      const id = random.below(MAXTHREADS);
      if (table.get(id)) table.yieldTo(id);
      return `yield:${id}`;
    }
    if (letter === "s" || table.queue.length === 0) {
      table.sched();
      return "sched";
    }
    const operation = letter === "r" && !table.get(table.running)?.isMain ? "return" : "exit";
    table.exit();
    return operation;
  });
  return operations.join(" ");
}

const callMixAt = (index: number): string => CALL_MIXES[index % CALL_MIXES.length] as string;

const shuffledIds = (random: Random): number[] => random.shuffled(times(MAXTHREADS, (id) => id));

export const GENERATORS: Rulebook["generators"] = {
  /**
   * With the thread table full, each thread in turn exits and a new thread reuses its id. This is
   * done in two rounds over all ids.
   */
  "every-id-reused": (random) => [
    [
      "create*10",
      ...[...shuffledIds(random), ...shuffledIds(random)].map(
        (id) => `yield:${id} exit create*2 yield:${id} exit create sched*10`,
      ),
    ].join(" "),
  ],

  /**
   * For each length of the queue, this yields to every id. The scheds after each yield check the
   * order of the queue.
   */
  "every-yield": (random) =>
    times(MAXTHREADS - 1, (count) =>
      [
        `create*${count + 1}`,
        ...shuffledIds(random).map((id) => `yield:${id} sched*${count + 2}`),
      ].join(" "),
    ),

  /**
   * Each id in turn belongs to the only live thread, which then calls sched and yields to itself.
   */
  "lone-thread": (random) => [
    times(
      2 * MAXTHREADS,
      (count) => `sched*${random.between(1, 3)} yield:${count % MAXTHREADS} create exit`,
    ).join(" "),
  ],

  "random-calls": (random) => times(40, (index) => randomCalls(random, callMixAt(index), 300)),

  "deep-stacks": (random) =>
    times(40, (index) => `${LARGE_LOCALS_OPERATION} ${randomCalls(random, callMixAt(index), 300)}`),

  "long-run": (random) => CALL_MIXES.slice(1, 3).map((mix) => randomCalls(random, mix, 15_000)),
};
