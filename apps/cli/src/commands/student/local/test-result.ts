/** What `umix test` prints. */
import { existsSync } from "node:fs";
import type { KernelTestResult as TestResult } from "#grading";
import type { PublicTest } from "#protocol";
import { count, describeHalt, type SourceFile } from "#umix";
import { formatReport } from "../../../report/format-report.ts";
import { formatDiagnostic } from "../../../terminal/diagnostic.ts";
import { escapeLine, shellWord } from "../../../terminal/escape.ts";
import { indent } from "../../../terminal/print.ts";
import { style } from "../../../terminal/style.ts";

/** How many events of a long run the suggested trace shows before the first difference. */
const LEAD_UP = 30;

export function isSuccess({ status, tests, brokenPrograms }: TestResult): boolean {
  const allPassed = tests.every((test) => test.status === "passed");
  return status === "graded" && allPassed && brokenPrograms.length === 0;
}

export function formatTestResult(
  kernel: SourceFile,
  result: TestResult,
  { allPrograms, verbose, byRules }: { allPrograms: boolean; verbose: boolean; byRules: boolean },
): string {
  const closing = [
    ...result.brokenPrograms.map((program) => formatBrokenProgram(program, verbose, byRules)),
    suggestTrace(kernel, result.tests),
    allPrograms && !byRules && isSuccess(result) && formatSituations(result.situations),
    formatVerdict(kernel, result, byRules),
  ];
  return formatReport(kernel, result, { verbose, closing: closing.filter(Boolean).join("\n\n") });
}

function formatBrokenProgram(
  { file, errors, halt }: TestResult["brokenPrograms"][number],
  verbose: boolean,
  byRules: boolean,
): string {
  const name = escapeLine(file.name);
  if (halt === null) {
    const details = errors
      .slice(0, verbose ? undefined : 1)
      .map((error) => formatDiagnostic(file, error));
    return [`${name} does not compile, so it was not run:`, ...details].join("\n");
  }
  const cause = indent(escapeLine(describeHalt(halt)));
  return `${name} does not finish${byRules ? "" : " even with the built-in switch"}, so it tests nothing:\n${cause}`;
}

function suggestTrace(kernel: SourceFile, tests: PublicTest[]): string | null {
  const failed = tests.find((test) => test.difference !== null && existsSync(test.name));
  if (!failed?.difference) return null;
  const { at } = failed.difference;
  const trace = at > LEAD_UP * 5 ? `--trace-from ${at - LEAD_UP}` : "--trace";
  const command = `umix run ${shellWord(failed.name)} --kernel ${shellWord(kernel.name)} ${trace}`;
  return `Watch it happen: ${style.bold(command)}`;
}

function formatSituations(situations: TestResult["situations"]): string {
  const missed = situations.filter((situation) => !situation.reached);
  if (missed.length === 0) return "Your programs reach every situation that umix test looks for.";
  return [
    "Grading uses programs that you have not seen. None of yours tries these yet:",
    ...missed.map((situation) => `  - ${situation.description}`),
    "Copy an exercise to a new file in this folder and change it. umix test will find it.",
  ].join("\n");
}

function formatVerdict(kernel: SourceFile, result: TestResult, byRules: boolean): string {
  const { status, tests, findings, brokenPrograms } = result;
  if (status === "rejected") return style.red(`${escapeLine(kernel.name)} would score zero.`);
  const passed = tests.filter((test) => test.status === "passed").length;
  const deducted = findings.some((finding) => finding.consequence === "deduction");
  const sentences = [
    byRules
      ? `${escapeLine(kernel.name)} keeps the rules in ${passed} of ${count(tests.length, "test")}.`
      : `${passed} of ${count(tests.length, "program")} ran as with the built-in switch.`,
    brokenPrograms.length > 0 && `${count(brokenPrograms.length, "other")} could not be compared.`,
    deducted && "A broken rule would cost points: see above.",
  ];
  const paint = !isSuccess(result) ? style.red : deducted ? style.yellow : style.green;
  return paint(sentences.filter(Boolean).join(" "));
}
