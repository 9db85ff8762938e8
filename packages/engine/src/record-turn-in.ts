/** Chooses the run of a graded file that is worth stepping through, and records it. */
import { readSource } from "#compiler/source";
import {
  KIT_FOLDER,
  UNLIMITED_LENGTH,
  recordUpTo,
  sessionOptionsForTerms,
  withRecorder,
} from "#grading";
import type { Grader, RecordingInputs } from "#grading";
import type { PublicReport, Recording, Report } from "#protocol";
import { fileNameIn, languageOf, type Runner, type SourceFile } from "#umix";

export interface RecordRequest {
  grader: Grader;
  fileName: string;
  bytes: Uint8Array;
  /**
   * The part of the report that the person asking may see. A hidden test is recorded only if this
   * part includes its smallest failing program.
   */
  report: PublicReport & Partial<Pick<Report, "smallestFailingProgram">>;
  /**
   * Where the recording starts: at the simulated time `from`, after skipping `skip` entries. If
   * this is null, the recording covers what leads up to the failure.
   */
  start: { from: number; skip: number } | null;
}

/** The maximum number of entries (statements and events) in one recording. */
const MAX_ENTRIES = 4000;

interface RunToRecord {
  program: RecordingInputs["program"];
  /** The moment of the run at which the program failed, or null if it passed. */
  failsAt: number | null;
}

/**
 * Runs a test's workloads and returns the one that fails. If a workload is run under every possible
 * schedule and one of those breaks a rule, the returned workload specifies that schedule.
 */
async function failingWorkload(
  runner: Runner,
  { judge, terms }: Grader,
  kernel: SourceFile,
  workloads: string[],
): Promise<string | undefined> {
  const program = { kind: "script", script: workloads.join("\n") } as const;
  const result = await runner.withSession(sessionOptionsForTerms(judge, terms, kernel), (session) =>
    session.run([{ program, ...judge.workloadTools?.runOptionsFor(terms, {}) }]),
  );
  const [run] = result.status === "done" ? result.value : [];
  return run?.status === "ran" ? run.violation?.workload : undefined;
}

async function choosePublicTest(
  runner: Runner,
  { grader, report }: RecordRequest,
  kernel: SourceFile,
): Promise<RunToRecord | null> {
  // A recording includes its program's source, so a program may be recorded only if students have
  // it in their kit.
  const showable = grader.tests.filter(
    ({ visibility, source }) =>
      visibility === "public" &&
      (!("file" in source) || source.file.name.startsWith(`${KIT_FOLDER}/`)),
  );
  const failsAtOf = (name: string): number | null =>
    report.tests.find((test) => test.name === name)?.difference?.at ?? null;
  const test = showable.find(({ name }) => failsAtOf(name) !== null) ?? showable.at(-1);
  if (test === undefined || "generator" in test.source) return null;
  const failsAt = failsAtOf(test.name);
  if ("file" in test.source) return { program: test.source, failsAt };
  const { workloads } = test.source;
  const failing = failsAt === null ? "" : await failingWorkload(runner, grader, kernel, workloads);
  return { program: { workload: failing || (workloads[0] as string) }, failsAt };
}

function smallestFailureIn(report: RecordRequest["report"]): RunToRecord | null {
  const failure = report.smallestFailingProgram;
  if (!failure) return null;
  const { workload, fileName, source, difference } = failure;
  const program =
    workload === undefined ? { file: { name: fileName, text: source } } : { workload };
  return { program, failsAt: difference.at };
}

export async function recordTurnIn(
  runner: Runner,
  request: RecordRequest,
): Promise<Recording | null> {
  const { grader, fileName, bytes, report, start } = request;
  const { judge, terms } = grader;
  const name = fileNameIn(judge.kind, languageOf(fileName));
  const source = readSource(name ?? fileName, bytes, { bytes: bytes.length });
  if (report.status === "rejected" || !source.ok) return null;
  const kernel = source.file;
  const chosen = smallestFailureIn(report) ?? (await choosePublicTest(runner, request, kernel));
  if (chosen === null) return null;

  const recordingInputs = {
    judge,
    terms,
    kernel,
    program: chosen.program,
    settings: {},
    allowBuiltin: false,
  };
  const recorded = await withRecorder(runner, recordingInputs, (record) =>
    start === null
      ? recordUpTo(record, chosen.failsAt, MAX_ENTRIES)
      : record({ ...start, length: UNLIMITED_LENGTH, mostEntries: MAX_ENTRIES }),
  );
  return recorded.status === "recorded" ? recorded.recording : null;
}
