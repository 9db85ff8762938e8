import type { Grader, Suite } from "#grading";
import type { Runner } from "#umix";

/**
 * Caches each grader's prepared tests, which take longer to prepare than to run. Only the suite for
 * the latest seed is kept, because a course has one seed.
 */
export class SuiteCache {
  readonly #runner: Runner;
  readonly #latest = new WeakMap<Grader, { seed: string; suite: Promise<Suite> }>();

  constructor(runner: Runner) {
    this.#runner = runner;
  }

  get(grader: Grader, seed: string): Promise<Suite> {
    const cached = this.#latest.get(grader);
    if (cached?.seed === seed) return cached.suite;
    const suite = grader.judge.prepare(this.#runner, grader, seed);
    this.#latest.set(grader, { seed, suite });
    // A failed preparation is not cached. The sandbox may have been at fault, so the next grading
    // tries again.
    suite.catch(() => this.#latest.delete(grader));
    return suite;
  }
}
