/** Runs one program or workload, as `umix run` does. */
import { summaryOfSearch, type Judge, type Terms } from "#grading";
import { isHaltAtFault, isWorkloadName, kindNeedingProgram, outputPiecesOf } from "#student";
import { plainRequestOf, runOnce, type OutputPiece, type RunSubject } from "#student";
import { planPlay, remarksOn, replayOf, type Play } from "#student/play";
import { violationsIn, type Run, type Runner, type RunRequest } from "#umix";
import { EngineError } from "../engine-error.ts";
import type { Ran, Rejected, RunJob } from "../jobs.ts";
import type { JobEvent } from "../messages.ts";
import { judgeOf } from "./assignment.ts";
import { cleaned } from "./read.ts";
import { recordJobOf } from "./record.ts";

interface Plan {
  request: RunRequest;
  /**
   * The workload or program, with the options under which the assignment's rules judge it. It is
   * null for the context-switch assignment, which has no such rules.
   */
  play: Play | null;
}

function filesToRunOf({ kind }: Judge, { kernel, program }: RunJob): RunSubject {
  const file = "file" in program ? cleaned(program.file) : null;
  if (file && kindNeedingProgram(file)) {
    throw new EngineError(
      `${file.name} has no Main, so it cannot be run by itself.`,
      "Open a program that has a Main and run that, or run the tests on this file.",
    );
  }
  return { kind, kernel: kernel && cleaned(kernel), file };
}

function planFor({ player }: Judge, terms: Terms, subject: RunSubject, job: RunJob): Plan {
  const { kind, kernel, file } = subject;
  if (player === null) {
    if (file && !isWorkloadName(file.name)) return { request: plainRequestOf(file), play: null };
    throw new EngineError(`${kind.grader} does not use workloads. Choose a program to run.`);
  }
  const workload = "workload" in job.program ? job.program.workload : undefined;
  const play = planPlay(player, terms, file, { workload, settings: job.settings ?? {} });
  if (play.workload !== undefined && kernel === null)
    throw new EngineError(`A workload can be run only with your own ${kind.noun}.`);
  return { request: play.request, play };
}

function debugPiecesOf({ debugOutput }: Run): OutputPiece[] {
  return debugOutput.map(({ text }) => ({ stream: "debug", text }));
}

export async function run(
  runner: Runner,
  job: RunJob,
  notify: (event: JobEvent) => void,
): Promise<Ran | Rejected> {
  const { judge, terms } = judgeOf(job.assignment);
  const subject = filesToRunOf(judge, job);
  const { request, play } = planFor(judge, terms, subject, job);
  const limits = play ? terms.limits : undefined;
  const attempt = await runOnce(runner, subject, request, limits, ({ states, mostStates }) =>
    notify({ type: "progress", done: states, total: mostStates }),
  );
  if (attempt.status === "rejected") return attempt;

  const actual = attempt.run;
  const isWorkload = play?.workload !== undefined;
  const replay = replayOf({ judge, terms }, subject, play, actual);
  return {
    status: "ran",
    output: isWorkload ? debugPiecesOf(actual) : outputPiecesOf(actual),
    halt: actual.halt,
    isHaltAtFault: isHaltAtFault(actual),
    violations: violationsIn(actual),
    searchSummary: actual.violation === null ? summaryOfSearch(actual) : null,
    warnings: [...(play?.flaw ? [play.flaw] : []), ...(play ? remarksOn(actual) : [])],
    replay: recordJobOf(job.assignment, replay, actual.violation?.at ?? null),
  };
}
