/** A run under a kind's rules: its workload, its settings and its limits. */
import { settingsIn, type Judge, type Player, type Replay, type Terms } from "#grading";
import type { Run, RunRequest, SourceFile } from "#umix";
import { isWorkloadName, workloadIn } from "./roles.ts";
import type { Subject } from "./run.ts";

/** The run cannot be made as it was asked for. The message is for the student. */
export class PlayError extends Error {
  readonly hint: string | null;

  constructor(message: string, hint: string | null = null) {
    super(message);
    this.hint = hint;
  }
}

export interface PlayOptions {
  /** It is used if the subject has no file. */
  workload?: string | undefined;
  /** These win over the settings in a program's comment. */
  settings: Record<string, string>;
}

export interface Play {
  request: RunRequest;
  /** It is undefined for a program. */
  workload: string | undefined;
  settings: Record<string, string>;
  /** Says why the workload does not test what it seems to, or is null. */
  flaw: string | null;
}

/** A chart is drawn from at most this many events, and usually covers this much of a run. */
export const CHART = { mostKernelEvents: 5000, usualLength: 300 };

function checkSettings(settings: Record<string, string>, { settings: known }: Player): void {
  for (const [name, value] of Object.entries(settings)) {
    const values = Object.hasOwn(known, name) ? known[name] : undefined;
    if (values === undefined) {
      throw new PlayError(
        `There is no setting ${name}.`,
        `This assignment has: ${Object.keys(known).join(", ") || "none"}.`,
      );
    }
    if (!values.test(value))
      throw new PlayError(`${name} cannot be "${value}".`, `It must match ${values.source}`);
  }
}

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

/** What Umix noticed in a run that breaks no rule by it, as sentences. */
export function remarksOn({ usage }: Run): string[] {
  return usage.remarks.map(
    ({ message, position }) => `${message}${position ? ` (line ${position.line})` : ""}.`,
  );
}

/** How to make `run` again for a recording. `play` is null for a program that no rule judges. */
export function replayOf(
  { judge, terms }: { judge: Judge; terms: Terms },
  { kernel, file }: Subject,
  play: Play | null,
  run: Run,
): Replay {
  // Of a search among schedules, the one that broke a rule is recorded.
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
