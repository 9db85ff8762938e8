/**
 * A workload is a test whose run is checked against the assignment's rules, and not compared with
 * an expected run. It is a list of words, each of which says what happens next. Removing any words
 * leaves a valid workload, which makes a failing one simple to shrink. As text, `fork*3` repeats
 * one word, and `(fork exit)*3` repeats several.
 */
import type { Side } from "./kind.ts";
import { hasSameLapse, hasFatalViolation, isMoreSevere } from "./lapse.ts";
import type { ProgramImage } from "./process.ts";
import type { Run, Usage } from "./run.ts";
import { System, type RunInputs, type KindSystem } from "./system.ts";

/** The maximum number of operations in a workload, after its repeats are expanded. */
export const MAX_WORKLOAD_OPERATIONS = 200_000;
/** The maximum number of words in a group that `printWorkload` folds into a repeat. */
const MAX_REPEATED_GROUP_LENGTH = 8;

/** Parses and prints the workload words of one kind of assignment. Each word is one Operation. */
export interface Grammar<Operation> {
  /** Returns undefined for a word that the kind does not have. */
  parse(word: string): Operation | undefined;
  print(operation: Operation): string;
}

/** A word, or a group in brackets, with the number of times that it is repeated. */
interface Phrase {
  content: string | Phrase[];
  times: number;
}

function phrasesOf(workload: string): Phrase[] {
  const phrases: Phrase[] = [];
  // `matchAll` would be several times slower in the sandbox, where RegExp.prototype is frozen.
  const pattern = /(?:\(([^()]*)\)|([^\s*]+))(?:\*(\d+))?/g;
  for (let match = pattern.exec(workload); match !== null; match = pattern.exec(workload)) {
    const { 1: group, 2: word = "", 3: times = "1" } = match;
    phrases.push({
      content: group === undefined ? word : phrasesOf(group),
      // Any count past the limit is refused anyway. Capping it keeps the product of nested counts
      // finite.
      times: Math.min(Number(times), MAX_WORKLOAD_OPERATIONS + 1),
    });
  }
  return phrases;
}

/**
 * Counts how often each word occurs, with repeats included. It does not expand them, so its time is
 * linear in the length of the text.
 */
export function wordCounts(workload: string): Map<string, number> {
  const counts = new Map<string, number>();
  function add(phrases: readonly Phrase[], repeats: number): void {
    for (const { content, times } of phrases) {
      if (typeof content !== "string") add(content, repeats * times);
      else counts.set(content, (counts.get(content) ?? 0) + repeats * times);
    }
  }
  add(phrasesOf(workload), 1);
  return counts;
}

/**
 * Expands a workload into its operations. The caller must have validated it, so this throws for an
 * unknown word or too many words. `parsed` caches each word's operation, and may be shared by
 * several calls.
 */
export function parseWorkload<Operation>(
  grammar: Grammar<Operation>,
  workload: string,
  parsed: Map<string, Operation> = new Map(),
): Operation[] {
  const operations: Operation[] = [];
  function operationOf(word: string): Operation {
    const known = parsed.get(word);
    if (known !== undefined) return known;
    const operation = grammar.parse(word);
    if (operation === undefined) throw new Error(`A workload has the unknown word "${word}"`);
    parsed.set(word, operation);
    return operation;
  }
  function expand({ content, times }: Phrase): void {
    if (times === 0) return;
    const start = operations.length;
    if (typeof content === "string") operations.push(operationOf(content));
    else content.forEach(expand);
    const end = start + (operations.length - start) * times;
    if (end > MAX_WORKLOAD_OPERATIONS)
      throw new Error(`A workload has over ${MAX_WORKLOAD_OPERATIONS} words`);
    for (let next = start; operations.length < end; next++)
      operations.push(operations[next] as Operation);
  }
  phrasesOf(workload).forEach(expand);
  return operations;
}

/**
 * Splits a test's text into its workloads, one on each line. A line break inside brackets does not
 * end a workload.
 */
export function linesOf(script: string): string[] {
  return script.replace(/\([^()]*\)/g, (group) => group.replaceAll("\n", " ")).split("\n");
}

