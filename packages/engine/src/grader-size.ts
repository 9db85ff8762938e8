import type { Grader } from "#grading";
import { grouped, wordCounts } from "#umix";

/**
 * These limits apply only when a new grader is checked. A stored grader loads whatever its size.
 */
export interface GraderLimits {
  tests: number;
  /**
   * The maximum total number of operations (space-separated words, such as `fork`) in the grader's
   * workloads. `fork*3` counts as three.
   */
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
      `The grader has ${grouped(tests.length)} tests, and the limit is ${grouped(mostTests)}. Remove some, or raise the environment variable UMIX_MAX_GRADER_TESTS.`,
    );
  }
  if (words > mostWords) {
    problems.push(
      `The grader's workloads have ${grouped(words)} words once repeats are expanded, and the limit is ${grouped(mostWords)}. Shorten them, or raise the environment variable UMIX_MAX_GRADER_WORDS.`,
    );
  }
  return problems;
}
