/**
 * Checks the open file for errors and tests the solution whenever the student pauses in typing. It
 * also provides the job that runs the student's code on request.
 */
import { useEffect, useEffectEvent, useMemo } from "react";
import type {
  CheckJob,
  CheckResult,
  BrowserEngine,
  RunJobResult,
  RunJob,
  TestJobResult,
  TestJob,
} from "#browser";
import { diagnosesOf } from "#protocol";
import type { Rejected } from "#student";
import type { SourceFile } from "#umix";
import {
  distinctMarks,
  markOfDiagnosis,
  markOfDiagnostic,
  markOfFinding,
} from "../editor/marks.ts";
import type { EditorMark } from "../editor/marks.ts";
import { isUnchangedFromKit, type Folder } from "../files/folder.ts";
import { saveNumberedCopy } from "../files/keep.ts";
import { assignmentOf, automaticTestJob } from "./jobs.ts";
import { useJob, type JobHandle } from "./use-job.ts";

/**
 * How long typing must pause before the text is checked and tested. The pause is longer for C,
 * which is much slower to compile.
 */
const PAUSE_MS = { typescript: 60, c: 400 };

export interface TestResultWithSavedFile extends TestJobResult {
  /** The name of the file to which a failing generated test was saved, or null. */
  savedAs: string | null;
}

/** The jobs that test and run the student's code in the browser. None of them affects a grade. */
export interface BrowserJobs {
  tests: JobHandle<TestJob, TestResultWithSavedFile>;
  run: JobHandle<RunJob, RunJobResult | Rejected>;
  /**
   * The errors and warnings to underline in the open file. This is null until its current text has
   * been checked.
   */
  diagnostics: EditorMark[] | null;
  /** Why the open file could not be checked. */
  checkError: Error | null;
}

export function isSameFile(one: SourceFile, other: SourceFile): boolean {
  return one.name === other.name && one.text === other.text;
}

/** Calls `callback` once the file has been unchanged for `pauseMs`. */
function useDebouncedEffect(
  { name, text }: SourceFile,
  pauseMs: number,
  callback: () => void,
): void {
  const onPause = useEffectEvent(callback);
  useEffect(() => {
    const timer = setTimeout(() => onPause(), pauseMs);
    return () => clearTimeout(timer);
  }, [name, text, pauseMs]);
}

function marksOf(checked: CheckResult | null, tested: TestJobResult | null): EditorMark[] | null {
  if (checked === null && tested === null) return null;
  return distinctMarks([
    ...(tested?.findings.map(markOfFinding) ?? []),
    ...(checked?.errors.map((error) => markOfDiagnostic(error, "error")) ?? []),
    ...(checked?.warnings.map((warning) => markOfDiagnostic(warning, "warning")) ?? []),
    ...diagnosesOf(tested ?? {})
      .filter(({ line }) => line !== null)
      .map(markOfDiagnosis),
  ]);
}

export function useBrowserJobs(
  engine: BrowserEngine,
  folder: Folder,
  file: SourceFile,
): BrowserJobs {
  const { assignment, solution, language } = folder;
  const check = useJob<CheckJob, CheckResult>((job, { signal }) => engine.check(job, { signal }));
  const run = useJob<RunJob, RunJobResult | Rejected>((job, { signal, onProgress }) =>
    engine.run(job, { signal, onProgress }),
  );
  const tests = useJob<TestJob, TestResultWithSavedFile>(
    async (job, { signal, onProgress, onPartialResult }) => {
      const tested = await engine.test(job, {
        signal,
        onProgress,
        onVerdict: (verdict) =>
          onPartialResult({ ...verdict, replays: {}, smallestReplay: null, savedAs: null }),
      });
      const found = tested.random?.newTest;
      const savedAs = found
        ? saveNumberedCopy(assignment, { name: `random${found.ending}`, text: found.text })
        : null;
      return { ...tested, savedAs };
    },
  );

  useDebouncedEffect(file, PAUSE_MS[language], () =>
    check.start({ assignment: assignmentOf(assignment), file }),
  );
  useDebouncedEffect(solution, PAUSE_MS[language], () => {
    const latest = tests.running ?? tests.last;
    // The untouched skeleton is not tested automatically, so that a newcomer is not greeted by a
    // failure.
    const isNeeded = latest
      ? !isSameFile(latest.input.kernel, solution)
      : !isUnchangedFromKit(folder, solution);
    if (isNeeded) tests.start(automaticTestJob(folder));
  });

  const lastCheck = check.last && isSameFile(check.last.input.file, file) ? check.last : null;
  const lastTest = tests.last && isSameFile(tests.last.input.kernel, file) ? tests.last : null;
  const checked = lastCheck?.status === "done" ? lastCheck.result : null;
  const tested = lastTest?.status === "done" ? lastTest.result : null;
  const marks = useMemo(() => marksOf(checked, tested), [checked, tested]);
  return {
    tests,
    run,
    diagnostics: marks,
    checkError: lastCheck?.status === "failed" ? lastCheck.error : null,
  };
}
