import { times, type Rulebook } from "#grading";
import type { Random } from "#umix";
import { LOCALS_BYTES, MAXTHREADS } from "../kind.ts";
import { ThreadTable } from "../system/thread-table.ts";

const DEEP = `locals:${LOCALS_BYTES}`;
const BAD_IDS = [-1, MAXTHREADS, 2 ** 31 - 1, -(2 ** 31)];

/** How likely each call is: c creates, y yields, s scheds, x exits, r returns, and b yields to a bad id. */
const MIXES = ["cyyyssxr", "ccyyyssxr", "cccccyyyssxr", "ccyyyyyyyysxb"];

/** It follows the threads as the package should, so that the last one does not exit too soon. */
function randomCalls(random: Random, mix: string, length: number): string {
  const table = new ThreadTable({ isMain: true });
  const words = times(length, () => {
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
    const word = letter === "r" && !table.get(table.running)?.isMain ? "return" : "exit";
    table.exit();
    return word;
  });
  return words.join(" ");
}

const ids = (random: Random): number[] => random.shuffled(times(MAXTHREADS, (id) => id));

export const GENERATORS: Rulebook["generators"] = {
  /** Each id in turn leaves a full table, twice over, and the next thread gets it back. */
  "every-id-reused": (random) => [
    [
      "create*10",
      ...[...ids(random), ...ids(random)].map(
        (id) => `yield:${id} exit create*2 yield:${id} exit create sched*10`,
      ),
    ].join(" "),
  ],

  /** From each place in the queue, with the order of the rest checked afterwards. */
  "every-yield": (random) =>
    times(MAXTHREADS - 1, (count) =>
      [`create*${count + 1}`, ...ids(random).map((id) => `yield:${id} sched*${count + 2}`)].join(
        " ",
      ),
    ),

  /** Each id is the only thread for a while. */
  "lone-thread": (random) => [
    times(
      2 * MAXTHREADS,
      (count) => `sched*${random.between(1, 3)} yield:${count % MAXTHREADS} create exit`,
    ).join(" "),
  ],

  "random-calls": (random) =>
    times(40, (index) => randomCalls(random, MIXES[index % MIXES.length] ?? "", 300)),

  "deep-stacks": (random) =>
    times(40, (index) => `${DEEP} ${randomCalls(random, MIXES[index % MIXES.length] ?? "", 300)}`),

  "long-run": (random) => MIXES.slice(1, 3).map((mix) => randomCalls(random, mix, 15_000)),
};
