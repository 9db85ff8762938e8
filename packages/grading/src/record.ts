/**
 * Records a window, which is a stretch of time in one run. The command-line tool, the HTML page
 * that it can save, the workbench and the API all show what this returns.
 */
import { rawRecordingSchema, type RawRecording } from "#protocol";
import type { Entry, Recording, RecordingWindow } from "#protocol";
import { describeHalt, wasKilledBySandbox } from "#umix";
import type { Diagnostic, Program, Run, RunOptions, Runner, SourceFile } from "#umix";
import type { GradingTerms } from "./grader/terms.ts";
import { sessionOptionsForTerms, type Judge, type NarratedEvent } from "./judge.ts";
import { quote, safeLine } from "./text.ts";

/** The kernel, program and settings of the run that is to be recorded. */
export interface RecordingInputs {
  judge: Judge;
  /** The assignment's rules and limits. */
  terms: GradingTerms;
  /** This is null if the run uses Umix's built-in kernel. */
  kernel: SourceFile | null;
  program: { file: SourceFile } | { workload: string };
  /** The settings of `umix run`, such as the policy. */
  settings: Record<string, string>;
  /** Whether the student's code may call Umix's built-in solution. */
  allowBuiltin: boolean;
}

export type RecordResult =
  | { status: "recorded"; recording: Recording; run: Run }
  | { status: "rejected"; file: SourceFile; errors: Diagnostic[] };

/** Records any window of the run. One session serves all calls, so a file is compiled only once. */
export type WindowRecorder = (window: RecordingWindow) => Promise<RecordResult>;

/**
 * An empty raw recording (tape). It stands in for the real one, which is lost when the sandbox
 * kills a run for using too much CPU time or memory (`wasKilledBySandbox`).
 */
const LOST_TAPE: RawRecording = { fileNames: [], tables: [], entries: [], endedBy: "run" };

function describeEvent(judge: Judge, event: NarratedEvent, entries: readonly Entry[]): string {
  const { kind, value } = event;
  if (kind === "broken-rule") return `A rule is broken: ${value}`;
  if (kind === "halt") return `The system halts: ${value}`;
  if (kind === "print") return `Output: ${quote(String(value))}`;
  return judge.narrator.describe(event, entries);
}

function narrated(judge: Judge, entry: Entry, entries: readonly Entry[]): Entry {
  if (entry.event === undefined) return entry;
  const sentence = safeLine(describeEvent(judge, { ...entry.event, pid: entry.pid }, entries));
  const text = `${sentence.charAt(0).toUpperCase()}${sentence.slice(1)}.`;
  return { ...entry, event: { ...entry.event, text } };
}

function recordingOf(inputs: RecordingInputs, window: RecordingWindow, run: Run): Recording {
  const { judge, kernel, program } = inputs;
  const { fileNames, tables, scene, entries, endedBy } = wasKilledBySandbox(run.halt)
    ? LOST_TAPE
    : rawRecordingSchema.parse(run.tape);
  const sources = [kernel, "file" in program ? program.file : null];
  const warnings = run.usage.remarks.map(({ message }) => safeLine(`${message}.`));
  if (wasKilledBySandbox(run.halt))
    warnings.push(
      `The run had to be stopped, and its recording was lost. ${describeHalt(run.halt)}`,
    );
  return {
    kind: judge.kind.name,
    title: "file" in program ? program.file.name : program.workload,
    unit: judge.narrator.unitOf("file" in program ? "program" : "workload"),
    actor: judge.narrator.actor,
    files: fileNames.map((name) => ({
      name,
      text: sources.find((source) => source?.name === name)?.text ?? "",
      isSolution: name === kernel?.name,
    })),
    window,
    tables,
    scene,
    entries: entries.map((entry) => narrated(judge, entry, entries)),
    endedBy,
    warnings,
  };
}

/**
 * Calls `use` with a function that records windows of the run. That function is valid until `use`
 * settles.
 */
export async function withRecorder<Value>(
  runner: Runner,
  inputs: RecordingInputs,
  use: (record: WindowRecorder) => Promise<Value>,
): Promise<Value> {
  const { judge, terms, kernel, settings, allowBuiltin } = inputs;
  const file = "file" in inputs.program ? inputs.program.file : null;
  const program: Program =
    "file" in inputs.program
      ? { kind: "file", file: inputs.program.file }
      : { kind: "script", script: inputs.program.workload };
  const options: RunOptions = judge.workloadTools?.runOptionsFor(terms, settings) ?? {};
  const compare = kernel && file ? await judge.narrator.comparerFor?.(runner, file) : undefined;

  const session = { ...sessionOptionsForTerms(judge, terms, kernel), allowBuiltin };
  const result = await runner.withSession(session, (opened) =>
    use(async (window) => {
      const [outcome] = await opened.run([{ program, ...options, record: window }]);
      const compiled = file ?? kernel;
      if (outcome?.status === "rejected" && compiled) return { ...outcome, file: compiled };
      if (outcome?.status !== "ran") throw new Error("The sandbox did not make a recorded run");
      const recording = recordingOf(inputs, window, outcome);
      return {
        status: "recorded",
        run: outcome,
        recording: compare?.(recording, outcome) ?? recording,
      };
    }),
  );
  if (result.status === "done") return result.value;
  if (kernel === null) throw new Error("The sandbox rejected the built-in kernel");
  return use(() => Promise.resolve({ ...result, file: kernel }));
}

/** A window of this length reaches to the end of any run. */
export const UNLIMITED_LENGTH: number = 2 ** 40;

/** The fraction of a window that should come before the failure. */
const FRACTION_BEFORE_FAILURE = 0.7;
const MAX_ATTEMPTS = 30;

/**
 * Records the window in which a rule breaks, with as many of the preceding entries as fit. The rule
 * breaks at the time `failsAt` or somewhat later. If `failsAt` is null, this records the start of
 * the run. The number of entries for each unit of time differs from file to file, so the window's
 * start is found by trial.
 */
export async function recordUpTo(
  record: WindowRecorder,
  failsAt: number | null,
  maxEntries: number,
): Promise<RecordResult> {
  let from = 0;
  for (let tries = 1; ; tries++) {
    const recorded = await record({
      from,
      length: UNLIMITED_LENGTH,
      skip: 0,
      mostEntries: maxEntries,
    });
    if (recorded.status === "rejected" || failsAt === null || tries === MAX_ATTEMPTS)
      return recorded;
    const { entries, endedBy } = recorded.recording;
    // Earlier broken rules are ignored, since they may be other mistakes that the run continued
    // after. The comparison uses `failsAt - 1`, because a violation in tick t can be recorded with
    // the time t - 1.
    const showsFailure = entries.some(
      ({ event, at }) => event?.kind === "broken-rule" && at >= failsAt - 1,
    );
    if (endedBy !== "full" || showsFailure) return recorded;
    const covered = (entries.at(-1)?.at ?? from) - from;
    const next = Math.max(
      failsAt - Math.floor(FRACTION_BEFORE_FAILURE * covered),
      from + Math.ceil(covered / 2),
    );
    // The window cannot move, because one unit of time fills it. That happens in an endless loop,
    // whose beginning is the most useful part.
    if (next === from) return recorded;
    from = next;
  }
}
