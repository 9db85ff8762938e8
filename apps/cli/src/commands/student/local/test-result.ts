/** Formats the result of `umix test`. */
import { existsSync } from "node:fs";
import type { TestKernelOptions, KernelTestResult as TestResult } from "#grading";
import type { PublicTest } from "#protocol";
import { pluralise, describeHalt, shorten, type SourceFile } from "#umix";
import { formatReport } from "../../../report/format-report.ts";
import { formatDiagnostic } from "../../../terminal/diagnostic.ts";
import { escapeLine, shellQuote } from "../../../terminal/escape.ts";
import { indent } from "../../../terminal/print.ts";
import { style } from "../../../terminal/style.ts";

/** For a long run, the suggested trace starts this many events before the first difference. */
const EVENTS_BEFORE_DIFFERENCE = 30;
const MAX_QUOTED_LINES = 10;
const MAX_QUOTED_LINE_LENGTH = 90;

export function isSuccess({ status, tests, brokenPrograms }: TestResult): boolean {
  const allPassed = tests.every((test) => test.status === "passed");
  return status === "graded" && allPassed && brokenPrograms.length === 0;
}

/** `savedAs` is the path at which a generated test that failed has been saved. */
export function formatTestResult(
  test: TestKernelOptions,
  result: TestResult,
  { verbose, savedAs }: { verbose: boolean; savedAs: string | null },
): string {
  const { kernel } = test;
  const isJudgedByRules = test.judge.workloadTools !== null;
  const closing = [
    ...result.brokenPrograms.map((program) =>
      formatBrokenProgram(program, verbose, isJudgedByRules),
    ),
    suggestTrace(kernel, result.tests),
    test.findsGaps && isSuccess(result) && formatSituations(test, result),
    formatUnrunLines(kernel, result.unrunLines, verbose),
    formatRandom(result, savedAs),
    formatVerdict(kernel, result, isJudgedByRules) +
      (isSuccess(result) ? formatGradeDisclaimer(test, result) : ""),
  ];
  return formatReport(kernel, result, { verbose, closing: closing.filter(Boolean).join("\n\n") });
}

function formatBrokenProgram(
  { file, errors, halt }: TestResult["brokenPrograms"][number],
  verbose: boolean,
  isJudgedByRules: boolean,
): string {
  const name = escapeLine(file.name);
  if (halt === null) {
    const details = errors
      .slice(0, verbose ? undefined : 1)
      .map((error) => formatDiagnostic(file, error));
    return [`${name} does not compile, so it was not run:`, ...details].join("\n");
  }
  const cause = indent(escapeLine(describeHalt(halt)));
  return `${name} does not finish${isJudgedByRules ? "" : " even with Umix's built-in context switch"}, so it tests nothing:\n${cause}`;
}

function suggestTrace(kernel: SourceFile, tests: PublicTest[]): string | null {
  const failed = tests.find((test) => test.difference !== null && existsSync(test.name));
  if (!failed?.difference) return null;
  const { at } = failed.difference;
  const trace =
    at > EVENTS_BEFORE_DIFFERENCE * 5 ? `--trace-from ${at - EVENTS_BEFORE_DIFFERENCE}` : "--trace";
  const command = `umix run ${shellQuote(failed.name)} --kernel ${shellQuote(kernel.name)} ${trace}`;
  return `Watch it happen: ${style.bold(command)}`;
}

/**
 * Lists the situations that the assignment wants tested, and that no test of the student's covers.
 */
function formatSituations({ judge }: TestKernelOptions, { situations }: TestResult): string | null {
  if (situations.length === 0) return null;
  const missed = situations.filter((situation) => !situation.reached);
  if (missed.length === 0) return "Your tests reach every situation that umix test looks for.";
  return [
    "None of your tests covers these situations yet:",
    ...missed.map((situation) => `  - ${situation.description}`),
    judge.workloadTools === null
      ? "Copy an exercise to a new file in this folder and change it. umix test will find it."
      : "Write a workload for each, in a file here whose name ends in .workload. umix test will find it.",
  ].join("\n");
}

function formatUnrunLines(kernel: SourceFile, lines: number[], verbose: boolean): string | null {
  if (lines.length === 0) return null;
  const texts = kernel.text.split("\n");
  const shown = verbose ? lines : lines.slice(0, MAX_QUOTED_LINES);
  const rest = lines.length - shown.length;
  const quoted = shown.map((line) => {
    const text = shorten((texts[line - 1] ?? "").trim(), MAX_QUOTED_LINE_LENGTH);
    return `${style.dim(`${String(line).padStart(5)} |`)} ${escapeLine(text.replaceAll("\t", " "))}`;
  });
  return [
    `Your tests never ran these lines of ${escapeLine(kernel.name)}:`,
    ...quoted,
    ...(rest > 0 ? [style.dim(`… and ${pluralise(rest, "more line")}: --verbose shows all.`)] : []),
  ].join("\n");
}

function formatRandom({ random }: TestResult, savedAs: string | null): string | null {
  if (random === null) return null;
  const again = `To generate the same tests again, add --seed ${shellQuote(random.seed)}`;
  if (savedAs === null) return style.dim(again);
  const saved = `The failure is saved as ${escapeLine(savedAs)}, which umix test runs from now on.`;
  return `${saved}\n${style.dim(again)}`;
}

function formatGradeDisclaimer({ terms }: TestKernelOptions, { random }: TestResult): string {
  const disclaimer = "\nThis is not your grade. Grading also uses tests that you have not seen.";
  if (random !== null || terms.randomPractice !== true) return disclaimer;
  return `${disclaimer}\nTo try generated tests like those, run ${style.bold("umix test --random")}`;
}

function formatVerdict(kernel: SourceFile, result: TestResult, isJudgedByRules: boolean): string {
  const { status, tests, findings, brokenPrograms } = result;
  if (status === "rejected") return style.red(`${escapeLine(kernel.name)} would score zero.`);
  const passed = tests.filter((test) => test.status === "passed").length;
  const deducted = findings.some((finding) => finding.consequence === "deduction");
  const sentences = [
    isJudgedByRules
      ? `${escapeLine(kernel.name)} passes ${passed} of ${pluralise(tests.length, "test")}.`
      : `${passed} of ${pluralise(tests.length, "program")} behaved the same with your kernel as with Umix's built-in context switch.`,
    brokenPrograms.length > 0 &&
      `${pluralise(brokenPrograms.length, "other program")} did not compile or did not finish, and so tested nothing.`,
    deducted && "Your code would lose points for a problem that is shown above.",
  ];
  const paint = !isSuccess(result) ? style.red : deducted ? style.yellow : style.green;
  return paint(sentences.filter(Boolean).join(" "));
}
