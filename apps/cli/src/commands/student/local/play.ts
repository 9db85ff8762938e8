/** `umix run` for a kind that is judged by rules: its workloads, its settings and its charts. */
import { dirname } from "node:path";
import { settingsIn, type Player, type Terms } from "#grading";
import type { Run, RunRequest } from "#umix";
import { UsageFailure } from "../../../failure.ts";
import { formatChart } from "../../../report/chart.ts";
import { escapeLine } from "../../../terminal/escape.ts";
import { print, printNote, printWarning } from "../../../terminal/print.ts";
import { errorStyle, style } from "../../../terminal/style.ts";
import { isWorkloadName } from "../folder/roles.ts";
import { termsFor } from "../folder/terms.ts";
import { workloadIn } from "../folder/workloads.ts";
import type { RunOptions, Subject } from "./run.ts";

export interface Playing {
  request: RunRequest;
  limits: Omit<Terms["limits"], "sourceNesting">;
  /** It is undefined for a program. */
  workload: string | undefined;
  settings: Record<string, string>;
  printOutcome(run: Run): void;
}

const MOST_KERNEL_EVENTS = 5000;
const USUAL_CHART_LENGTH = 300;

function checkSettings(settings: Record<string, string>, { settings: known }: Player): void {
  for (const [name, value] of Object.entries(settings)) {
    const values = Object.hasOwn(known, name) ? known[name] : undefined;
    if (values === undefined) {
      throw new UsageFailure(
        `There is no setting ${name}.`,
        `This assignment has: ${Object.keys(known).join(", ") || "none"}.`,
      );
    }
    if (!values.test(value))
      throw new UsageFailure(`${name} cannot be "${value}".`, `It must match ${values.source}`);
  }
}

/** The verdict is the result of a workload, and goes to standard output. Otherwise it is a note. */
function printViolation({ violation, halt }: Run, isResult: boolean): void {
  if (violation === null) {
    if (isResult) print(style.green("No rule is broken."));
    return;
  }
  process.exitCode = 1;
  // A program's output, or the trace, has said why it halted.
  if (!isResult && violation.rule === "halts" && halt.cause !== "normal") return;
  const { rule, expected, actual } = violation;
  const text = `The rule "${rule}" is broken.\n  Expected: ${escapeLine(expected)}\n  Got:      ${escapeLine(actual)}`;
  if (isResult) print(style.red(text));
  else printNote(errorStyle.red(text));
}

export async function prepareToPlay(
  { kind, kernel, file }: Subject,
  options: RunOptions,
): Promise<Playing> {
  const { judge, terms } = await termsFor(kind, dirname(kernel?.name ?? file?.name ?? "."));
  const { player } = judge;
  if (player === null)
    throw new UsageFailure(
      `${kind.grader} has no workloads and no settings.`,
      "Name the assignment with --kernel or --grader.",
    );
  const given =
    file === null ? options.workload : isWorkloadName(file.name) ? workloadIn(file) : undefined;
  const workload = given?.replace(/\s+/g, " ");
  const problem = workload === undefined ? null : player.problemWith(workload);
  if (problem !== null) throw new UsageFailure(problem);
  if (workload !== undefined && kernel === null)
    throw new UsageFailure(
      `A workload needs a ${kind.noun} to try.`,
      `Add --kernel ${kind.fileNames[0]}.`,
    );
  const flaw = workload === undefined ? null : player.flawIn(workload);
  if (flaw !== null) printWarning(flaw);

  const pairs = (options.set ?? []).map(
    (pair) => [pair.split("=")[0] ?? "", pair.replace(/^[^=]*=?/, "")] as const,
  );
  const settings = { ...settingsIn(file?.text ?? ""), ...Object.fromEntries(pairs) };
  checkSettings(settings, player);

  const { traceFrom = 0, traceLength = USUAL_CHART_LENGTH, trace = false, json = false } = options;
  const isDrawn = !json && (trace || workload !== undefined);
  return {
    workload,
    settings,
    limits: terms.limits,
    request: {
      ...player.optionsUnder(terms, settings),
      program:
        workload === undefined && file
          ? { kind: "file", file }
          : { kind: "script", script: workload ?? "" },
      debugOutput: true,
      ...(isDrawn && { kernelEvents: MOST_KERNEL_EVENTS, kernelEventsFrom: traceFrom }),
    },
    printOutcome(run) {
      if (workload !== undefined)
        for (const { text } of run.debugOutput) printNote(escapeLine(text.trimEnd()));
      const charts = isDrawn ? player.charts(run, traceFrom, traceLength) : [];
      // After a trace, which has listed every step, the chart is only an overview.
      for (const chart of charts)
        print(trace ? `\n${formatChart({ ...chart, steps: [] })}\n` : `${formatChart(chart)}\n`);
      for (const { message, position } of run.usage.remarks) {
        printWarning(`${message}${position ? ` (line ${position.line})` : ""}.`);
      }
      printViolation(run, workload !== undefined && !json);
    },
  };
}
