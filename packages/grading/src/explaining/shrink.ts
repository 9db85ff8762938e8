/** Shrinks a failing test to a smaller test that fails in the same way. */
import type { Session } from "#umix";

/**
 * The maximum number of runs, and of execution steps in all runs together, that shrinking may use.
 * They are counted and not timed, so the result is the same on every machine.
 */
export interface ShrinkingBudget {
  runs: number;
  steps: number;
}

/** The result of running one smaller test. */
export interface Attempt<Failure> {
  failure: Failure | null;
  /**
   * The steps that the run took. It is Infinity if the sandbox skipped the test, which ends the
   * shrinking.
   */
  steps: number;
}

/** What shrinking needs to know about the tests of one kind of assignment. */
export interface ShrinkingStrategy<Test, Failure> {
  budget: ShrinkingBudget;
  /** How many tests are run together, since each batch is a round trip to the sandbox. */
  batchSize: number;
  /** Runs tests that were made from `original`. */
  attempt(session: Session, tests: Test[], original: Failure): Promise<Attempt<Failure>[]>;
  /** Two failures have the same signature if they show the same mistake. */
  signatureOf(failure: Failure): string;
  sizeOf(failure: Failure): number;
  /** Equal tests have the same key, and are tried only once. */
  keyOf(test: Test): string;
}

/**
 * Yields copies of the list, each with one contiguous chunk removed. The chunks start at half the
 * list, and shrink to one item.
 */
export function* chunkRemovals<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let size = Math.ceil(items.length / 2); size >= 1; size = size > 3 ? size >> 1 : size - 1) {
    const stride = size > 3 ? size : 1;
    for (let start = 0; start + size <= items.length; start += stride)
      yield items.toSpliced(start, size);
  }
}

export class Shrinker<Test, Failure> {
  readonly #strategy: ShrinkingStrategy<Test, Failure>;
  readonly #session: Session;
  readonly #original: Failure;
  readonly #signature: string;
  readonly #remainingBudget: ShrinkingBudget;
  readonly #seen = new Set<string>();

  /** A smaller test is accepted only if it fails with the same signature as `original`. */
  constructor(strategy: ShrinkingStrategy<Test, Failure>, session: Session, original: Failure) {
    this.#strategy = strategy;
    this.#session = session;
    this.#original = original;
    this.#signature = strategy.signatureOf(original);
    this.#remainingBudget = { ...strategy.budget };
  }

  /** Returns a shrinker for the same failure, with a budget of its own. */
  withNewBudget(): Shrinker<Test, Failure> {
    return new Shrinker(this.#strategy, this.#session, this.#original);
  }

  /**
   * Repeatedly replaces the failure with a smaller one from `candidatesFor`, until there is none or
   * the size is at most `smallEnough`. `candidatesFor` should yield its smallest tests first.
   */
  async shrink(
    failure: Failure,
    candidatesFor: (failure: Failure) => Iterator<Test>,
    smallEnough: number = 0,
  ): Promise<Failure> {
    for (;;) {
      const size = this.#strategy.sizeOf(failure);
      const smaller = size > smallEnough ? await this.search(candidatesFor(failure), size) : null;
      if (smaller === null) return failure;
      failure = smaller;
    }
  }

  /**
   * Runs the candidates in batches, until a batch has a failure whose size is below `bound`.
   * Returns the smallest of that batch, or null if the candidates or the budget run out.
   */
  async search(candidates: Iterator<Test>, bound: number): Promise<Failure | null> {
    while (this.#remainingBudget.runs > 0 && this.#remainingBudget.steps > 0) {
      const batch = this.#nextBatch(candidates);
      if (batch.length === 0) break;
      const sized = (await this.#failuresIn(batch)).map((failure) => ({
        failure,
        size: this.#strategy.sizeOf(failure),
      }));
      const [best] = sized.sort((one, other) => one.size - other.size);
      if (best && best.size < bound) return best.failure;
    }
    return null;
  }

  async #failuresIn(batch: Test[]): Promise<Failure[]> {
    const attempts = await this.#strategy.attempt(this.#session, batch, this.#original);
    this.#remainingBudget.runs -= batch.length;
    for (const { steps } of attempts) this.#remainingBudget.steps -= steps;
    return attempts.flatMap(({ failure }) =>
      failure !== null && this.#strategy.signatureOf(failure) === this.#signature ? [failure] : [],
    );
  }

  #nextBatch(candidates: Iterator<Test>): Test[] {
    const batch: Test[] = [];
    while (batch.length < this.#strategy.batchSize) {
      const next = candidates.next();
      if (next.done) break;
      const key = this.#strategy.keyOf(next.value);
      if (!this.#seen.has(key)) batch.push(next.value);
      this.#seen.add(key);
    }
    return batch;
  }
}
