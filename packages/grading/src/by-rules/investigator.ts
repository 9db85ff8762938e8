/**
 * Explains test failures for the kinds of assignment whose runs are checked against rules. It uses
 * the kind's Rulebook (see rulebook.ts).
 */
import { STRAY_INDEX, wasKilledBySandbox, linesOf, parseWorkload, printWorkload } from "#umix";
import type { Run, Session } from "#umix";
import type { Examined, FailingProgram, Investigator } from "../explaining/explain.ts";
import type { FileUnderTest } from "../judge.ts";
import { estimatedCallSteps } from "../run-cost.ts";
import { commonMistakeOf } from "./common-mistakes.ts";
import { distinctMistakes } from "./distinct-mistakes.ts";
import { proberOf, testWithOptionsOf } from "./evidence.ts";
import { failureOf, failuresIn, representatives, type TestFailure } from "./failure.ts";
import { buildDiagnosis, type MergeableDiagnosis } from "./build-diagnosis.ts";
import { chartsOf } from "./workload-tools.ts";
import type { Recognition, Rulebook } from "./rulebook.ts";
import { differenceOf, runTests, type RuleOutcome } from "./run-tests.ts";
import { smallestWorkload } from "./smallest-workload.ts";

/**
 * The maximum number of kernel events that are kept when a failure is run again to be explained.
 */
const MAX_KERNEL_EVENTS = 5000;
/** The default time that a chart covers before the violation, in the run's unit of time. */
const CHART_LENGTH = 30;
const WORKLOAD_FILE = "smallest-failure.workload";
/**
 * A failing program with more lines than this is shown as its workload, which abbreviates repeats.
 */
const MAX_EXCERPT_LINES = 24;

const chartLengthOf = ({ chartLength = CHART_LENGTH }: Rulebook): number => chartLength;

const chartStartOf = (rulebook: Rulebook, { violation }: TestFailure): number =>
  Math.max(0, violation.at - chartLengthOf(rulebook));

function costOf({ shrinkCostOfEndlessCall = 0 }: Rulebook, { usage, halt }: Run): number {
  const unfinished = halt.cause === "switch-step-limit" ? shrinkCostOfEndlessCall : 0;
  return estimatedCallSteps(usage) + unfinished;
}

/**
 * Returns whether the sandbox killed the run for exceeding the limit on CPU time or memory, or the
 * run never finished setting up. Such a run is slow to repeat, and repeating it shows nothing new.
 */
const isSlowToRepeat = ({ run: { halt } }: TestFailure): boolean =>
  wasKilledBySandbox(halt) || halt.cause === "load-step-limit";

/** Returns a workload that replays the failure, or "" if the test is a student's own program. */
function workloadOf(
  { grammar }: Rulebook,
  { test: { program }, violation, run }: TestFailure,
): string {
  if (violation.workload !== "" || program.kind === "file") return violation.workload;
  // A run that the sandbox killed does not report how far it came, so the whole test is replayed.
  if (wasKilledBySandbox(run.halt)) return String(program.script);
  // The rule was broken during set-up, before any operation of the workload ran, so the first
  // operation is enough to replay the failure.
  const [first = ""] = linesOf(String(program.script));
  return printWorkload(grammar, parseWorkload(grammar, first).slice(0, 1));
}

/**
 * Runs the failure again, and records its kernel events from the time `from` on. The setting
 * `onlyEvents` keeps only the notable events, and leaves out the routine ones, such as which
 * process runs at each tick.
 */
async function rerunWithEvents(
  rulebook: Rulebook,
  session: Session,
  failure: TestFailure,
  { from, onlyEvents }: { from: number; onlyEvents: boolean },
): Promise<TestFailure> {
  if (isSlowToRepeat(failure)) return failure;
  const { test } = failure;
  const options = {
    kernelEvents: MAX_KERNEL_EVENTS,
    kernelEventsFrom: from,
    settings: { ...test.options.settings, onlyEvents },
  };
  const again =
    test.program.kind === "file"
      ? { ...test, options: { ...test.options, ...options } }
      : testWithOptionsOf(test, workloadOf(rulebook, failure), options);
  const [outcome] = await runTests(session, [again]);
  return (outcome && failureOf(rulebook, outcome)) ?? failure;
}

