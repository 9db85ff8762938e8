import { availableParallelism } from "node:os";
import { GraderError, createEngine, loadGrader } from "#engine";
import type { Grader, GraderCheckResult } from "#engine";
import { pluralise, type SourceFile } from "#umix";
import { Failure } from "../../failure.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { indent, print, printJson, printWarning } from "../../terminal/print.ts";
import { ProgressBar } from "../../terminal/progress.ts";
import { style } from "../../terminal/style.ts";
import { graderLimitsOf, readConfiguration } from "../service/configuration.ts";
import { fileOnDisk } from "./disk-files.ts";
import { readGraderAndWarn } from "./grader-folder.ts";
import { readKernel } from "./read-kernel.ts";

export interface GraderCheckFlags {
  kernel?: string;
  seed?: string;
  json?: boolean;
}

async function readSolution(path: string): Promise<SourceFile> {
  const { source } = await readKernel(await fileOnDisk(path));
  if (!source.ok) throw new Failure(`${path}: ${source.error.message}`, source.error.hint);
  return source.file;
}

async function runCheck(grader: Grader, options: GraderCheckFlags): Promise<GraderCheckResult> {
  const kernel = options.kernel === undefined ? undefined : await readSolution(options.kernel);
  const { UMIX_MAX_GRADER_TESTS, UMIX_MAX_GRADER_WORDS } = process.env;
  const limits = graderLimitsOf(
    readConfiguration({ UMIX_MAX_GRADER_TESTS, UMIX_MAX_GRADER_WORDS }),
  );
  const engine = createEngine({ processes: availableParallelism() });
  const progress = new ProgressBar("Mutants");
  try {
    const onProgress = (done: number, total: number): void => progress.update(done, total);
    return await engine.checkGrader(grader, { seed: options.seed, kernel, limits, onProgress });
  } finally {
    progress.clear();
    await engine.close();
  }
}

function printMutation({ mutants, survivors }: NonNullable<GraderCheckResult["mutation"]>): void {
  print(`\n${style.bold("Mutants")}`);
  print("  A mutant is a copy of your solution with one small change.");
  print(`  The tests catch ${mutants - survivors.length} of ${pluralise(mutants, "mutant")}.`);
  for (const { line, description, provedWrong } of survivors) {
    const verdict = provedWrong ? style.red("INCORRECT, but not caught") : "not caught";
    print(`  ${verdict}  line ${line}: ${description}`);
  }
  if (survivors.some(({ provedWrong }) => !provedWrong)) {
    print(
      '  A mutant marked only "not caught" also passed further tests that this check generated, so it may be correct. Read each one to be sure.',
    );
  }
}

function printCheck(grader: Grader, { warnings, coverage, mutation }: GraderCheckResult): void {
  const size = `${pluralise(grader.tests.length, "test")}, ${pluralise(grader.maxScore, "point")}`;
  print(`${style.bold(escapeLine(grader.name))}, version ${grader.version}: ${size}`);
  if (coverage) print(`\n${style.bold("Coverage")}\n${indent(coverage.lines.join("\n"))}`);
  if (mutation) printMutation(mutation);
  else
    print("\nTo see whether the tests catch small mistakes, name a correct kernel with --kernel.");
  warnings.forEach(printWarning);
}

async function check(folder: string, options: GraderCheckFlags): Promise<void> {
  const grader = loadGrader(await readGraderAndWarn(folder));
  const result = await runCheck(grader, options);
  if (result.problems.length > 0) throw new GraderError(result.problems);
  const { name, version, maxScore } = grader;
  if (options.json)
    printJson({ name, version, maxScore, ...result, coverage: result.coverage?.details ?? null });
  else printCheck(grader, result);
  const wrongSurvivors =
    result.mutation?.survivors.filter(({ provedWrong }) => provedWrong).length ?? 0;
  if (wrongSurvivors > 0)
    throw new Failure(
      `The grader's tests do not catch ${pluralise(wrongSurvivors, "incorrect mutant")}.`,
      "Add a test that fails for each incorrect mutant.",
    );
}

export async function checkGrader(folder: string, options: GraderCheckFlags): Promise<void> {
  try {
    await check(folder, options);
  } catch (error) {
    if (!(error instanceof GraderError)) throw error;
    if (options.json)
      printJson({ problems: error.problems, warnings: [], coverage: null, mutation: null });
    throw new Failure("The check failed.", error.problems.join("\n"));
  }
}
