/** Runs tests in a session, and says how each went. */
import type { Difference } from "#protocol";
import { isBackstop, isLimit } from "#umix";
import type { Diagnostic, Program, Run, RunOptions, Session, Violation } from "#umix";
import type { Outcome } from "../judge.ts";
import { safeLine } from "../text.ts";

export interface Test {
  name: string;
  program: Program;
  options: RunOptions;
}

export interface RuleOutcome extends Outcome {
  test: Test;
  violation: Violation | null;
  /** Of a program that does not compile. */
  errors: Diagnostic[];
}

/** Measuring walks all the data, which would be slow in a test of many short workloads. */
const MOST_WORKLOADS_MEASURED = 3;

export function workloadTest(
  name: string,
  workloads: readonly string[],
  options: RunOptions,
): Test {
  const measureStatics = workloads.length <= MOST_WORKLOADS_MEASURED;
  return {
    name,
    program: { kind: "script", script: workloads.join("\n") },
    options: { measureStatics, ...options },
  };
}

/** A run that was stopped from outside could not say how far it had come. */
function violationIn({ violation, halt }: Run, { program }: Test): Violation | null {
  if (!isBackstop(halt) || program.kind === "file") return violation;
  const actual = `the system halts: ${halt.message}`;
  return {
    rule: "halts",
    expected: "the run goes on",
    actual,
    line: null,
    at: 0,
    workload: "",
    facts: {},
  };
}

export function differenceOf(
  { rule, at, expected, actual, line }: Violation,
  { halt }: Run,
): Difference {
  const kind = isLimit(halt) ? "limit" : rule === "halts" ? "panic" : "wrong-process";
  return {
    kind,
    rule,
    at,
    leadUp: [],
    expected: safeLine(expected),
    actual: safeLine(actual),
    line,
  };
}

export function skip(test: Test): RuleOutcome {
  return {
    name: test.name,
    test,
    status: "skipped",
    difference: null,
    share: 0,
    run: null,
    violation: null,
    errors: [],
  };
}

/** In one batch, since each costs a round trip to the sandbox. */
export async function runTests(session: Session, tests: readonly Test[]): Promise<RuleOutcome[]> {
  if (tests.length === 0) return [];
  const runs = await session.run(tests.map(({ program, options }) => ({ program, ...options })));
  return tests.map((test, index): RuleOutcome => {
    const run = runs[index];
    if (run?.status !== "ran")
      return { ...skip(test), errors: run?.status === "rejected" ? run.errors : [] };
    const violation = violationIn(run, test);
    if (violation === null) return { ...skip(test), run, status: "passed", share: 1 };
    return {
      ...skip(test),
      run,
      status: "failed",
      violation,
      difference: differenceOf(violation, run),
    };
  });
}
