/** From failed tests to the smallest failing workload, its charts and the diagnoses. */
import type { Chart, Diagnosis, Report } from "#protocol";
import {
  DEFAULT_SOURCE_LIMITS,
  DEVIATION,
  STRAY_INDEX,
  isBackstop,
  strayIndexIn,
  wordsOf,
  workloadOf,
} from "#umix";
import type { Run, RunOptions, Session, Violation } from "#umix";
import type { Explanation, Subject } from "../judge.ts";
import { Shrinker } from "../shrink.ts";
import { safeLine } from "../text.ts";
import type { Mistake, Rulebook } from "./rulebook.ts";
import { differenceOf, runTests, workloadTest, type Test, type RuleOutcome } from "./run-tests.ts";
import { sizeOfWords } from "./words.ts";

type Failure = RuleOutcome & { run: Run; violation: Violation };

const BUDGET = { runs: 600, steps: 12_000_000 };
/** A call of an entry point takes about as long as this many steps. */
const STEPS_FOR_A_CALL = 10;
const BATCH = 4;
const MOST_MISTAKES = 3;
const KERNEL_EVENTS = 5000;
const CHART_LENGTH = 30;
const WORKLOAD_FILE = "smallest-failure.workload";

const COMMON_MISTAKES: Record<string, Mistake> = {
  [STRAY_INDEX]: {
    title: "Reaches outside an array",
    hint: "An array of n elements has the indexes 0 to n - 1. Check the array's size, the loop's bounds, and that an index wraps round.",
  },
  "division-by-zero": {
    title: "Divides by zero",
    hint: "Integer division rounds down, so a divisor that you worked out can be 0. Test for that first.",
  },
  "endless-loop": {
    title: "Loops for ever",
    hint: "Find what this loop waits for. Nothing else runs meanwhile, so only the loop itself can change it.",
  },
  "runs-away": {
    title: "Uses too much time or memory",
    hint: "Look for data that grows, or for work that grows with the length of the run.",
  },
  crashes: {
    title: "Halts the system",
    hint: "Run the smallest failure, and look at the variables on this line.",
  },
  unrecognised: {
    title: "Breaks a rule",
    hint: "Follow the smallest failure step by step, and compare your data with what you expected.",
  },
};

function commonMistakeOf({ halt, violation }: Run): string {
  if (violation?.rule === STRAY_INDEX) return STRAY_INDEX;
  if (halt.message.startsWith("Division by zero")) return "division-by-zero";
  if (halt.cause === "switch-step-limit") return "endless-loop";
  if (halt.cause.endsWith("-limit")) return "runs-away";
  return violation?.rule === "halts" ? "crashes" : "unrecognised";
}

const isFailure = (outcome: RuleOutcome): outcome is Failure =>
  outcome.run !== null && outcome.violation !== null;

/** A smaller workload counts only if it shows the same mistake, and not another one. */
const signatureOf = ({ violation, run }: Failure): string => `${violation.rule} ${run.halt.cause}`;

function testOf(words: readonly string[], { test }: Failure, options: RunOptions = {}): Test {
  return workloadTest(test.name, [workloadOf(words)], {
    ...test.options,
    measureStatics: false,
    ...options,
  });
}

function shrink(session: Session, rulebook: Rulebook, failure: Failure): Promise<Failure> {
  const costOf = ({ run }: RuleOutcome): number =>
    run ? run.usage.steps + run.usage.calls * STEPS_FOR_A_CALL : Infinity;
  const attempt = async (
    candidates: string[][],
  ): Promise<{ failures: Failure[]; steps: number }> => {
    const outcomes = await runTests(
      session,
      candidates.map((words) => testOf(words, failure)),
    );
    return {
      failures: outcomes
        .filter(isFailure)
        .filter((outcome) => signatureOf(outcome) === signatureOf(failure)),
      steps: outcomes.reduce((sum, outcome) => sum + costOf(outcome), 0),
    };
  };
  const wordsIn = ({ violation }: Failure): string[] => wordsOf(violation.workload);
  const shrinker = new Shrinker(
    {
      attempt,
      sizeOf: (one) => rulebook.sizeOf?.(wordsIn(one)) ?? sizeOfWords(wordsIn(one)),
      keyOf: (words) => words.join(),
    },
    BUDGET,
    BATCH,
  );
  return shrinker.shrink(failure, (one) => rulebook.smaller(wordsIn(one))[Symbol.iterator]());
}

/** Runs it again, with the kernel events from `from` on. */
async function watch(
  session: Session,
  failure: Failure,
  from: number,
  onlyEvents: boolean = false,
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
      : testOf(wordsOf(violation.workload), failure, options);
  return (await runTests(session, [again])).find(isFailure) ?? failure;
}

const chartLengthOf = ({ chartLength = CHART_LENGTH }: Rulebook): number => chartLength;

const startOf = ({ violation }: Failure, rulebook: Rulebook): number =>
  Math.max(0, violation.at - chartLengthOf(rulebook));

