/** Explains the failures of any kind that has a rulebook. */
import type { Diagnosis } from "#protocol";
import { STRAY_INDEX, isBackstop, parseWorkload, printWorkload, strayIndexIn } from "#umix";
import type { Run, Session, Violation } from "#umix";
import type { FailingProgram, Investigator } from "../explaining/explain.ts";
import { safeLine } from "../text.ts";
import { COMMON_MISTAKES, commonMistakeOf } from "./common-mistakes.ts";
import { proberOf, testLike } from "./evidence.ts";
import { chartsOf } from "./player.ts";
import type { Recognition, Rulebook } from "./rulebook.ts";
import { differenceOf, runTests, type RuleOutcome, type Test } from "./run-tests.ts";

interface Failure {
  test: Test;
  run: Run;
  violation: Violation;
  /** The part of the workload that had been played when the rule broke. */
  operations: unknown[];
}

/** A call of an entry point takes about as long as this many steps. */
const STEPS_FOR_A_CALL = 10;
const KERNEL_EVENTS = 5000;
const CHART_LENGTH = 30;
const WORKLOAD_FILE = "smallest-failure.workload";

function failureOf({ grammar }: Rulebook, { test, run, violation }: RuleOutcome): Failure | null {
  if (run === null || violation === null) return null;
  return { test, run, violation, operations: parseWorkload(grammar, violation.workload) };
}

const chartLengthOf = ({ chartLength = CHART_LENGTH }: Rulebook): number => chartLength;

const chartStartOf = (rulebook: Rulebook, { violation }: Failure): number =>
  Math.max(0, violation.at - chartLengthOf(rulebook));

/** Runs the failure again, and records its kernel events from the time `from` on. */
async function runWatched(
  rulebook: Rulebook,
  session: Session,
  failure: Failure,
  { from, onlyEvents }: { from: number; onlyEvents: boolean },
): Promise<Failure> {
  const { test, violation } = failure;
  const options = {
    kernelEvents: KERNEL_EVENTS,
    kernelEventsFrom: from,
    settings: { ...test.options.settings, onlyEvents },
  };
  const again =
    test.program.kind === "file"
      ? { ...test, options: { ...test.options, ...options } }
      : testLike(test, violation.workload, options);
  const [outcome] = await runTests(session, [again]);
  return (outcome && failureOf(rulebook, outcome)) ?? failure;
}

function diagnose(rulebook: Rulebook, failure: Failure, known: Recognition | null): Diagnosis {
  const { violation, run } = failure;
  const recognition: Recognition = known ?? { id: commonMistakeOf(violation, run.halt) };
  const { id, detail, line, proof, suspects } = recognition;
  const mistake = rulebook.mistakes[id] ?? COMMON_MISTAKES[id];
  if (mistake === undefined) throw new Error(`The mistake "${id}" is in no catalogue`);
  const seen = violation.actual.replace(/^./, (first) => first.toUpperCase());
  return {
    id,
    title: mistake.title,
    evidence: safeLine([`${seen}.`, detail].filter(Boolean).join(" ")),
    hint: mistake.hint,
    line: line ?? violation.line ?? strayIndexIn(run)?.position?.line ?? null,
    isCause: proof !== undefined,
    ...(proof !== undefined && { reason: safeLine(proof) }),
    ...(suspects !== undefined && { suspects }),
    rule: violation.rule,
    test: failure.test.name,
  };
}

async function write(
  rulebook: Rulebook,
  session: Session,
  smallest: Failure,
): Promise<FailingProgram | null> {
  const { violation, run, operations } = smallest;
  const { workload } = violation;
  if (workload === "") return null;
  const difference = differenceOf(violation, run);
  const comment = [
    `The smallest failure that was found. It breaks the rule "${violation.rule}".`,
    `Expected: ${difference.expected}`,
    `Instead:  ${difference.actual}`,
  ];
  const fromStart = { from: 0, onlyEvents: true };
  const file = rulebook.programOf
    ? rulebook.programOf(await runWatched(rulebook, session, smallest, fromStart), comment)
    : {
        fileName: WORKLOAD_FILE,
        source: `${[...comment.map((line) => `// ${line}`), workload].join("\n")}\n`,
        excerpt: workload,
      };
  return { ...file, workload, systemCalls: operations.length, difference };
}

