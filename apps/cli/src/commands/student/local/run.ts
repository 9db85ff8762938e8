import { readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { DEFAULT_KIND } from "#kinds";
import {
  isHaltLineToBlame,
  isSameText,
  isWorkloadName,
  kindOfSolutionWithoutMain,
  kindOfSolution,
} from "#student";
import { outputPiecesOf, unjudgedRequestFor, runOnce, type RunInputs } from "#student";
import { haltOutput, languageOf, type Kind, type Run, type Runner, type SourceFile } from "#umix";
import { Failure, UsageFailure } from "../../../failure.ts";
import { formatDiagnostic } from "../../../terminal/diagnostic.ts";
import { escapeText } from "../../../terminal/escape.ts";
import { print, printToStderr } from "../../../terminal/print.ts";
import { ProgressBar } from "../../../terminal/progress.ts";
import { errorStyle } from "../../../terminal/style.ts";
import { detectKindFromFolders, kindOfGrader } from "../folder/kind.ts";
import { bundledKitRecord } from "../folder/kit.ts";
import { loadSource } from "../folder/load-source.ts";
import { reportErrors, reportWarnings } from "./compile-errors.ts";
import type { PreparedRun } from "./play.ts";
import type { RunFlags } from "./run-flags.ts";
import { withRunner, type RealmType } from "./runner.ts";

async function loadFilesToRun(path: string | undefined, options: RunFlags): Promise<RunInputs> {
  if ((path === undefined) === (options.workload === undefined)) {
    throw new UsageFailure(
      "Name one program to run, or give --workload.",
      "Add --help for examples.",
    );
  }
  const load = async (name: string | undefined): Promise<SourceFile | null> =>
    name === undefined ? null : loadSource(name, options.limit?.sourceBytes);
  const file = await load(path);
  const kernel = await load(options.kernel);
  const solutionKind = file && !isWorkloadName(file.name) ? kindOfSolution(file) : undefined;
  if (file && solutionKind && kindOfSolutionWithoutMain(file)) {
    const example = solutionKind.program.calls.length > 0 ? "PROGRAM" : "--workload WORKLOAD";
    throw new Failure(
      `${file.name} is a ${solutionKind.noun}, and a ${solutionKind.noun} needs a program to run.`,
      `Try umix test, or umix run ${example} --kernel ${file.name}. umix run --help has examples.`,
    );
  }
  const kind =
    options.grader === undefined
      ? ((kernel && kindOfSolution(kernel)) ??
        solutionKind ??
        (await detectKindFromFolders(dirname(path ?? "."), ".")))
      : await kindOfGrader(options.grader);
  return { kind, kernel, file };
}

export async function run(
  realm: RealmType,
  path: string | undefined,
  options: RunFlags,
): Promise<void> {
  const inputs = await loadFilesToRun(path, options);
  const { kind, kernel, file } = inputs;
  // A program for the context-switch assignment (DEFAULT_KIND) is run without checking any rules,
  // so the slow import of the rule checkers is skipped.
  const isUnjudged = kind === DEFAULT_KIND && file !== null && options.set === undefined;
  const judgedRun = isUnjudged
    ? null
    : await (await import("./play.ts")).prepareJudgedRun(inputs, options);

  await withRunner(realm, options.limit, async (runner) => {
    const request = judgedRun?.request ?? unjudgedRequestFor(file as SourceFile);
    const progress = new ProgressBar("States searched");
    const attempt = await runOnce(runner, inputs, request, judgedRun?.limits, (search) =>
      progress.update(search.states, search.maxStates),
    ).finally(() => progress.clear());
    if (kernel) reportWarnings(kernel, attempt.warnings);
    if (attempt.status === "rejected") return reportErrors(attempt.file, attempt.errors);
    const actual = attempt.run;
    // A trace includes the program's output, so the output is not also printed on its own.
    const printsTrace = options.trace === true && (options.json || options.record === undefined);
    if (request.program.kind === "file" && !printsTrace) printOutput(actual);
    if (options.trace === true || options.record !== undefined)
      await record(runner, inputs, options, { actual, judgedRun });
    if (request.program.kind === "file" && printsTrace && !options.json)
      print(escapeText(haltOutput(actual.halt)).trimEnd());
    judgedRun?.printOutcome(actual);
    if (actual.halt.cause === "normal") return;
    process.exitCode = 1;
    const culprit = [kernel, file].find((one) => one?.name === actual.halt.file);
    if (culprit && isHaltLineToBlame(actual)) {
      printToStderr(`\n${formatDiagnostic(culprit, actual.halt, errorStyle)}`);
    }
  });
  if (kernel === null && process.stderr.isTTY) await mentionUnusedKernel(kind);
}

/**
 * Repeats the run with recording on, and shows the recording. `actual` is the result of the first,
 * unrecorded run.
 */
async function record(
  runner: Runner,
  inputs: RunInputs,
  options: RunFlags,
  { actual, judgedRun }: { actual: Run; judgedRun: PreparedRun | null },
): Promise<void> {
  const [{ showRecording }, { loadJudgeAndCourseRules }, { recordingInputsOf }] = await Promise.all(
    [
      import("../trace/show-recording.ts"),
      import("../folder/course-rules.ts"),
      import("#student/play"),
    ],
  );
  const { kind, kernel, file } = inputs;
  const judgeAndRules = await loadJudgeAndCourseRules(
    kind,
    dirname(kernel?.name ?? file?.name ?? "."),
  );
  const recordingInputs = recordingInputsOf(judgeAndRules, inputs, judgedRun, actual);
  await showRecording(runner, recordingInputs, options, actual.violation?.at ?? null);
}

function printOutput(run: Run): void {
  for (const { stream, text } of outputPiecesOf(run)) {
    const target = stream === "debug" ? process.stderr : process.stdout;
    target.write(target.isTTY ? escapeText(text) : text);
  }
}

/**
 * Tells a student who has edited their kernel that this run did not use it. Otherwise they could
 * take the built-in kernel's correct output as proof that theirs works.
 */
async function mentionUnusedKernel(kind: Kind): Promise<void> {
  for (const name of kind.fileNames) {
    const text = await readFile(name, "utf8").catch(() => null);
    if (
      text === null ||
      isSameText(text, (await bundledKitRecord(kind, languageOf(name))).files[name])
    )
      continue;
    printToStderr(
      errorStyle.dim(
        `\nThis run used the built-in ${kind.noun}. To use yours, add --kernel ${name}`,
      ),
    );
    return;
  }
}