async function examine(
  { session, source }: Subject,
  rulebook: Rulebook,
  failure: Failure,
): Promise<[Diagnosis, Failure]> {
  const canRepeat = !isBackstop(failure.run.halt) && failure.violation.rule !== STRAY_INDEX;
  const shrunk =
    canRepeat && failure.test.program.kind === "script"
      ? await shrink(session, rulebook, failure)
      : failure;
  const smallest = canRepeat ? await watch(session, shrunk, startOf(shrunk, rulebook)) : shrunk;
  const { violation, run } = smallest;
  const recognised = canRepeat
    ? rulebook.recognise({ violation, words: wordsOf(violation.workload), run, source })
    : null;
  const stray = strayIndexIn(run);
  const { id, detail, line }: { id: string; detail?: string; line?: number | null } =
    recognised ?? { id: commonMistakeOf({ ...run, violation }) };
  const { title = id, hint = "" } = rulebook.mistakes[id] ?? COMMON_MISTAKES[id] ?? {};
  const seen = violation.actual.replace(/^./, (first) => first.toUpperCase());
  const evidence = safeLine([`${seen}.`, detail].filter(Boolean).join(" "));
  return [
    { id, title, evidence, hint, line: line ?? violation.line ?? stray?.position?.line ?? null },
    smallest,
  ];
}

async function programOf(
  session: Session,
  rulebook: Rulebook,
  smallest: Failure,
): Promise<Report["smallestFailingProgram"]> {
  const { violation, run } = smallest;
  const { workload } = violation;
  if (workload === "") return null;
  const difference = differenceOf(violation, run);
  const comment = [
    `The smallest failure that was found. It breaks the rule "${violation.rule}".`,
    `Expected: ${difference.expected}`,
    `Instead:  ${difference.actual}`,
  ];
  const written = rulebook.programOf?.((await watch(session, smallest, 0, true)).run, comment) ?? {
    fileName: WORKLOAD_FILE,
    source: `${[...comment.map((line) => `// ${line}`), workload].join("\n")}\n`,
    excerpt: workload,
  };
  if (written.source.length > DEFAULT_SOURCE_LIMITS.bytes / 2) return null;
  return { ...written, workload, systemCalls: wordsOf(workload).length, difference };
}

/** A student's text is in them: the names and values of variables. */
export function safeCharts(charts: readonly Chart[]): Chart[] {
  return charts.map((chart) => ({
    ...chart,
    steps: chart.steps.map((step) => ({
      ...step,
      text: safeLine(step.text),
      variables: step.variables.map(({ name, value }) => ({
        name: safeLine(name),
        value: safeLine(value),
      })),
    })),
  }));
}

/**
 * The failure that shows soonest in each group. One mistake often breaks several rules, so a second
 * is looked for only in another group. A failure in the usual order comes before one that needed a
 * preemption, so that a plain mistake is not called a race.
 */
function representatives(failures: readonly Failure[], rulebook: Rulebook): Failure[] {
  const lateness = ({ violation: { rule, at } }: Failure): number =>
    rule === STRAY_INDEX ? Number.MAX_VALUE : at;
  const ranked = failures.map((failure) => {
    const words = wordsOf(failure.violation.workload);
    return { failure, words, deviates: Number(words.some((word) => DEVIATION.test(word))) };
  });
  ranked.sort(
    (one, other) =>
      one.deviates - other.deviates || lateness(one.failure) - lateness(other.failure),
  );
  const groups = new Map<string | undefined, Failure>();
  for (const { failure, words } of ranked) {
    const { rule } = failure.violation;
    const group = rule === STRAY_INDEX ? rule : rulebook.groupOf?.(words, rule);
    if (!groups.has(group)) groups.set(group, failure);
  }
  return [...groups.values()];
}

export async function explain(
  subject: Subject,
  rulebook: Rulebook,
  outcomes: readonly RuleOutcome[],
): Promise<Explanation> {
  const examined = new Map<string, [Diagnosis, Failure]>();
  for (const failure of representatives(outcomes.filter(isFailure), rulebook)) {
    if (examined.size === MOST_MISTAKES) break;
    const [diagnosis, smallest] = await examine(subject, rulebook, failure);
    const isKnown = [...examined.values()].some(
      ([{ id, line }]) => id === diagnosis.id || (line !== null && line === diagnosis.line),
    );
    if (!isKnown) examined.set(diagnosis.id, [diagnosis, smallest]);
  }
  const [first, ...further] = examined.values();
  if (first === undefined) return { diagnosis: null, smallestFailingProgram: null, timeline: null };
  const [diagnosis, smallest] = first;
  const isWatched = smallest.run.kernelEvents.length > 0;
  return {
    diagnosis,
    ...(further.length > 0 && { furtherDiagnoses: further.map(([one]) => one) }),
    smallestFailingProgram: await programOf(subject.session, rulebook, smallest),
    timeline: null,
    charts: isWatched
      ? safeCharts(
          rulebook.charts(smallest.run, startOf(smallest, rulebook), chartLengthOf(rulebook)),
        )
      : [],
  };
}
