/**
 * Reports which of the cases in situations.ts, and which switches from one pid to another, a
 * grader's tests cover. `umix grader check` prints the result.
 */
import { MAXPROCS, formatWithCommas, type Trace } from "#umix";
import type { Coverage, Situation } from "#grading";
import { switchesOf, type Switch } from "./comparing/switches.ts";
import { situationsOf } from "./situations.ts";

interface CoverageDetails {
  situations: Situation[];
  /**
   * Counts the ordered pairs of pids (from, to). A switch counts only if it resumes `to`, because
   * only then is there a result of Yield to check.
   */
  yieldPairs: { reached: number; possible: number };
  exitPairs: { reached: number; possible: number };
  switches: number;
  /** The largest number of switches in one run. */
  longestRun: number;
}

export function coverageOf(traces: readonly Trace[]): Coverage {
  const details = coverageDetailsOf(traces);
  const { situations, yieldPairs, exitPairs, switches, longestRun } = details;
  const lines = [
    ...situations.map(
      ({ description, reached }) => `${reached ? "reached" : "MISSING"}  ${description}`,
    ),
    `${yieldPairs.reached} of ${yieldPairs.possible} (from, to) pairs of pids are covered for a switch caused by Yield`,
    `${exitPairs.reached} of ${exitPairs.possible} (from, to) pairs of pids are covered for a switch caused by Exit`,
    `${formatWithCommas(switches)} switches, ${formatWithCommas(longestRun)} of them in the longest run`,
  ];
  return { lines, gaps: gapsIn(details), details };
}

function coverageDetailsOf(traces: readonly Trace[]): CoverageDetails {
  const runs = traces.map((trace) => switchesOf(trace));
  const switches = runs.flat();
  const pairs = (by: Switch["by"]): number =>
    new Set(
      switches
        .filter((made) => made.by === by && made.suspension !== null)
        .map(({ from, to }) => `${from} ${to}`),
    ).size;
  return {
    situations: situationsOf(traces),
    yieldPairs: { reached: pairs("yield"), possible: MAXPROCS * MAXPROCS },
    exitPairs: { reached: pairs("exit"), possible: MAXPROCS * (MAXPROCS - 1) },
    switches: switches.length,
    longestRun: Math.max(...runs.map((run) => run.length)),
  };
}

function gapsIn({ situations, yieldPairs, exitPairs }: CoverageDetails): string[] {
  const gaps = situations
    .filter(({ reached }) => !reached)
    .map(({ description }) => `No test reaches ${description}.`);
  for (const [by, { reached, possible }] of Object.entries({
    yield: yieldPairs,
    exit: exitPairs,
  })) {
    if (reached < possible)
      gaps.push(
        `The tests cover only ${reached} of the ${possible} (from, to) pairs of pids for a switch caused by ${by === "exit" ? "Exit" : "Yield"}.`,
      );
  }
  return gaps;
}
