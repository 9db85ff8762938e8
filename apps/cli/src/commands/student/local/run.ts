import { readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { DEFAULT_KIND } from "#kinds";
import {
  BANNER,
  eventsOf,
  haltOutput,
  languageOf,
  type Kind,
  type Run,
  type Runner,
  type RunRequest,
  type SourceFile,
} from "#umix";
import { Failure, UsageFailure } from "../../../failure.ts";
import { formatDiagnostic } from "../../../terminal/diagnostic.ts";
import { escapeText } from "../../../terminal/escape.ts";
import { print, printNote } from "../../../terminal/print.ts";
import { errorStyle } from "../../../terminal/style.ts";
import { kindAround, kindOfGrader } from "../folder/kind.ts";
import { bundledKit, isSameText } from "../folder/kit.ts";
import { loadSource } from "../folder/load-source.ts";
import { hasMain, isWorkloadName, kindOfSolution } from "../folder/roles.ts";
import type { RecordingOptions } from "../trace/show-recording.ts";
import { reportErrors, reportWarnings } from "./compile-errors.ts";
import type { ChosenLimits } from "./limit-option.ts";
import type { Playing } from "./play.ts";
import { withRunner, type Realm } from "./runner.ts";

export interface RunOptions extends RecordingOptions {
  kernel?: string;
  grader?: string;
  workload?: string;
  set?: string[];
  limit?: ChosenLimits;
}

/** What one `umix run` is about. */
export interface Subject {
  kind: Kind;
  kernel: SourceFile | null;
  /** Null for a workload that was typed. */
  file: SourceFile | null;
}

async function subjectOf(path: string | undefined, options: RunOptions): Promise<Subject> {
  if ((path === undefined) === (options.workload === undefined)) {
    throw new UsageFailure(
      "Name one program to run, or give --workload.",
      "Add --help for examples.",
    );
  }
  const load = async (name: string | undefined): Promise<SourceFile | null> =>
    name === undefined ? null : loadSource(name, options.limit?.sourceBytes);
  const [file, kernel] = [await load(path), await load(options.kernel)];
  const solved = file && !isWorkloadName(file.name) ? kindOfSolution(file) : undefined;
  if (file && solved && !hasMain(file)) {
    throw new Failure(
      `${file.name} is a ${solved.noun}, and a ${solved.noun} needs a program to run.`,
      `Try umix test, or umix run PROGRAM --kernel ${file.name}.`,
    );
  }
  const kind =
    options.grader === undefined
      ? ((kernel && kindOfSolution(kernel)) ??
        solved ??
        (await kindAround(dirname(path ?? "."), ".")))
      : await kindOfGrader(options.grader);
  return { kind, kernel, file };
}

export async function run(
  realm: Realm,
  path: string | undefined,
  options: RunOptions,
): Promise<void> {
  const subject = await subjectOf(path, options);
  const { kind, kernel, file } = subject;
  // The first kind's programs are traced and not judged, so they need not wait for the judges to load.
  const isPlain = kind === DEFAULT_KIND && file !== null && options.set === undefined;
  const playing = isPlain
    ? null
    : await (await import("./play.ts")).prepareToPlay(subject, options);

  await withRunner(realm, options.limit, async (runner) => {
    const request = playing?.request ?? plainRequestOf(subject);
    const actual = await runOnce(runner, subject, request, playing?.limits);
    if (actual === null) return;
    // A trace has the program's output in its place among the statements.
    const printsTrace = options.trace === true && (options.json || options.record === undefined);
    if (request.program.kind === "file" && !printsTrace) printOutput(actual);
    if (options.trace === true || options.record !== undefined)
      await record(runner, subject, options, { actual, playing });
    if (request.program.kind === "file" && printsTrace && !options.json)
      print(escapeText(haltOutput(actual.halt)).trimEnd());
    playing?.printOutcome(actual);
    if (actual.halt.cause === "normal") return;
    process.exitCode = 1;
    const culprit = [kernel, file].find((one) => one?.name === actual.halt.file);
    // A rule may be about another process than the one that was running when it broke.
    const isElsewhere =
      (actual.violation?.line ?? actual.halt.position?.line) !== actual.halt.position?.line;
    if (culprit && actual.halt.position && !isElsewhere) {
      printNote(`\n${formatDiagnostic(culprit, actual.halt, errorStyle)}`);
    }
  });
  if (kernel === null && process.stderr.isTTY) await mentionUnusedKernel(kind);
}

function plainRequestOf({ file }: Subject): RunRequest {
  return { program: { kind: "file", file: file as SourceFile }, debugOutput: true };
}

/** `actual` is the run as it has just gone, without a recording. */
async function record(
  runner: Runner,
  { kind, kernel, file }: Subject,
  options: RunOptions,
  { actual, playing }: { actual: Run; playing: Playing | null },
): Promise<void> {
  const [{ showRecording }, { termsFor }] = await Promise.all([
    import("../trace/show-recording.ts"),
    import("../folder/terms.ts"),
  ]);
  const { judge, terms } = await termsFor(kind, dirname(kernel?.name ?? file?.name ?? "."));
  const { violation } = actual;
  // Of a search among schedules, the one that broke a rule is recorded.
  const workload =
    playing?.workload === undefined ? undefined : violation?.workload || playing.workload;
  const replay = {
    judge,
    terms: { ...terms, limits: playing?.limits ?? {} },
    kernel,
    program: workload === undefined ? { file: file as SourceFile } : { workload },
    settings: playing?.settings ?? {},
    allowBuiltin: true,
  };
  await showRecording(runner, replay, options, violation?.at ?? null);
}

/** Null when either file does not compile, which has then been reported. */
async function runOnce(
  runner: Runner,
  { kind, kernel, file }: Subject,
  request: RunRequest,
  limits?: Playing["limits"],
): Promise<Run | null> {
  const options = { kind: kind.name, kernel, limits, allowBuiltin: true };
  const result = await runner.withSession(options, (session) => {
    if (kernel) reportWarnings(kernel, session.facts?.warnings);
    return session.run([request]);
  });
  const outcome = result.status === "done" ? result.value[0] : result;
  if (outcome?.status === "ran") return outcome;
  const culprit = result.status === "rejected" ? kernel : file;
  if (outcome?.status !== "rejected" || !culprit)
    throw new Error("The sandbox skipped its only run.");
  reportErrors(culprit, outcome.errors);
  return null;
}

/** Debug output goes to standard error, in its place among the rest. */
function printOutput({ trace, halt, debugOutput }: Run): void {
  const write = (stream: NodeJS.WriteStream, text: string): void => {
    if (text !== "") stream.write(stream.isTTY ? escapeText(text) : text);
  };
  let pending = BANNER;
  let debugged = 0;
  const writeDebugBefore = (index: number): void => {
    for (let piece; (piece = debugOutput[debugged]) && piece.at <= index; debugged++) {
      write(process.stdout, pending);
      pending = "";
      write(process.stderr, piece.text);
    }
  };
  let index = 0;
  for (const event of eventsOf(trace)) {
    writeDebugBefore(index++);
    if (event.kind === "print") pending += event.text;
  }
  writeDebugBefore(Infinity);
  write(process.stdout, pending + haltOutput(halt));
}

/** Right output from what is built in is easily taken for proof that one's own work is right. */
async function mentionUnusedKernel(kind: Kind): Promise<void> {
  for (const name of kind.fileNames) {
    const text = await readFile(name, "utf8").catch(() => null);
    if (text === null || isSameText(text, (await bundledKit(kind, languageOf(name))).files[name]))
      continue;
    printNote(
      errorStyle.dim(`\nThat was the built-in ${kind.noun}. For yours, add --kernel ${name}`),
    );
    return;
  }
}
