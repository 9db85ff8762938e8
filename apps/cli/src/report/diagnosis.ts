/**
 * Formats one diagnosis: what was observed, the line that it blames, and whether that line is known
 * to be the cause or only suspected.
 */
import {
  describeLine,
  describeRepair,
  titleOf,
  type Diagnosis,
  type ReportedRepair,
} from "#protocol";
import { formatDiagnostic, lineOf, type QuotedFile } from "../terminal/diagnostic.ts";
import { escapeLine, escapeText } from "../terminal/escape.ts";
import { indent, wrap } from "../terminal/print.ts";
import { style } from "../terminal/style.ts";
import { wholeLine } from "./remarks.ts";
import { formatReplay, type FailingProgram } from "./replay.ts";

const MAX_QUOTE_LENGTH = 100;
const MAX_LAST_WRITES_SHOWN = 4;

function shortened(code: string): string {
  const text = code.replaceAll("\t", "  ");
  return escapeLine(text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text);
}

function formatSuspects(file: QuotedFile, { suspects = [] }: Diagnosis): string[] {
  if (suspects.length === 0) return [];
  const rows = suspects.flatMap(({ line, reason }) => [
    `${style.dim(`${String(line).padStart(5)} |`)} ${shortened(lineOf(file, line).trim())}`,
    indent(wrap(escapeLine(reason)), 8),
  ]);
  return [
    suspects.length === 1
      ? "The line most likely to be wrong:"
      : "Lines that may be wrong, most likely first:",
    ...rows,
  ];
}

/** Lists the lines that last wrote the values on which the failure depends. */
function formatLastWrites({ lastWrites = [] }: Diagnosis, verbose: boolean): string[] {
  if (lastWrites.length === 0) return [];
  const shown = verbose ? lastWrites : lastWrites.slice(0, MAX_LAST_WRITES_SHOWN);
  const writes = shown.map(({ name, value, line }) => `${name} = ${value} on line ${line}`);
  return [
    wrap(
      escapeLine(`The failure depends on these values, last set here: ${writes.join("; ")}.`),
      2,
    ),
  ];
}

function formatRepair(repair: ReportedRepair | undefined): string[] {
  if (repair === undefined) return [];
  const lines = repair.diff.trimEnd().split("\n");
  const painted = lines.map((line) => {
    if (line.startsWith("+")) return style.green(shortened(line));
    return line.startsWith("-") ? style.red(shortened(line)) : style.dim(shortened(line));
  });
  return [describeRepair(repair), indent(painted.join("\n"))];
}

function formatFailureWithReplay(
  file: QuotedFile,
  replay: FailingProgram,
  verbose: boolean,
): string[] {
  const command = formatReplay(file, replay, verbose);
  if (!verbose) return [command];
  return [
    "The smallest test that shows this mistake:",
    indent(escapeText(replay.source.trimEnd())),
    command,
  ];
}

/**
 * Formats a diagnosis, with its `repair` (the edit that fixes the failure) if it has one. The
 * caller must remove the repair from a report that a student will see.
 */
export function formatDiagnosis(
  file: QuotedFile,
  diagnosis: Diagnosis,
  { isAdditional, verbose }: { isAdditional: boolean; verbose: boolean },
): string {
  const { evidence, line, replay } = diagnosis;
  const advice = [describeLine(diagnosis), diagnosis.hint].filter(Boolean).join("\n");
  const details = [
    line !== null
      ? formatDiagnostic(file, { message: evidence, hint: advice, ...wholeLine(file, line) })
      : wrap(escapeText(`${evidence}\n${advice}`)),
    ...formatSuspects(file, diagnosis),
    ...formatLastWrites(diagnosis, verbose),
    ...formatRepair(diagnosis.repair),
    // The first mistake's failure is left out here, because the report shows it in full further
    // down.
    ...(isAdditional && replay ? formatFailureWithReplay(file, replay, verbose) : []),
  ];
  const label = isAdditional ? "Another mistake" : "Diagnosis";
  return `${style.bold(`${label}: ${escapeLine(titleOf(diagnosis))}`)}\n${indent(details.join("\n"))}`;
}
