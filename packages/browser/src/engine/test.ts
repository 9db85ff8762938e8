/** Tests a solution, as `umix test` does. */
import { settingsIn, testKernel } from "#grading";
import type {
  Judge,
  TestKernelOptions,
  KernelTestResult,
  Outcome,
  RecordingInputs,
} from "#grading";
import { filesInLanguage, isProgram, isSourceName, isWorkloadName } from "#student";
import { usesTestPrograms, withOriginalExercises, workloadIn } from "#student";
import { languageOf, type Runner, type SourceFile } from "#umix";
import { EngineError } from "../engine-error.ts";
import type { RecordJob, TestJobResult, TestJob } from "../jobs.ts";
import type { JobEvent } from "../messages.ts";
import { judgeAndTermsOf } from "./assignment.ts";
import { normaliseOrThrow, normaliseFile } from "./decode-file.ts";
import { recordJobOf } from "./record.ts";

/**
 * Returns the files with their text normalised, sorted by name. A file that cannot be read as
 * source, such as an empty one, is skipped.
 */
function normaliseSources(files: readonly SourceFile[]): SourceFile[] {
  return files
    .map(normaliseFile)
    .flatMap((source) => (source.ok ? [source.file] : []))
    .sort((one, other) => (one.name < other.name ? -1 : 1));
}

function programsAmong(files: readonly SourceFile[]): SourceFile[] {
  return normaliseSources(files.filter(({ name }) => isSourceName(name))).filter(isProgram);
}

function programsOf({ kind }: Judge, job: TestJob): SourceFile[] {
  if (!usesTestPrograms(kind)) return [];
  const own = programsAmong(job.files);
  if (job.withPublicTests === false) return own;
  const handedOut = filesInLanguage(job.assignment.kit.files, languageOf(job.kernel.name));
  const exercises = Object.entries(handedOut).map(([name, text]) => ({ name, text }));
  return withOriginalExercises(own, programsAmong(exercises));
}

/**
 * Returns the workloads that the student entered on the page, and those in .workload files. A file
 * that does not parse is skipped, since it may belong to the other part of a two-part assignment.
 */
function workloadsOf({ kind, workloadTools }: Judge, { files, workloads = [] }: TestJob): string[] {
  for (const workload of workloads) {
    const problem = workloadTools
      ? workloadTools.errorIn(workload)
      : `${kind.grader} does not use workloads. Write a program instead.`;
    if (problem !== null) throw new EngineError(problem);
  }
  const saved = normaliseSources(files.filter(({ name }) => isWorkloadName(name))).map(workloadIn);
  return [...workloads, ...saved.filter((one) => workloadTools?.errorIn(one) === null)];
}

/**
 * Returns what to record for a test: its program, or else its workload that failed, or else its
 * first workload.
 */
function replayInputFor(
  options: TestKernelOptions,
  { name, run }: Outcome,
): RecordingInputs["program"] | null {
  const file = options.programs.find((program) => program.name === name);
  if (file) return { file };
  const failing = (run?.violation ?? run?.lapses[0])?.workload;
  const first = options.workloads.includes(name) ? name : options.terms.publicTests?.[name]?.[0];
  const workload = failing || first;
  return workload === undefined ? null : { workload };
}

function replaysOf(
  { assignment }: TestJob,
  options: TestKernelOptions,
  outcomes: readonly Outcome[],
  { smallestFailingProgram: smallest }: KernelTestResult,
): Pick<TestJobResult, "replays" | "smallestReplay"> {
  function replayOf(program: RecordingInputs["program"], failsAt: number | null): RecordJob {
    const settings = "file" in program ? settingsIn(program.file.text) : {};
    return recordJobOf(assignment, { ...options, program, settings, allowBuiltin: false }, failsAt);
  }
  const replays = outcomes.flatMap((outcome) => {
    const program = replayInputFor(options, outcome);
    const failsAt = outcome.difference?.at ?? null;
    return program ? [[outcome.name, replayOf(program, failsAt)] as const] : [];
  });
  if (smallest === null) return { replays: Object.fromEntries(replays), smallestReplay: null };
  const { workload, fileName: name, source: text, difference } = smallest;
  const program = workload === undefined ? { file: { name, text } } : { workload };
  return { replays: Object.fromEntries(replays), smallestReplay: replayOf(program, difference.at) };
}

export async function test(
  runner: Runner,
  job: TestJob,
  notify: (event: JobEvent) => void,
): Promise<TestJobResult> {
  const { judge, terms } = judgeAndTermsOf(job.assignment);
  let outcomes: readonly Outcome[] = [];
  const options: TestKernelOptions = {
    ...job,
    judge,
    terms,
    kernel: normaliseOrThrow(job.kernel),
    programs: programsOf(judge, job),
    workloads: workloadsOf(judge, job),
    withPublicTests: job.withPublicTests ?? true,
    onProgress: (done, total) => notify({ type: "progress", done, total }),
    onVerdict(verdict, testOutcomes) {
      outcomes = testOutcomes;
      notify({ type: "verdict", verdict });
    },
    onSearch: (verdict) => notify({ type: "verdict", verdict }),
  };
  const result = await testKernel(runner, options);
  return { ...result, ...replaysOf(job, options, outcomes, result) };
}
