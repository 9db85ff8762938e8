/** Runs one program or workload, as `umix run` does. */
import { summaryOfSearch, type Judge, type GradingTerms } from "#grading";
import {
  isHaltLineToBlame,
  isWorkloadName,
  kindOfSolutionWithoutMain,
  outputPiecesOf,
} from "#student";
import { unjudgedRequestFor, runOnce, type OutputPiece, type RunInputs } from "#student";
import { planJudgedRun, remarksOn, recordingInputsOf, type JudgedRun } from "#student/play";
import { violationsIn, type Run, type Runner, type RunRequest } from "#umix";
import { EngineError } from "../engine-error.ts";
import type { RunJobResult, Rejected, RunJob } from "../jobs.ts";
import type { JobEvent } from "../messages.ts";
import { judgeAndTermsOf } from "./assignment.ts";
import { normaliseOrThrow } from "./decode-file.ts";
import { recordJobOf } from "./record.ts";

interface Plan {
  request: RunRequest;
  /**
   * The workload or program, with the options under which the assignment's rules judge it. It is
   * null for the context-switch assignment, which has no such rules.
   */
  judgedRun: JudgedRun | null;
}

function runInputsOf({ kind }: Judge, { kernel, program }: RunJob): RunInputs {
  const file = "file" in program ? normaliseOrThrow(program.file) : null;
  if (file && kindOfSolutionWithoutMain(file)) {
    throw new EngineError(
      `${file.name} has no Main, so it cannot be run by itself.`,
      "Open a program that has a Main and run that, or run the tests on this file.",
    );
  }
  return { kind, kernel: kernel && normaliseOrThrow(kernel), file };
}

function planFor(
  { workloadTools }: Judge,
  terms: GradingTerms,
  inputs: RunInputs,
  job: RunJob,
): Plan {
  const { kind, kernel, file } = inputs;
  if (workloadTools === null) {
    if (file && !isWorkloadName(file.name))
      return { request: unjudgedRequestFor(file), judgedRun: null };
    throw new EngineError(`${kind.grader} does not use workloads. Choose a program to run.`);
  }
  const workload = "workload" in job.program ? job.program.workload : undefined;
  const judgedRun = planJudgedRun(workloadTools, terms, file, {
    workload,
    settings: job.settings ?? {},
  });
  if (judgedRun.workload !== undefined && kernel === null)
    throw new EngineError(`A workload can be run only with your own ${kind.noun}.`);
  return { request: judgedRun.request, judgedRun };
}

function debugPiecesOf({ debugOutput }: Run): OutputPiece[] {
  return debugOutput.map(({ text }) => ({ stream: "debug", text }));
}

export async function run(
  runner: Runner,
  job: RunJob,
  notify: (event: JobEvent) => void,
): Promise<RunJobResult | Rejected> {
  const { judge, terms } = judgeAndTermsOf(job.assignment);
  const inputs = runInputsOf(judge, job);
  const { request, judgedRun } = planFor(judge, terms, inputs, job);
  const limits = judgedRun ? terms.limits : undefined;
  const attempt = await runOnce(runner, inputs, request, limits, ({ states, maxStates }) =>
    notify({ type: "progress", done: states, total: maxStates }),
  );
  if (attempt.status === "rejected") return attempt;

  const actual = attempt.run;
  const isWorkload = judgedRun?.workload !== undefined;
  const replay = recordingInputsOf({ judge, terms }, inputs, judgedRun, actual);
  return {
    status: "ran",
    output: isWorkload ? debugPiecesOf(actual) : outputPiecesOf(actual),
    halt: actual.halt,
    isHaltLineToBlame: isHaltLineToBlame(actual),
    violations: violationsIn(actual),
    searchSummary: actual.violation === null ? summaryOfSearch(actual) : null,
    warnings: [
      ...(judgedRun?.workloadWarning ? [judgedRun.workloadWarning] : []),
      ...(judgedRun ? remarksOn(actual) : []),
    ],
    replay: recordJobOf(job.assignment, replay, actual.violation?.at ?? null),
  };
}