/** Writes the operations with their repeats folded, as in "(fork exit)*3". */
export function printWorkload<Operation>(
  grammar: Grammar<Operation>,
  operations: readonly Operation[],
): string {
  const words = operations.map((operation) => grammar.print(operation));
  const parts: string[] = [];
  for (let start = 0; start < words.length;) {
    let best = { period: 1, times: 1 };
    for (let period = 1; period <= MAX_REPEATED_GROUP_LENGTH; period++) {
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

/** Joins two lists, leaving out repeats. An item's place is that of its first occurrence. */
function distinct<Item>(one: Item[], other: Item[]): Item[] {
  if (other.length === 0) return one;
  return [...new Map([...one, ...other].map((item) => [JSON.stringify(item), item])).values()];
}

function sum(one: Usage, other: Usage): Usage {
  const costs = { ...one.costs };
  for (const [unit, { count, steps }] of Object.entries(other.costs)) {
    costs[unit] = {
      count: count + (costs[unit]?.count ?? 0),
      steps: steps + (costs[unit]?.steps ?? 0),
    };
  }
  const newRemarks = other.remarks.filter(
    ({ name }) => !one.remarks.some((kept) => kept.name === name),
  );
  return {
    ...(other.calls > one.calls ? other : one),
    steps: one.steps + other.steps,
    costs,
    libraryCalls: distinct(one.libraryCalls, other.libraryCalls),
    remarks: one.remarks.concat(newRemarks),
  };
}

/**
 * Returns whichever run has the more serious violation, but with the usage and the lapses of both.
 * A lapse is a broken rule that the run continued after.
 */
function combined(earlier: Run, later: Run): Run {
  const isLaterShown =
    earlier.violation === null ||
    (later.violation !== null && isMoreSevere(later.violation, earlier.violation));
  const newLapses = later.lapses.filter((lapse) => !hasSameLapse(earlier.lapses, lapse));
  return {
    ...(isLaterShown ? later : earlier),
    usage: sum(earlier.usage, later.usage),
    lapses: earlier.lapses.concat(newLapses),
  };
}

/**
 * Takes runs from `runs` until one ends at a fatal violation, which is one that is not a lapse.
 * Returns the first run with the most serious violation, or the last run if none has any. Its usage
 * and lapses are those of all the runs together.
 */
export function combineUntilFatalViolation(runs: Iterable<Run>): Run {
  let all: Run | undefined;
  for (const run of runs) {
    all = all ? combined(all, run) : run;
    if (hasFatalViolation(run)) break;
  }
  if (all === undefined) throw new Error("A script has no workload");
  return all;
}

function refuseProgram(inputs: RunInputs): Run {
  const system = new System(inputs, () => ({ at: 0, workload: "", state: {} }));
  system.side = "program";
  return system.run(() =>
    system.halt(
      "no-programs",
      "This assignment cannot run programs. It runs only workloads, which are lists of operations as in the public tests",
    ),
  );
}

/**
 * Builds the system of a kind of assignment whose tests are workloads. `side` says whether the
 * student's file is a kernel or a user program. `runWorkload` is called for each line of a test's
 * text. A kind that cannot run programs leaves out `runProgram`.
 */
export function createWorkloadSystem<StudentSide extends Side, Operation>(
  side: StudentSide,
  grammar: Grammar<Operation>,
  runWorkload: (
    inputs: RunInputs,
    operations: Operation[],
    solution: NonNullable<RunInputs["solution"][StudentSide]>,
  ) => Run,
  runProgram: (inputs: RunInputs, program: ProgramImage) => Run = refuseProgram,
): KindSystem {
  function* runs(inputs: RunInputs, script: string): Generator<Run> {
    const solution = inputs.solution[side];
    if (!solution) throw new Error("A workload needs a solution");
    const parsed = new Map<string, Operation>();
    for (const line of linesOf(script))
      yield runWorkload(inputs, parseWorkload(grammar, line, parsed), solution);
  }
  return (inputs) =>
    typeof inputs.program === "function"
      ? runProgram(inputs, inputs.program)
      : combineUntilFatalViolation(runs(inputs, String(inputs.program)));
}
