/**
 * Judges a file's efficiency and the growth of its data. Time is measured in steps and space in
 * bytes, so that no machine's speed decides a score.
 */
import type { Efficiency, Finding } from "#protocol";
import { formatWithCommas, type Position, type Run, type StaticSize, type Usage } from "#umix";
import { deduction } from "./finding.ts";
import type { CodeRules } from "./rules.ts";

type Sample = Usage["staticSamples"][number];

/**
 * After this many calls of the kernel, a table with an entry for each pid, or for each pair of
 * pids, is about full. Growth is measured only from then on.
 */
const CALLS_TO_FILL_TABLES = 1024;
/** Smaller growth is ignored, since it may be only a string that gained a digit. */
const MIN_GROWTH_BYTES = 64;
/**
 * Growth of this many bytes counts even if no array or linked list got longer, as in a tree. A
 * table with an entry for each pid would not grow so much.
 */
const MIN_GROWTH_BYTES_WITHOUT_LENGTHENING = 16 * 1024;
/**
 * Averages are taken from runs with at least this many calls, if there are any. In a shorter run,
 * work that is done only once would distort the average.
 */
const MIN_CALLS_FOR_AVERAGE = 100;

function largest<Item>(items: readonly Item[], measure: (item: Item) => number): Item | undefined {
  return items.toSorted((a, b) => measure(b) - measure(a))[0];
}

const bytesOf = (sample: Sample): number => sample.sizes.reduce((sum, size) => sum + size.bytes, 0);

function declarationOf(size: StaticSize | undefined): Position | null {
  return size && size.line > 0 ? { line: size.line, column: 1 } : null;
}

/**
 * Returns a measure that rises when a long array, string or linked list gets longer. C reports no
 * such lengths, since only its heap can grow, so its bytes are used.
 */
function extentOf({ sizes }: Sample): number {
  return sizes.reduce((sum, { extent, bytes }) => sum + (extent ?? bytes), 0);
}

/**
 * Returns two samples between which the data kept growing, or null. Growth that has stopped by the
 * later part of the run is only a fixed table filling up. A table with an entry for each pid fills
 * and empties, so the data counts as lengthened only if it is longer in the last sample than in the
 * earlier of the two samples, and than in every sample before that.
 */
function growthOf({ staticSamples }: Usage): [Sample, Sample] | null {
  const last = staticSamples.at(-1);
  if (last === undefined) return null;
  const earlier = staticSamples.findLast(
    ({ calls }) => calls >= CALLS_TO_FILL_TABLES && calls <= last.calls / 2,
  );
  if (earlier === undefined) return null;
  const growth = bytesOf(last) - bytesOf(earlier);
  const hasLengthened = staticSamples
    .filter(({ calls }) => calls <= earlier.calls)
    .every((sample) => extentOf(last) > extentOf(sample));
  const threshold = hasLengthened ? MIN_GROWTH_BYTES : MIN_GROWTH_BYTES_WITHOUT_LENGTHENING;
  return growth >= threshold ? [earlier, last] : null;
}

export function hasUnboundedMemoryGrowth(usage: Usage): boolean {
  return growthOf(usage) !== null;
}

export function growthFindings(runs: readonly Run[], rules: CodeRules): Finding[] {
  const growth = runs
    .map((run) => growthOf(run.usage))
    .find((found) => found !== null && bytesOf(found[1]) > rules.freeGrowthBytes);
  if (!growth) return [];
  const [earlier, last] = growth;
  const before = new Map(earlier.sizes.map(({ name, bytes }) => [name, bytes]));
  const culprit = largest(last.sizes, ({ name, bytes }) => bytes - (before.get(name) ?? 0));
  return [
    deduction("dynamic-memory", rules, {
      position: declarationOf(culprit),
      message:
        `${culprit?.name} keeps growing: the kernel's data took ${formatWithCommas(bytesOf(earlier))} bytes ` +
        `after ${formatWithCommas(earlier.calls)} ${rules.callsNoun}, and ${formatWithCommas(bytesOf(last))} ` +
        `after ${formatWithCommas(last.calls)}.`,
      hint: "A kernel runs for ever in a fixed amount of memory. Check whether you keep data about past calls that is no longer needed.",
    }),
  ];
}

export interface EfficiencyVerdict {
  measured: NonNullable<Efficiency["measured"]>;
  findings: Finding[];
}

/**
 * Returns the highest average of steps for one `unit` of work, such as a tick, among the runs. It
 * also returns the position in the source at which that run spent the most steps.
 */
function costOf(
  unit: string,
  usages: readonly Usage[],
): { steps: number; position: Position | null } {
  const countIn = ({ costs }: Usage): number => costs[unit]?.count ?? 0;
  const averageIn = (usage: Usage): number =>
    (usage.costs[unit]?.steps ?? 0) / Math.max(1, countIn(usage));
  const slowest =
    largest(
      usages.filter((usage) => countIn(usage) >= MIN_CALLS_FOR_AVERAGE),
      averageIn,
    ) ?? largest(usages, countIn);
  return {
    steps: slowest ? Math.round(averageIn(slowest) * 10) / 10 : 0,
    position: slowest?.busiestPosition ?? null,
  };
}

/**
 * Measures steps and memory, and returns the deductions for too much of either. `runs` must be
 * those of the tests that passed.
 */
export function judgeEfficiency(runs: readonly Run[], rules: CodeRules): EfficiencyVerdict {
  const { freeSteps, freeStaticBytes } = rules;
  const usages = runs.map((run) => run.usage);
  const costs = Object.entries(freeSteps).map(([unit, allowed]) => ({
    unit,
    free: allowed,
    ...costOf(unit, usages),
  }));
  const fullest = largest(
    usages.flatMap((usage) => usage.staticSamples),
    bytesOf,
  );
  const bytes = fullest ? Math.round(bytesOf(fullest)) : 0;

  const findings = costs
    .filter(({ steps, free: allowed }) => steps > allowed)
    .map(({ unit, steps, free: allowed, position }) =>
      deduction("slow-switch", rules, {
        position,
        message: `${/^[aeiou]/.test(unit) ? "An" : "A"} ${unit} takes ${formatWithCommas(steps, 1)} steps on average. Points are deducted above ${formatWithCommas(allowed, 2)}.`,
        hint: "A step is one function call or one loop iteration. Every process waits while the kernel works.",
      }),
    );
  // Data that keeps growing has a deduction of its own, and is not also charged for being large.
  if (bytes > freeStaticBytes && !usages.some(hasUnboundedMemoryGrowth)) {
    const culprit = largest(fullest?.sizes ?? [], (size) => size.bytes);
    findings.push(
      deduction("large-statics", rules, {
        position: declarationOf(culprit),
        message:
          `The kernel's data takes ${formatWithCommas(bytes)} bytes. Points are deducted above ` +
          `${formatWithCommas(freeStaticBytes)}. The largest part is ${culprit?.name}.`,
        hint: "There are never more than MAXPROCS processes. Size the kernel's data to match.",
      }),
    );
  }
  const { unit, steps = 0, free: allowed = 0 } = costs[0] ?? {};
  const measured = {
    stepsPerSwitch: steps,
    freeStepsPerSwitch: allowed,
    ...(unit !== "switch" && { unit }),
    staticBytes: bytes,
    freeStaticBytes,
  };
  return { measured, findings };
}
