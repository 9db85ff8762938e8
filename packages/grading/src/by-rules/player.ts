/**
 * Validates workloads (scripted sequences of operations), supplies their run options, and makes
 * charts of their runs. It is used to check a grader's manifest, and by `umix run`.
 */
import type { Chart } from "#protocol";
import { MOST_WORDS, grouped, linesOf, parseWorkload, wordCounts, type Run } from "#umix";
import type { Player } from "../judge.ts";
import { quote, safeLine } from "../text.ts";
import type { Rulebook } from "./rulebook.ts";
import { optionsUnder } from "./terms.ts";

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

/** Says why a workload cannot be run, or returns null if it can. */
function problemWith({ grammar, grammarHelp }: Rulebook, workload: string): string | null {
  const counts = [...wordCounts(workload)];
  if (counts.reduce((sum, [, times]) => sum + times, 0) > MOST_WORDS)
    return `This workload is too long. The limit is ${MOST_WORDS} words, counting repeats.`;
  const [unknownWord] = counts.find(([word, times]) => times > 0 && !grammar.parse(word)) ?? [];
  return unknownWord === undefined
    ? null
    : `${quote(unknownWord)} is not a word of a workload. ${grammarHelp}`;
}

/** Returns a warning if a valid workload does not test what it seems to, and otherwise null. */
function flawIn(rulebook: Rulebook, workload: string): string | null {
  const lines = linesOf(workload);
  if (lines.length > 1) {
    const second = lines.filter((line) => line.trim() !== "")[1];
    if (second === undefined) return "A line break adds an empty workload to this one. Remove it.";
    const [word = ""] = second.trim().split(/\s/, 1);
    return `${quote(word)} is on a new line, so it begins a separate workload. Put a space in place of the line break.`;
  }
  const [unplayed] = [...wordCounts(workload)].find(([, times]) => times === 0) ?? [];
  if (unplayed !== undefined) return `${quote(unplayed)} is repeated 0 times, so it never runs.`;

  const operations = parseWorkload(rulebook.grammar, workload);
  if (operations.length === 0) return "The workload has no words, so it tests nothing.";
  const dead = rulebook.findDeadOperation?.(operations);
  if (!dead) return null;
  const word = quote(rulebook.grammar.print(operations[dead.index]));
  return `Word ${grouped(dead.index + 1)}, ${word}, does not run as written. ${dead.reason}`;
}

export function playerOf(rulebook: Rulebook): Player {
  return {
    settings: rulebook.runSettings ?? {},
    problemWith: (workload) => problemWith(rulebook, workload),
    flawIn: (workload) => flawIn(rulebook, workload),
    optionsUnder,
    charts: (run, from, length) => chartsOf(rulebook, run, from, length),
  };
}
