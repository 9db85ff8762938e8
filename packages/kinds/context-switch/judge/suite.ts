/**
 * Prepares a grader's tests for one seed. The scripts (lists of system calls) and their expected
 * runs are the same for every kernel.
 */
import { describeHalt, type Run, type RunOutcome, type Runner, type SourceFile } from "#umix";
import { GraderError, type Rubric, type TestDefinition } from "#grading";
import { replayOf } from "./comparing/replay.ts";
import {
  runWithBuiltinSwitch,
  scriptTest,
  type SwitchTest,
  type NamedTest,
} from "./comparing/comparison.ts";
import {
  generateWithEndurance,
  generatorSchema,
  type GeneratorSpec,
} from "./generators/generate.ts";

export interface SuiteTest extends NamedTest {
  visibility: TestDefinition["visibility"];
  /**
   * A random walk is a generated script of random system calls. If this test is a short walk that
   * is run in place of a full-length one, this is the full-length one. See generators/endurance.ts.
   */
  longWalk?: SwitchTest;
  /**
   * Returns the very long endurance tests, which are built on first use. They are run only if, in
   * this test, the kernel's state differed before and after a repeatable sequence of calls.
   */
  endurance?: () => SwitchTest[];
}

/**
 * Returns a test program's run under Umix's built-in context switch, or the reasons why it cannot
 * be used as a test.
 */
function usableRun({ name }: SourceFile, outcome: RunOutcome | undefined): Run | string[] {
  if (outcome?.status === "rejected") {
    return outcome.errors.map(({ position, message }) =>
      position ? `${name}:${position.line}:${position.column}: ${message}` : `${name}: ${message}`,
    );
  }
  if (outcome?.status !== "ran")
    return [`${name} was not run, since an earlier program used up the time or the memory.`];
  if (outcome.halt.cause !== "normal") {
    return [
      `${name} cannot be a test, because it ends abnormally even with Umix's built-in context switch: ${describeHalt(outcome.halt)}`,
    ];
  }
  if (outcome.usage.calls === 0) {
    return [`${name} never enters the kernel, so it cannot earn points.`];
  }
  return outcome;
}

async function expectedRuns(runner: Runner, rubric: Rubric): Promise<Map<SourceFile, Run>> {
  const files = rubric.tests.flatMap(({ source }) => ("file" in source ? source.file : []));
  const outcomes = await runWithBuiltinSwitch(runner, files);
  const runs = new Map<SourceFile, Run>();
  const problems: string[] = [];
  files.forEach((file, index) => {
    const run = usableRun(file, outcomes[index]);
    if (Array.isArray(run)) problems.push(...run);
    else runs.set(file, run);
  });
  if (problems.length > 0) throw new GraderError(problems);
  return runs;
}

function generatedTest(
  { name, visibility }: TestDefinition,
  generator: GeneratorSpec,
  seed: string,
): SuiteTest {
  const { script, endurance } = generateWithEndurance(generator, `${seed}\n${name}`);
  if (endurance === undefined) return { ...scriptTest(script), name, visibility };
  let long: SwitchTest[] | undefined;
  return {
    ...scriptTest(endurance.screening, { compareStateAfter: endurance.compareStateAfter }),
    longWalk: scriptTest(script, { measureStatics: true }),
    name,
    visibility,
    endurance: () => (long ??= endurance.scripts().map((one) => scriptTest(one))),
  };
}

export async function prepareTests(
  runner: Runner,
  rubric: Rubric,
  seed: string,
): Promise<SuiteTest[]> {
  const runs = await expectedRuns(runner, rubric);
  const tests = rubric.tests.map((definition): SuiteTest => {
    const { source, name, visibility } = definition;
    if ("generator" in source)
      return generatedTest(definition, generatorSchema.parse(source.generator), seed);
    const expected = "file" in source ? runs.get(source.file) : undefined;
    if (expected === undefined) throw new Error(`${name} has no expected run`);
    return { ...replayOf(expected), name, visibility };
  });
  // The size of the kernel's static data is measured only in the longest test. Measuring is slow,
  // and only a long run can show growth.
  const longest = tests.reduce((a, b) => (switchCountOf(b) > switchCountOf(a) ? b : a));
  longest.options = { ...longest.options, measureStatics: true };
  return tests;
}

export function switchCountOf(test: SuiteTest): number {
  return (test.longWalk ?? test).expected.usage.calls;
}
