/**
 * Plans a run of a workload or a program that is checked against the assignment's rules. Every kind
 * of assignment has such runs, except the context-switch assignment.
 */
import { settingsIn, type Judge, type Player, type Replay, type Terms } from "#grading";
import type { Run, RunRequest, SourceFile } from "#umix";
import { isWorkloadName, workloadIn } from "./roles.ts";
import type { RunSubject } from "./run.ts";

/** The run cannot be made as it was asked for. The message is for the student. */
export class PlayError extends Error {
  readonly hint: string | null;

  constructor(message: string, hint: string | null = null) {
    super(message);
    this.hint = hint;
  }
}

export interface PlayOptions {
  /** A workload that was entered as text. It is used only if no file is given. */
  workload?: string | undefined;
  /**
   * The settings that the student entered. They override any that the file sets in a comment, such
   * as `// umix: policy=FIFO`.
   */
  settings: Record<string, string>;
}

export interface Play {
  request: RunRequest;
  /** The workload's text, or undefined if a program is run. */
  workload: string | undefined;
  settings: Record<string, string>;
  /** Says why the workload does not test what it seems to, or is null. */
  flaw: string | null;
}

/**
 * The limits for the chart of a run. It is drawn from at most `maxKernelEvents` events, and by
 * default covers `defaultLength` units of the run's time.
 */
export const CHART = { mostKernelEvents: 5000, usualLength: 300 };

function checkSettings(settings: Record<string, string>, { settings: known }: Player): void {
  for (const [name, value] of Object.entries(settings)) {
    const setting = Object.hasOwn(known, name) ? known[name] : undefined;
    if (setting === undefined) {
      throw new PlayError(
        `There is no setting ${name}.`,
        `The settings of this assignment are: ${Object.keys(known).join(", ") || "none"}.`,
      );
    }
    if (!setting.pattern.test(value)) {
      throw new PlayError(`The setting ${name} cannot be "${value}".`, setting.hint);
    }
  }
}

/**
 * Checks the workload and the settings, and builds the request for the sandbox. `workloadTools`
 * validates the assignment's workloads, and `terms` are its rules and limits.
 */
export function planPlay(
  player: Player,
  terms: Terms,
  file: SourceFile | null,
  options: PlayOptions,
): Play {
  const given =
    file === null ? options.workload : isWorkloadName(file.name) ? workloadIn(file) : undefined;
  const workload = given?.replace(/\s+/g, " ");
  const problem = workload === undefined ? null : player.problemWith(workload);
  if (problem !== null) throw new PlayError(problem);
  const settings = { ...settingsIn(file?.text ?? ""), ...options.settings };
  checkSettings(settings, player);
  return {
    workload,
    settings,
    flaw: workload === undefined ? null : player.flawIn(workload),
    request: {
      ...player.optionsUnder(terms, settings),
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
export function replayOf(
  { judge, terms }: { judge: Judge; terms: Terms },
  { kernel, file }: RunSubject,
  play: Play | null,
  run: Run,
): Replay {
  // A run may try many schedules. If one of them broke a rule, the violation has a workload that
  // specifies that schedule, and that workload is recorded.
  const workload =
    play?.workload === undefined ? undefined : run.violation?.workload || play.workload;
  return {
    judge,
    terms: play ? terms : { ...terms, limits: {} },
    kernel,
    program: workload === undefined ? { file: file as SourceFile } : { workload },
    settings: play?.settings ?? {},
    allowBuiltin: true,
  };
}
