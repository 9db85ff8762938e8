import type { Grader } from "#grading";
import { grouped, wordCounts } from "#umix";

/**
 * These limits apply only when a new grader is checked. A stored grader loads whatever its size.
 */
export interface GraderLimits {
  tests: number;
  /** The most words in all of the manifest's workloads together. `fork*3` counts as three. */
  words: number;
}

const DEFAULT_LIMITS: GraderLimits = { tests: 500, words: 2_000_000 };

/**
 * Returns a message for each limit that the grader exceeds. This runs no test and expands no
 * repeat, so it is quick even for a huge grader.
 */
export function problemsWithSize({ tests }: Grader, limits: Partial<GraderLimits> = {}): string[] {
  const { tests: mostTests = DEFAULT_LIMITS.tests, words: mostWords = DEFAULT_LIMITS.words } =
    limits;
  const words = tests
    .flatMap(({ source }) => ("workloads" in source ? source.workloads : []))
    .flatMap((workload) => [...wordCounts(workload).values()])
    .reduce((sum, count) => sum + count, 0);
  const problems: string[] = [];
  if (tests.length > mostTests) {
    problems.push(
      `The grader has ${grouped(tests.length)} tests, and the limit is ${grouped(mostTests)} (UMIX_MAX_GRADER_TESTS).`,
    );
  }
  if (words > mostWords) {
    problems.push(
      `The grader's workloads have ${grouped(words)} words in all, and the limit is ${grouped(mostWords)} (UMIX_MAX_GRADER_WORDS).`,
    );
  }
  return problems;
}
