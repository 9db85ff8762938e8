import { mkdir, rm, writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { basename, dirname, extname, join, relative } from "node:path";
import { fileNameOf, type DownloadFile } from "#downloads";
import { DEFAULT_SEED, loadGrader, readGraderFolder } from "#engine";
import { DEFAULT_KIND } from "#kinds";
import { kindByExactFileName } from "#student";
import { diagnosesOf } from "#protocol";
import { pluralise } from "#umix";
import { Failure, UsageFailure } from "../../failure.ts";
import { printFailure, printJson } from "../../terminal/print.ts";
import { findKernels } from "./find-kernels.ts";
import { gradeFiles, type GradingSettings, type Graded } from "./grade-files.ts";
import { graderFolderOf } from "./grader-folder.ts";
import { gradescopeResults, resultsWithoutTests, type GradescopeResults } from "./gradescope.ts";
import { printCsv, printJsonLine, printSummary, reportPrinter } from "./result-formats.ts";
import type { ResultPrinter } from "./result-formats.ts";

export interface GradeOptions {
  grader?: string;
  seed?: string;
  jobs?: number;
  format: "text" | "json" | "csv" | "gradescope";
  json?: boolean;
  verbose?: boolean;
  /** Whether to search for the line that causes each failure. */
  causes: boolean;
  /** The folder in which to save failing programs. */
  failures?: string;
  output?: string;
}

function printerFor(options: GradeOptions, fileCount: number): ResultPrinter {
  if (options.json || options.format === "json") return printJsonLine;
  if (options.format === "csv") return printCsv;
  return fileCount === 1 || options.verbose
    ? reportPrinter(options.verbose ?? false)
    : printSummary;
}

/**
 * Saves each mistake's smallest failing program. The kernel's whole path is repeated below
 * `folder`, because all students' files have the same name.
 */
async function saveFailures(folder: string, { file, report }: Graded): Promise<void> {
  const relativePath = relative("", file).replace(/^(\.\.[\\/])+/, "");
  for (const [index, { replay }] of diagnosesOf(report).entries()) {
    if (replay === undefined) continue;
    const suffix = `${index === 0 ? "" : `-${index + 1}`}${extname(replay.fileName)}`;
    const path = join(folder, `${relativePath}.failure${suffix}`);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, replay.source);
  }
}

async function gradeAll(
  files: DownloadFile[],
  settings: GradingSettings,
  options: GradeOptions,
): Promise<void> {
  if (files.length === 0) {
    throw new Failure(
      "No kernel was found.",
      "Folders and zip archives are searched for .ts and .c files.",
    );
  }
  const printResult = printerFor(options, files.length);
  let index = 0;
  let errors = 0;
  for await (const result of gradeFiles(files, settings)) {
    printResult(result, index++);
    if ("error" in result) {
      errors++;
      const startsWithFileName = result.error.startsWith(result.file);
      printFailure(
        new Failure(startsWithFileName ? result.error : `${result.file}: ${result.error}`),
      );
    } else if (options.failures !== undefined) await saveFailures(options.failures, result);
  }
  if (errors > 0) throw new Failure(`${pluralise(errors, "file")} could not be graded.`);
}

async function resultsForGradescope(
  files: DownloadFile[],
  settings: GradingSettings,
): Promise<GradescopeResults> {
  const kind = settings.grader?.judge.kind ?? DEFAULT_KIND;
  const chosen =
    files.length > 1
      ? files.filter((file) => kindByExactFileName(fileNameOf(file.path)) === kind)
      : files;
  if (chosen.length === 1) {
    for await (const result of gradeFiles(chosen, settings)) {
      if ("error" in result) throw new Failure(result.error);
      return gradescopeResults({ ...result, file: basename(result.file) }, process.uptime());
    }
  }
  const found = `${pluralise(files.length, "kernel")} found.`;
  return resultsWithoutTests(
    0,
    `${found} Submit one, named ${kind.fileNames.slice(0, 2).join(" or ")}.`,
    0,
  );
}

/**
 * Writes results.json. If the autograder itself fails, the file is left missing on purpose.
 * Gradescope then reports a failed autograder and not a score of zero.
 */
async function gradeForGradescope(
  files: DownloadFile[],
  settings: GradingSettings,
  output: string,
): Promise<void> {
  await rm(output, { force: true });
  const results = await resultsForGradescope(files, settings);
  await mkdir(dirname(output), { recursive: true });
  await writeFile(output, `${JSON.stringify(results, null, 2)}\n`);
  printJson(results);
}

export async function grade(paths: string[], options: GradeOptions): Promise<void> {
  const seed = options.seed?.trim() || DEFAULT_SEED;
  const forGradescope = options.format === "gradescope";
  if (forGradescope && seed === DEFAULT_SEED) {
    throw new UsageFailure(
      "--format gradescope needs a secret seed, because the default seed is public.",
      "Make one with `openssl rand -hex 16`, and give it with --seed or in UMIX_SEED.",
    );
  }
  if (!forGradescope && options.output !== undefined) {
    throw new UsageFailure(
      "--output can only be used with --format gradescope.",
      "To save another format, redirect standard output with >.",
    );
  }
  // On Gradescope the grader is never chosen from the file, so that a student cannot select a
  // different grader by uploading a different assignment's file.
  const graderName = options.grader ?? (forGradescope ? DEFAULT_KIND.grader : undefined);
  const grader =
    graderName === undefined
      ? null
      : loadGrader(await readGraderFolder(graderFolderOf(graderName)));
  const jobs = options.jobs ?? availableParallelism();
  const settings = { grader, seed, jobs, findsCauses: options.causes };
  const files = await findKernels(paths);
  if (forGradescope) await gradeForGradescope(files, settings, options.output ?? "results.json");
  else await gradeAll(files, settings, options);
}
