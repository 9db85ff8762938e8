import { fileNameOf, type DownloadFile } from "#downloads";
import { createEngine, loadBundledGrader, type Grader } from "#engine";
import { DEFAULT_KIND, kindOfFileName, guessKindFromSource } from "#kinds";
import type { PublicReport, Report } from "#protocol";
import type { Kind } from "#umix";
import { asFailure } from "../../failure.ts";
import { ProgressBar } from "../../terminal/progress.ts";
import { configuredSourceLimits, readKernel } from "./read-kernel.ts";

export interface Graded {
  file: string;
  /** The file's source text, or null if the file is binary. */
  text: string | null;
  report: Report;
  publicReport: PublicReport | null;
}

/**
 * A file that could not be read, or whose grading failed through a fault in Umix. It has no score,
 * not even zero.
 */
interface Ungraded {
  file: string;
  error: string;
  maxScore: number;
}

export type FileResult = Graded | Ungraded;

export interface GradingSettings {
  /**
   * The grader for all files. If it is null, each file is graded by the bundled grader of its own
   * assignment.
   */
  grader: Grader | null;
  seed: string;
  /** How many files are graded in parallel. */
  jobs: number;
  /** Whether to search each failing file for the line that causes its failure. */
  findsCauses: boolean;
}

/**
 * For each parallel job, this many files may be queued beyond the one that is printed next. Results
 * are printed in order. Without this read-ahead, one slow file would leave the other processes
 * idle.
 */
const FILES_AHEAD_PER_JOB = 16;

/** Yields each file's result in the order of `files`, as soon as it is known. */
export async function* gradeFiles(
  files: readonly DownloadFile[],
  { grader: chosen, seed, jobs, findsCauses }: GradingSettings,
): AsyncGenerator<FileResult> {
  const sourceLimits = configuredSourceLimits();
  const engine = createEngine({ processes: Math.min(jobs, files.length), sourceLimits });
  const bundled = new Map<string, Promise<Grader>>();
  const graderOf = ({ grader: name }: Kind = DEFAULT_KIND): Promise<Grader> => {
    if (chosen) return Promise.resolve(chosen);
    const grader = bundled.get(name) ?? loadBundledGrader(name);
    bundled.set(name, grader);
    return grader;
  };
  const gradeFile = async (found: DownloadFile): Promise<FileResult> => {
    const file = found.path;
    let grader = await graderOf(kindOfFileName(fileNameOf(file)));
    if (found.problem !== undefined)
      return { file, error: found.problem, maxScore: grader.maxScore };
    try {
      const { fileName, bytes, source } = await readKernel(found);
      const detectedKind = source.ok && guessKindFromSource(source.file);
      if (detectedKind) grader = await graderOf(detectedKind);
      let publicReport: PublicReport | null = null;
      const onPublicReport = (given: PublicReport): void => {
        publicReport = given;
      };
      const report = await engine.grade({
        grader,
        fileName,
        bytes,
        seed,
        findsCauses,
        onPublicReport,
      });
      return { file, text: source.ok ? source.file.text : null, report, publicReport };
    } catch (error) {
      return { file, error: asFailure(error).message, maxScore: grader.maxScore };
    }
  };

  const progress = new ProgressBar("Grading");
  const window = jobs * FILES_AHEAD_PER_JOB;
  const started = files.slice(0, window).map(gradeFile);
  try {
    for (let done = 0, next; (next = started.shift()); done++) {
      progress.update(done, files.length);
      const result = await next;
      const following = files[done + window];
      if (following !== undefined) started.push(gradeFile(following));
      progress.clear();
      yield result;
    }
  } finally {
    await engine.close();
  }
}
