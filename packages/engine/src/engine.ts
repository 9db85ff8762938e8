import { readSource } from "#compiler/source";
import { NOTHING_TO_EXPLAIN, diagnoseKernel, gradeKernel, rejectFile } from "#grading";
import type { Explanation, Grader, GradingOptions } from "#grading";
import type { GraderCheckResult } from "#grading/checking";
import { installedVersion } from "#installation";
import { findWrongAssignmentError } from "#kinds";
import type { PublicReport, Recording, Report } from "#protocol";
import { createSandbox, isClangInstalled } from "#sandbox";
import { fileNameIn, languageOf } from "#umix";
import type { Diagnostic, SourceFile, SourceLimits } from "#umix";
import { problemsWithSize, type GraderLimits } from "./grader-size.ts";
import { recordTurnIn, type RecordRequest } from "./record-turn-in.ts";
import { SuiteCache } from "./suite-cache.ts";

export const ENGINE_VERSION: string = installedVersion();

/**
 * The seed for grading outside a course. It is public, so anyone can reproduce the tests that are
 * generated from it.
 */
export const DEFAULT_SEED = "umix";

export interface GradeRequest {
  grader: Grader;
  /** The extension of this name decides the language. */
  fileName: string;
  bytes: Uint8Array;
  /** The course's secret, from which the generated programs are made. */
  seed: string;
  /**
   * Called exactly once with the results of the public tests, even for a rejected file. The hidden
   * tests start only after the callback has finished.
   */
  onPublicReport?: (report: PublicReport) => void | Promise<void>;
  /**
   * Whether to search for the line that causes each failure. The search adds several seconds to a
   * grading.
   */
  findsCauses?: boolean;
}

export interface DiagnoseRequest extends Omit<GradeRequest, "onPublicReport" | "findsCauses"> {
  /** With "public", no hidden test runs, so a student may see the result at any time. */
  scope: "public" | "all";
  /**
   * The search for causes awaits this before it opens each sandbox session, so that more urgent
   * work can go first. The search holds no sandbox meanwhile.
   */
  beforeSession?: () => void | Promise<void>;
}

export interface CheckOptions {
  seed?: string;
  /** A correct kernel. The check makes mutants of it, which the grader's tests must catch. */
  kernel?: SourceFile;
  limits?: Partial<GraderLimits>;
  onProgress?: (done: number, total: number) => void;
}

export interface Engine {
  /**
   * Grades a file. Throws on an internal error or a faulty grader, so that neither becomes a
   * student's score.
   */
  grade(request: GradeRequest): Promise<Report>;
  /** Runs a graded file again, and searches for the causes of its failures. */
  diagnose(request: DiagnoseRequest): Promise<Explanation>;
  /** Runs a graded file again, and records it. Returns null if the report has no run to show. */
  record(request: RecordRequest): Promise<Recording | null>;
  checkGrader(grader: Grader, options?: CheckOptions): Promise<GraderCheckResult>;
  close(): Promise<void>;
}

export interface EngineOptions {
  /** How many files can be graded at once. No process starts before it is needed. */
  processes: number;
  sourceLimits?: Partial<SourceLimits>;
}

export function createEngine({ processes, sourceLimits }: EngineOptions): Engine {
  const sandbox = createSandbox({ processes, realm: "isolate" });
  const suites = new SuiteCache(sandbox);

  function gradingOptionsFor({ grader, fileName }: GradeRequest): GradingOptions {
    return { grader, language: languageOf(fileName), engineVersion: ENGINE_VERSION, sourceLimits };
  }

  /** Returns the student's file, or why it is rejected before it is compiled. */
  function readOrReject({ grader, fileName, bytes }: GradeRequest): SourceFile | Diagnostic[] {
    // The file is compiled under its kind's usual name, so that the name it was uploaded with
    // cannot affect the report.
    const { kind } = grader.judge;
    const name = fileNameIn(kind, languageOf(fileName));
    const source = readSource(name ?? fileName, bytes, sourceLimits);
    if (!source.ok) return [source.error];
    const assignmentError = findWrongAssignmentError(source.file, kind);
    return assignmentError === null ? source.file : [assignmentError];
  }

  return {
    async grade(request) {
      const { grader, seed, onPublicReport, findsCauses } = request;
      const grading = { ...gradingOptionsFor(request), onPublicReport, findsCauses };
      const file = readOrReject(request);
      if (Array.isArray(file)) return rejectFile(grading, file);
      return gradeKernel(sandbox, await suites.get(grader, seed), file, grading);
    },
    async diagnose(request) {
      const { grader, seed, scope, beforeSession } = request;
      const file = readOrReject(request);
      if (Array.isArray(file)) return NOTHING_TO_EXPLAIN;
      const grading = { ...gradingOptionsFor(request), beforeSession };
      return diagnoseKernel(sandbox, await suites.get(grader, seed), file, grading, scope);
    },
    record: (request) => recordTurnIn(sandbox, request),
    async checkGrader(grader, { seed = DEFAULT_SEED, limits, ...options } = {}) {
      const problems = problemsWithSize(grader, limits);
      if (problems.length > 0) return { problems, warnings: [], coverage: null, mutation: null };
      // This module is loaded only when needed, because it imports large parsers that a worker
      // never uses.
      const { checkGrader } = await import("#grading/checking");
      return checkGrader(sandbox, grader, {
        seed,
        canCompileC: isClangInstalled(),
        ...options,
      });
    },
    close: () => sandbox.close(),
  };
}