async function recogniseMistake(
  rulebook: Rulebook,
  { session, source, facts }: FileUnderTest,
  smallest: TestFailure,
): Promise<Recognition> {
  const { violation, run, test } = smallest;
  const common = commonMistakeOf(violation, run.halt);
  if (isSlowToRepeat(smallest) || violation.rule === STRAY_INDEX) return common;
  const prober = proberOf(rulebook.grammar, session, test);
  return (await rulebook.recognise({ ...smallest, ...prober, source, facts })) ?? common;
}

async function failingProgramOf(
  rulebook: Rulebook,
  { session, facts }: FileUnderTest,
  smallest: TestFailure,
): Promise<FailingProgram | null> {
  const { violation, run, operations } = smallest;
  const workload = workloadOf(rulebook, smallest);
  if (workload === "") return null;
  const difference = differenceOf(violation, run);
  const comment = [
    `The smallest failure that was found. It breaks the rule "${violation.rule}".`,
    `Expected: ${difference.expected}`,
    `Instead:  ${difference.actual}`,
  ];
  const asWorkload = {
    fileName: WORKLOAD_FILE,
    source: `${[...comment.map((line) => `// ${line}`), workload].join("\n")}\n`,
    excerpt: workload,
    workload,
    systemCalls: operations.length,
    difference,
  };
  if (rulebook.programOf === undefined || isSlowToRepeat(smallest)) return asWorkload;
  const withEvents = await rerunWithEvents(rulebook, session, smallest, {
    from: 0,
    onlyEvents: true,
  });
  const program = rulebook.programOf(withEvents, comment, facts.language);
  const isReadable = program.excerpt.split("\n").length <= MAX_EXCERPT_LINES;
  return { ...asWorkload, ...program, excerpt: isReadable ? program.excerpt : workload };
}

/**
 * Returns the investigator for one file's outcomes. The smaller tests that it tries are workloads,
 * as text.
 */
export function investigatorOf(
  rulebook: Rulebook,
  outcomes: readonly RuleOutcome[],
): Investigator<string, TestFailure, MergeableDiagnosis> {
  return {
    async *findMistakes(fileUnderTest, examine) {
      const failures = outcomes.flatMap((outcome) => failuresIn(rulebook, outcome));
      const cases: Examined<TestFailure, MergeableDiagnosis>[] = [];
      for (const failure of representatives(rulebook, failures))
        cases.push(await examine(fileUnderTest, failure));
      yield* await distinctMistakes(rulebook, fileUnderTest.session, cases);
    },

    budget: { runs: 600, steps: 12_000_000 },
    batchSize: 4,
    async attempt(session, workloads, original) {
      const tests = workloads.map((workload) => testWithOptionsOf(original.test, workload));
      return (await runTests(session, tests)).map((outcome) => ({
        failure: failureOf(rulebook, outcome),
        steps: outcome.run === null ? Infinity : costOf(rulebook, outcome.run),
      }));
    },
    signatureOf: ({ violation, run }) => `${violation.rule} ${run.halt.cause}`,
    sizeOf: ({ operations }) => rulebook.sizeOf(operations),
    keyOf: (workload) => workload,
    shrink: async (shrinker, failure) =>
      failure.test.program.kind === "file" || isSlowToRepeat(failure)
        ? failure
        : smallestWorkload(rulebook, shrinker, failure),

    rerunWithEvents: (session, failure) =>
      rerunWithEvents(rulebook, session, failure, {
        from: chartStartOf(rulebook, failure),
        onlyEvents: false,
      }),
    async recognise(fileUnderTest, failure, smallest = failure) {
      const found = await recogniseMistake(rulebook, fileUnderTest, smallest);
      return buildDiagnosis(rulebook, { failure, smallest }, found, outcomes);
    },
    diagnosisOf: ({ diagnosis }) => diagnosis,
    toFailingProgram: (fileUnderTest, smallest) =>
      failingProgramOf(rulebook, fileUnderTest, smallest),
    visualsOf: ({ smallest }) => ({
      timeline: null,
      charts:
        smallest && smallest.run.kernelEvents.length > 0
          ? chartsOf(
              rulebook,
              smallest.run,
              chartStartOf(rulebook, smallest),
              chartLengthOf(rulebook),
            )
          : [],
    }),
  };
}
