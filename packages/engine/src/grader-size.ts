import type { Grader } from "#grading";
import { formatWithCommas, wordCounts } from "#umix";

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
  const { tests: maxTests = DEFAULT_LIMITS.tests, words: maxWords = DEFAULT_LIMITS.words } = limits;
  const words = tests
    .flatMap(({ source }) => ("workloads" in source ? source.workloads : []))
    .flatMap((workload) => [...wordCounts(workload).values()])
    .reduce((sum, count) => sum + count, 0);
  const problems: string[] = [];
  if (tests.length > maxTests) {
    problems.push(
      `The grader has ${formatWithCommas(tests.length)} tests, and the limit is ${formatWithCommas(maxTests)}. Remove some, or raise the environment variable UMIX_MAX_GRADER_TESTS.`,
    );
  }
  if (words > maxWords) {
    problems.push(
      `The grader's workloads have ${formatWithCommas(words)} words once repeats are expanded, and the limit is ${formatWithCommas(maxWords)}. Shorten them, or raise the environment variable UMIX_MAX_GRADER_WORDS.`,
    );
  }
  return problems;
}
