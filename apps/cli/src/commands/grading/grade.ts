import { mkdir, rm, writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { basename, dirname, extname, join, relative } from "node:path";
import { fileNameOf, type DownloadFile } from "#downloads";
import { DEFAULT_SEED, loadGrader, readGraderFolder } from "#engine";
import { DEFAULT_KIND } from "#kinds";
import { kindWithFile } from "#student";
import { diagnosesOf } from "#protocol";
import { count } from "#umix";
import { Failure, UsageFailure } from "../../failure.ts";
import { printFailure, printJson } from "../../terminal/print.ts";
import { findKernels } from "./find-kernels.ts";
import { gradeFiles, type Batch, type Graded } from "./grade-files.ts";
import { graderFolderOf } from "./grader-folder.ts";
import { gradescopeResults, resultsWith, type GradescopeResults } from "./gradescope.ts";
import { printCsv, printJsonLine, printSummary, reportPrinter } from "./outcome-formats.ts";
import type { OutcomePrinter } from "./outcome-formats.ts";

export interface GradeOptions {
  grader?: string;
  seed?: string;
  jobs?: number;
  format: "text" | "json" | "csv" | "gradescope";
  json?: boolean;
  verbose?: boolean;
  causes: boolean;
  failures?: string;
  output?: string;
}

function printerFor(options: GradeOptions, files: number): OutcomePrinter {
  if (options.json || options.format === "json") return printJsonLine;
  if (options.format === "csv") return printCsv;
  return files === 1 || options.verbose ? reportPrinter(options.verbose ?? false) : printSummary;
}

/** The kernel's path is kept below `folder`, since every student's file has the same name. */
async function saveFailures(folder: string, { file, report }: Graded): Promise<void> {
  const inside = relative("", file).replace(/^(\.\.[\\/])+/, "");
  for (const [index, { replay }] of diagnosesOf(report).entries()) {
    if (replay === undefined) continue;
    const ending = `${index === 0 ? "" : `-${index + 1}`}${extname(replay.fileName)}`;
    const path = join(folder, `${inside}.failure${ending}`);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, replay.source);
  }
}

async function gradeAll(files: DownloadFile[], batch: Batch, options: GradeOptions): Promise<void> {
  if (files.length === 0) {
    throw new Failure(
      "No kernel was found.",
      "Folders and zip archives are searched for .ts and .c files.",
    );
  }
  const printOutcome = printerFor(options, files.length);
  let index = 0;
  let errors = 0;
  for await (const outcome of gradeFiles(files, batch)) {
    printOutcome(outcome, index++);
    if ("error" in outcome) {
      errors++;
      const named = outcome.error.startsWith(outcome.file);
      printFailure(new Failure(named ? outcome.error : `${outcome.file}: ${outcome.error}`));
    } else if (options.failures !== undefined) await saveFailures(options.failures, outcome);
  }
  if (errors > 0) throw new Failure(`${count(errors, "file")} could not be graded.`);
}

async function resultsForGradescope(
  files: DownloadFile[],
  batch: Batch,
): Promise<GradescopeResults> {
  const kind = batch.grader?.judge.kind ?? DEFAULT_KIND;
  const chosen =
    files.length > 1 ? files.filter((file) => kindWithFile(fileNameOf(file.path)) === kind) : files;
  if (chosen.length === 1) {
    for await (const outcome of gradeFiles(chosen, batch)) {
      if ("error" in outcome) throw new Failure(outcome.error);
      return gradescopeResults({ ...outcome, file: basename(outcome.file) }, process.uptime());
    }
  }
  const found = `${count(files.length, "kernel")} found.`;
  return resultsWith(
    0,
    `${found} Submit one, named ${kind.fileNames.slice(0, 2).join(" or ")}.`,
    0,
  );
}

/** After a fault of ours there is no file, so Gradescope says that the autograder failed. */
async function gradeForGradescope(
  files: DownloadFile[],
  batch: Batch,
  output: string,
): Promise<void> {
  await rm(output, { force: true });
  const results = await resultsForGradescope(files, batch);
  await mkdir(dirname(output), { recursive: true });
  await writeFile(output, `${JSON.stringify(results, null, 2)}\n`);
  printJson(results);
}

export async function grade(paths: string[], options: GradeOptions): Promise<void> {
  const seed = options.seed?.trim() || DEFAULT_SEED;
  const forGradescope = options.format === "gradescope";
  if (forGradescope && seed === DEFAULT_SEED) {
    throw new UsageFailure(
      "--format gradescope needs a seed of the course's own: the default one is public.",
      "Make one with `openssl rand -hex 16`, and give it with --seed or in UMIX_SEED.",
    );
  }
  if (!forGradescope && options.output !== undefined) {
    throw new UsageFailure(
      "--output goes with --format gradescope.",
      "Use > to save other formats.",
    );
  }
  // On Gradescope a student must not choose the grader by what they upload.
  const named = options.grader ?? (forGradescope ? DEFAULT_KIND.grader : undefined);
  const grader =
    named === undefined ? null : loadGrader(await readGraderFolder(graderFolderOf(named)));
  const jobs = options.jobs ?? availableParallelism();
  const batch = { grader, seed, jobs, findsCauses: options.causes };
  const files = await findKernels(paths);
  if (forGradescope) await gradeForGradescope(files, batch, options.output ?? "results.json");
  else await gradeAll(files, batch, options);
}
