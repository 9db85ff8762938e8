/**
 * Shrinks a failing workload. If the result is still long, this looks for a repetitive workload
 * that fails in the same way and whose text is shorter. Repetition is printed with a count, so many
 * repeated operations can take little text.
 */
import { MAX_WORKLOAD_OPERATIONS, printWorkload } from "#umix";
import type { Shrinker } from "../explaining/shrink.ts";
import type { TestFailure } from "./failure.ts";
import { times } from "./operations.ts";
import type { Rulebook } from "./rulebook.ts";

/** A workload of at most this many characters fits on one line, and is short enough to show. */
const READABLE_LENGTH = 80;
/** A repetitive workload begins with at most this many operations that are not repeated. */
const MAX_PREFIX_LENGTH = 8;
/** The maximum number of operations in a round, which is the sequence that is repeated. */
const MAX_ROUND_LENGTH = 6;
/**
 * How many starting positions are tried for the repeated round, beginning at the middle of the
 * workload.
 */
const START_INDEXES_TRIED = 8;
/**
 * The maximum number of candidates for each shrinking step in `shrinkFromCandidates`. Each
 * candidate has to be printed to learn its length, which is slow for a long workload.
 */
const MAX_CANDIDATES = 200;

/**
 * Yields workloads that keep the first few of `operations`, and then repeat a short round of them
 * many times. A failure that builds up, such as an index that runs off a queue, needs many
 * operations but no variety.
 */
function* repetitions(operations: readonly unknown[]): Generator<unknown[]> {
  const middle = operations.length >> 1;
  const length = Math.min(4 * operations.length, MAX_WORKLOAD_OPERATIONS - MAX_PREFIX_LENGTH);
  for (const prefixLength of [1, MAX_PREFIX_LENGTH]) {
    for (let period = 1; period <= MAX_ROUND_LENGTH; period++) {
      for (let start = middle; start < middle + START_INDEXES_TRIED; start++) {
        const round = operations.slice(start, start + period);
        const rounds = times(Math.floor(length / period), () => round);
        yield [...operations.slice(0, prefixLength), ...rounds.flat()];
      }
    }
  }
}

function* take<Item>(items: Iterable<Item>, count: number): Generator<Item> {
  let taken = 0;
  for (const item of items) {
    if (taken === count) return;
    taken++;
    yield item;
  }
}

export async function smallestWorkload(
  rulebook: Rulebook,
  shrinker: Shrinker<string, TestFailure>,
  failure: TestFailure,
): Promise<TestFailure> {
  /**
   * Yields the candidates as text. It skips those that are longer than `longest`, and the empty
   * workload, which cannot be replayed.
   */
  function* printed(candidates: Iterable<unknown[]>, longest: number): Generator<string> {
    for (const candidate of candidates) {
      const workload = printWorkload(rulebook.grammar, candidate);
      if (workload !== "" && workload.length <= longest) yield workload;
    }
  }
  const shrunk = await shrinker.shrink(failure, ({ operations }) =>
    printed(rulebook.shrinkCandidates(operations), Infinity),
  );
  if (shrunk.violation.workload.length <= READABLE_LENGTH) return shrunk;

  /**
   * Finds a candidate that fails in the same way and whose text is shorter than that of `shrunk`,
   * and shrinks it with a new budget. Returns null if there is none.
   */
  async function shrinkFromCandidates(candidates: Iterator<string>): Promise<TestFailure | null> {
    const freshShrinker = shrinker.withNewBudget();
    const found = await freshShrinker.search(candidates, Infinity);
    if (found === null || found.violation.workload.length >= shrunk.violation.workload.length)
      return null;
    return freshShrinker.shrink(found, ({ operations, violation }) =>
      printed(
        take(rulebook.shrinkCandidates(operations), MAX_CANDIDATES),
        violation.workload.length,
      ),
    );
  }
  const repeated = await shrinkFromCandidates(
    printed(repetitions(shrunk.operations), 2 * READABLE_LENGTH),
  );
  if (repeated !== null || shrunk.violation.workload.length <= 2 * READABLE_LENGTH)
    return repeated ?? shrunk;
  const others = rulebook.shortWorkloadsLike?.(shrunk.operations);
  return (others && (await shrinkFromCandidates(others))) ?? shrunk;
}
