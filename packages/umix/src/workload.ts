/**
 * A workload is a test for a kind that is judged by rules: a list of words, each of which says what
 * happens next. Any part of one is a workload too, which is what makes shrinking simple. As text,
 * `fork*3` repeats a word, and `(fork exit)*3` several.
 */
import type { Side } from "./kind.ts";
import type { ProgramImage } from "./process.ts";
import type { Run, Usage } from "./run.ts";
import { System, type Boot, type KindSystem } from "./system.ts";

export const MOST_WORDS = 200_000;
const LONGEST_PERIOD = 8;

/** Throws a RangeError past MOST_WORDS. */
export function wordsOf(workload: string): string[] {
  const words: string[] = [];
  for (const [, group, word = "", times = "1"] of workload.matchAll(
    /(?:\(([^()]*)\)|([^\s*]+))(?:\*(\d+))?/g,
  )) {
    const repeated = group === undefined ? [word] : wordsOf(group);
    const length = words.length + repeated.length * Number(times);
    if (length > MOST_WORDS) throw new RangeError(`A workload may have ${MOST_WORDS} words.`);
    while (words.length < length) for (const one of repeated) words.push(one);
  }
  return words;
}

/** As short as it can easily be written. */
export function workloadOf(words: readonly string[]): string {
  const parts: string[] = [];
  for (let start = 0; start < words.length;) {
    let best = { period: 1, times: 1 };
    for (let period = 1; period <= LONGEST_PERIOD; period++) {
      let end = start + period;
      while (end < words.length && words[end] === words[end - period]) end++;
      const times = Math.floor((end - start) / period);
      if (times > 2 && times * period > best.times * best.period) best = { period, times };
    }
    const text = words.slice(start, start + best.period).join(" ");
    parts.push(best.times === 1 ? text : `${best.period === 1 ? text : `(${text})`}*${best.times}`);
    start += best.period * best.times;
  }
  return parts.join(" ");
}

function sum(one: Usage, other: Usage): Usage {
  const costs = { ...one.costs };
  for (const [unit, { count, steps }] of Object.entries(other.costs)) {
    costs[unit] = {
      count: count + (costs[unit]?.count ?? 0),
      steps: steps + (costs[unit]?.steps ?? 0),
    };
  }
  const distinct = <Item>(items: Item[]): Item[] => [
    ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
  ];
  return {
    ...(other.calls > one.calls ? other : one),
    steps: one.steps + other.steps,
    costs,
    libraryCalls: distinct([...one.libraryCalls, ...other.libraryCalls]),
    remarks: [
      ...one.remarks,
      ...other.remarks.filter(({ name }) => !one.remarks.some((kept) => kept.name === name)),
    ],
  };
}

/** Makes runs until one breaks a rule. Gives the last, with the usage of them all. */
export function untilBroken(runs: Iterable<Run>): Run {
  let last: Run | undefined;
  for (const run of runs) {
    last = last ? { ...run, usage: sum(last.usage, run.usage) } : run;
    if (run.violation !== null) break;
  }
  if (last === undefined) throw new Error("A script has no workload");
  return last;
}

function refuseProgram(boot: Boot): Run {
  const system = new System(boot, () => ({ at: 0, workload: "" }));
  system.side = "program";
  return system.run(() => system.halt("no-programs", "This assignment runs only workloads"));
}

/**
 * The system of a kind that is judged by rules, whose file is on `side`. A script has a workload on
 * each line. A kind that has no programs leaves out `runProgram`.
 */
export function systemByRules<Own extends Side>(
  side: Own,
  playWorkload: (boot: Boot, words: string[], solution: NonNullable<Boot["solution"][Own]>) => Run,
  runProgram: (boot: Boot, program: ProgramImage) => Run = refuseProgram,
): KindSystem {
  function* runs(boot: Boot, script: string): Generator<Run> {
    const solution = boot.solution[side];
    if (!solution) throw new Error("A workload needs a solution");
    for (const line of script.split("\n")) yield playWorkload(boot, wordsOf(line), solution);
  }
  return (boot) =>
    typeof boot.program === "function"
      ? runProgram(boot, boot.program)
      : untilBroken(runs(boot, String(boot.program)));
}