/**
 * Returns the failure that shows soonest in each group. One mistake often breaks several rules, so a
 * second is looked for only in another group. A failure in the usual order comes before one that
 * needed a preemption, so that a plain mistake is not called a race.
 */
function representatives(rulebook: Rulebook, failures: readonly Failure[]): Failure[] {
  const preempted = ({ operations }: Failure): number =>
    Number(rulebook.isPreempted?.(operations) === true);
  const lateness = ({ violation: { rule, at } }: Failure): number =>
    rule === STRAY_INDEX ? Number.MAX_VALUE : at;
  const ranked = failures.toSorted(
    (one, other) => preempted(one) - preempted(other) || lateness(one) - lateness(other),
  );
  const groups = new Map<string | undefined, Failure>();
  for (const failure of ranked) {
    const { rule } = failure.violation;
    const group = rule === STRAY_INDEX ? rule : rulebook.groupOf?.(failure.operations, rule);
    if (!groups.has(group)) groups.set(group, failure);
  }
  return [...groups.values()];
}

const isSameMistake = (one: Diagnosis, other: Diagnosis): boolean =>
  one.id === other.id || (one.line !== null && one.line === other.line);

/** The tests that it shrinks to are workloads, as text. */
export function investigatorOf(
  rulebook: Rulebook,
  outcomes: readonly RuleOutcome[],
): Investigator<string, Failure, Diagnosis> {
  return {
    async *findMistakes(subject, examine) {
      const failures = outcomes.flatMap((outcome) => failureOf(rulebook, outcome) ?? []);
      const known: Diagnosis[] = [];
      for (const failure of representatives(rulebook, failures)) {
        const examined = await examine(subject, failure);
        if (known.some((mistake) => isSameMistake(mistake, examined.mistake))) continue;
        known.push(examined.mistake);
        yield examined;
      }
    },

    budget: { runs: 600, steps: 12_000_000 },
    batchSize: 4,
    async attempt(session, workloads, original) {
      const tests = workloads.map((workload) => testLike(original.test, workload));
      return (await runTests(session, tests)).map((outcome) => {
        const usage = outcome.run?.usage;
        const steps = usage ? usage.steps + usage.calls * STEPS_FOR_A_CALL : Infinity;
        return { failure: failureOf(rulebook, outcome), steps };
      });
    },
    signatureOf: ({ violation, run }) => `${violation.rule} ${run.halt.cause}`,
    sizeOf: ({ operations }) => rulebook.sizeOf(operations),
    keyOf: (workload) => workload,
    canRepeat: ({ run, violation }) => !isBackstop(run.halt) && violation.rule !== STRAY_INDEX,
    async makeSmaller(shrinker, failure) {
      // A run that never got past its set-up is as small as can be, and each try would be slow.
      if (failure.test.program.kind === "file" || failure.run.halt.cause === "load-step-limit")
        return failure;
      return shrinker.shrink(failure, function* ({ operations }) {
        for (const smaller of rulebook.smaller(operations))
          yield printWorkload(rulebook.grammar, smaller);
      });
    },

    watch: (session, failure) =>
      runWatched(rulebook, session, failure, {
        from: chartStartOf(rulebook, failure),
        onlyEvents: false,
      }),
    async recognise({ session, source }, failure, smallest) {
      if (smallest === undefined) return diagnose(rulebook, failure, null);
      const prober = proberOf(rulebook.grammar, session, failure.test);
      const known = await rulebook.recognise({ ...smallest, ...prober, source });
      return diagnose(rulebook, smallest, known);
    },
    diagnosisOf: (diagnosis) => diagnosis,
    write: (session, smallest) => write(rulebook, session, smallest),
    draw: ({ smallest }) => ({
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
