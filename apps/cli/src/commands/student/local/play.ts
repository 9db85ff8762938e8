/**
 * The part of `umix run` that only the assignments after pa1 need: workloads, settings, charts and
 * broken rules.
 */
import { dirname } from "node:path";
import { summaryOfSearch, type WorkloadTools, type GradingTerms } from "#grading";
import type { RunInputs } from "#student";
import {
  CHART_LIMITS,
  RunSetupError,
  planJudgedRun,
  remarksOn,
  type JudgedRun,
} from "#student/play";
import { DEFAULT_LIMITS, violationsIn, type Run } from "#umix";
import { UsageFailure } from "../../../failure.ts";
import { formatChart } from "../../../report/chart.ts";
import { escapeLine, shellQuote } from "../../../terminal/escape.ts";
import { print, printToStderr, printWarning } from "../../../terminal/print.ts";
import { errorStyle, style } from "../../../terminal/style.ts";
import { loadJudgeAndCourseRules } from "../folder/course-rules.ts";
import type { RunFlags } from "./run-flags.ts";

/**
 * A run that is ready to start: its request to the sandbox, the course's limits, and a function
 * that prints its result.
 */
export interface PreparedRun extends JudgedRun {
  limits: Omit<GradingTerms["limits"], "sourceNesting">;
  printOutcome(run: Run): void;
}

function planFor(
  workloadTools: WorkloadTools,
  terms: GradingTerms,
  { file }: RunInputs,
  options: RunFlags,
): JudgedRun {
  const pairs = (options.set ?? []).map(
    (pair) => [pair.split("=")[0] ?? "", pair.replace(/^[^=]*=?/, "")] as const,
  );
  try {
    const settings = Object.fromEntries(pairs);
    return planJudgedRun(workloadTools, terms, file, { workload: options.workload, settings });
  } catch (error) {
    throw error instanceof RunSetupError ? new UsageFailure(error.message, error.hint) : error;
  }
}

/**
 * Prints the rules that the run broke. For a workload they are the command's result, and go to
 * standard output. For a program they go to standard error, so that they do not mix with the
 * program's output.
 */
function printViolations(run: Run, isWorkloadResult: boolean): void {
  if (run.violation === null) {
    if (isWorkloadResult && run.search === undefined) print(style.green("No rule is broken."));
    return;
  }
  process.exitCode = 1;
  for (const { rule, expected, actual } of violationsIn(run)) {
    // This rule is skipped, because the program's output or the trace has already said why the run
    // halted.
    if (!isWorkloadResult && rule === "halts" && run.halt.cause !== "normal") continue;
    const text = `The rule "${rule}" is broken.\n  Expected: ${escapeLine(expected)}\n  Got:      ${escapeLine(actual)}`;
    if (isWorkloadResult) print(style.red(text));
    else printToStderr(errorStyle.red(text));
  }
}

/**
 * Returns the result of a search of every schedule, with what to do next, or null if the run was
 * not such a search.
 */
function formatSearch(run: Run, kernelName: string, memoryMiB: number): string | null {
  const { violation, search } = run;
  const summary = summaryOfSearch(run);
  if (search === undefined || summary === null) return null;
  if (violation !== null) {
    const command = `umix run --workload ${shellQuote(violation.workload)} --kernel ${shellQuote(kernelName)}`;
    return `Replay it: ${style.bold(command)}`;
  }
  if (search.cutOff === null) return style.green(summary);
  if (search.cutOff.reason === "model") return style.yellow(summary);
  const hint = `Try fewer cars, or raise the search's limits with --limit memoryMiB=${4 * memoryMiB}`;
  return `${style.yellow(summary)}\n${hint}`;
}

/** Plans a run that is judged by the assignment's rules, from the command's flags. */
export async function prepareJudgedRun(inputs: RunInputs, options: RunFlags): Promise<PreparedRun> {
  const { kind, kernel, file } = inputs;
  const { judge, terms } = await loadJudgeAndCourseRules(
    kind,
    dirname(kernel?.name ?? file?.name ?? "."),
  );
  const { workloadTools } = judge;
  if (workloadTools === null)
    throw new UsageFailure(
      `Workloads and --set cannot be used with ${kind.grader}.`,
      "If you meant another assignment, give your file for it with --kernel, or its name with --grader.",
    );
  const runPlan = planFor(workloadTools, terms, inputs, options);
  const { workload, workloadWarning } = runPlan;
  if (workload !== undefined && kernel === null)
    throw new UsageFailure(
      `A workload needs a ${kind.noun} to run on.`,
      `Add --kernel ${kind.fileNames[0]}.`,
    );
  if (workloadWarning !== null) printWarning(workloadWarning);

  const {
    traceFrom = 0,
    traceLength = CHART_LIMITS.defaultLength,
    trace = false,
    json = false,
  } = options;
  const isDrawn = !json && (trace || workload !== undefined);
  return {
    ...runPlan,
    limits: terms.limits,
    request: {
      ...runPlan.request,
      ...(isDrawn && { kernelEvents: CHART_LIMITS.maxKernelEvents, kernelEventsFrom: traceFrom }),
    },
    printOutcome(run) {
      if (workload !== undefined)
        for (const { text } of run.debugOutput) printToStderr(escapeLine(text.trimEnd()));
      const charts = isDrawn ? workloadTools.charts(run, traceFrom, traceLength) : [];
      // After a trace, which has listed every step, the chart is only an overview.
      for (const chart of charts)
        print(trace ? `\n${formatChart({ ...chart, steps: [] })}\n` : `${formatChart(chart)}\n`);
      remarksOn(run).forEach(printWarning);
      printViolations(run, workload !== undefined && !json);
      const { memoryMiB } = { ...DEFAULT_LIMITS, ...terms.limits, ...options.limit };
      const searchSummary = kernel && formatSearch(run, kernel.name, memoryMiB);
      if (searchSummary !== null) (json ? printToStderr : print)(searchSummary);
    },
  };
}
