/**
 * Validates workloads (scripted sequences of operations), supplies their run options, and makes
 * charts of their runs. It is used to check a grader's manifest, and by `umix run`.
 */
import type { Chart } from "#protocol";
import {
  MAX_WORKLOAD_OPERATIONS,
  formatWithCommas,
  linesOf,
  parseWorkload,
  wordCounts,
  type Run,
} from "#umix";
import type { WorkloadTools } from "../judge.ts";
import { quote, safeLine } from "../text.ts";
import type { Rulebook } from "./rulebook.ts";
import { runOptionsFor } from "./terms.ts";

/**
 * Returns the run's charts with their text escaped, since the names and values of variables come
 * from the student.
 */
export function chartsOf(rulebook: Rulebook, run: Run, from: number, length: number): Chart[] {
  const charts = rulebook.charts?.(run, from, length) ?? [];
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

/** Returns the reason why a workload cannot be run, or null if it can be run. */
function workloadError({ grammar, grammarHelp }: Rulebook, workload: string): string | null {
  const counts = [...wordCounts(workload)];
  if (counts.reduce((sum, [, times]) => sum + times, 0) > MAX_WORKLOAD_OPERATIONS)
    return `This workload is too long. The limit is ${MAX_WORKLOAD_OPERATIONS} words, counting repeats.`;
  const [unknownWord] = counts.find(([word, times]) => times > 0 && !grammar.parse(word)) ?? [];
  return unknownWord === undefined
    ? null
    : `${quote(unknownWord)} is not a word of a workload. ${grammarHelp}`;
}

/** Returns a warning if a valid workload does not test what it seems to, and otherwise null. */
function workloadWarning(rulebook: Rulebook, workload: string): string | null {
  const lines = linesOf(workload);
  if (lines.length > 1) {
    const second = lines.filter((line) => line.trim() !== "")[1];
    if (second === undefined)
      return "Each line is a separate workload, so the line break adds an empty one. Remove the line break.";
    const [word = ""] = second.trim().split(/\s/, 1);
    return `${quote(word)} is on a new line, so it begins a separate workload. Put a space in place of the line break.`;
  }
  const [neverRun] = [...wordCounts(workload)].find(([, times]) => times === 0) ?? [];
  if (neverRun !== undefined) return `${quote(neverRun)} is repeated 0 times, so it never runs.`;

  const operations = parseWorkload(rulebook.grammar, workload);
  if (operations.length === 0) return "The workload has no words, so it tests nothing.";
  const ineffective = rulebook.findIneffectiveOperation?.(operations);
  if (!ineffective) return null;
  const word = quote(rulebook.grammar.print(operations[ineffective.index]));
  return `Word ${formatWithCommas(ineffective.index + 1)}, ${word}, does not run as written. ${ineffective.reason}`;
}

export function createWorkloadTools(rulebook: Rulebook): WorkloadTools {
  return {
    settings: rulebook.runSettings ?? {},
    errorIn: (workload) => workloadError(rulebook, workload),
    warningAbout: (workload) => workloadWarning(rulebook, workload),
    runOptionsFor,
    charts: (run, from, length) => chartsOf(rulebook, run, from, length),
  };
}
