/**
 * Plans a judged run, which runs a workload or a program and checks it against the assignment's
 * rules. Every kind of assignment has judged runs, except the context-switch assignment.
 */
import {
  settingsIn,
  type Judge,
  type WorkloadTools,
  type RecordingInputs,
  type GradingTerms,
} from "#grading";
import type { Run, RunRequest, SourceFile } from "#umix";
import { isWorkloadName, workloadIn } from "./roles.ts";
import type { RunInputs } from "./run.ts";

/** The run cannot be made as it was asked for. The message is for the student. */
export class RunSetupError extends Error {
  readonly hint: string | null;

  constructor(message: string, hint: string | null = null) {
    super(message);
    this.hint = hint;
  }
}

export interface JudgedRunOptions {
  /** A workload that was entered as text. It is used only if no file is given. */
  workload?: string | undefined;
  /**
   * The settings that the student entered. They override any that the file sets in a comment, such
   * as `// umix: policy=FIFO`.
   */
  settings: Record<string, string>;
}

export interface JudgedRun {
  request: RunRequest;
  /** The workload's text, or undefined if a program is run. */
  workload: string | undefined;
  settings: Record<string, string>;
  /** Says why the workload does not test what it seems to, or is null. */
  workloadWarning: string | null;
}

/**
 * The limits for the chart of a run. It is drawn from at most `maxKernelEvents` events, and by
 * default covers `defaultLength` units of the run's time.
 */
export const CHART_LIMITS = { maxKernelEvents: 5000, defaultLength: 300 };

function checkSettings(settings: Record<string, string>, { settings: known }: WorkloadTools): void {
  for (const [name, value] of Object.entries(settings)) {
    const setting = Object.hasOwn(known, name) ? known[name] : undefined;
    if (setting === undefined) {
      throw new RunSetupError(
        `There is no setting ${name}.`,
        `The settings of this assignment are: ${Object.keys(known).join(", ") || "none"}.`,
      );
    }
    if (!setting.pattern.test(value)) {
      throw new RunSetupError(`The setting ${name} cannot be "${value}".`, setting.hint);
    }
  }
}

/**
 * Checks the workload and the settings, and builds the request for the sandbox. `workloadTools`
 * validates the assignment's workloads, and `terms` are its rules and limits.
 */
export function planJudgedRun(
  workloadTools: WorkloadTools,
  terms: GradingTerms,
  file: SourceFile | null,
  options: JudgedRunOptions,
): JudgedRun {
  const given =
    file === null ? options.workload : isWorkloadName(file.name) ? workloadIn(file) : undefined;
  const workload = given?.replace(/\s+/g, " ");
  const workloadError = workload === undefined ? null : workloadTools.errorIn(workload);
  if (workloadError !== null) throw new RunSetupError(workloadError);
  const settings = { ...settingsIn(file?.text ?? ""), ...options.settings };
  checkSettings(settings, workloadTools);
  return {
    workload,
    settings,
    workloadWarning: workload === undefined ? null : workloadTools.warningAbout(workload),
    request: {
      ...workloadTools.runOptionsFor(terms, settings),
      program:
        workload === undefined && file
          ? { kind: "file", file }
          : { kind: "script", script: workload ?? "" },
      debugOutput: true,
    },
  };
}

/**
 * Returns a sentence for each suspicious thing that Umix noticed in the run and that breaks no
 * rule.
 */
export function remarksOn({ usage }: Run): string[] {
  return usage.remarks.map(
    ({ message, position }) => `${message}${position ? ` (line ${position.line})` : ""}.`,
  );
}

/**
 * Returns what is needed to repeat `run` for a recording. `judgedRun` is null if no rules judged
 * the run.
 */
export function recordingInputsOf(
  { judge, terms }: { judge: Judge; terms: GradingTerms },
  { kernel, file }: RunInputs,
  judgedRun: JudgedRun | null,
  run: Run,
): RecordingInputs {
  // A run may try many schedules. If one of them broke a rule, the violation has a workload that
  // specifies that schedule, and that workload is recorded.
  const workload =
    judgedRun?.workload === undefined ? undefined : run.violation?.workload || judgedRun.workload;
  return {
    judge,
    terms: judgedRun ? terms : { ...terms, limits: {} },
    kernel,
    program: workload === undefined ? { file: file as SourceFile } : { workload },
    settings: judgedRun?.settings ?? {},
    allowBuiltin: true,
  };
}
