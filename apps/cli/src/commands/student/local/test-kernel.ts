import { randomInt } from "node:crypto";
import { dirname, join } from "node:path";
import {
  quote,
  testKernel,
  type Judge,
  type TestKernelOptions,
  type FailureToSave,
  type OwnTests,
} from "#grading";
import { isWorkloadName, kindOfSolution, usesTestPrograms, workloadIn } from "#student";
import type { Kind, Runner } from "#umix";
import { asFailure, Failure, UsageFailure } from "../../../failure.ts";
import { print, printJson, printWarning } from "../../../terminal/print.ts";
import { ProgressBar } from "../../../terminal/progress.ts";
import { findKernels } from "../folder/find-kernel.ts";
import { detectKindFromFolders } from "../folder/kind.ts";
import { loadSource, namesIn } from "../folder/load-source.ts";
import { programsToTest } from "../folder/programs.ts";
import { saveTest } from "../folder/save-test.ts";
import { loadJudgeAndCourseRules } from "../folder/course-rules.ts";
import type { LimitOverrides } from "./limit-option.ts";
import { withRunner, type RealmType } from "./runner.ts";
import { formatTestResult, isSuccess } from "./test-result.ts";
import { watch } from "./watch.ts";

export interface TestFlags {
  kernel?: string;
  workload?: string[];
  random?: boolean;
  seed?: string;
  /** Whether to search for the line that causes a failure. */
  causes: boolean;
  watch?: boolean;
  json?: boolean;
  verbose?: boolean;
  limit?: LimitOverrides;
}

interface Solution {
  kind: Kind;
  path: string;
}

/**
 * The programs and workloads that the student named on the command line. It is null if they named
 * none, and then all tests run.
 */
type NamedTests = Pick<OwnTests, "programs" | "workloads"> | null;

const SEED_COUNT = 1_000_000_000;

export async function test(realm: RealmType, paths: string[], given: TestFlags): Promise<void> {
  const kernel = await onlySolutionIn(paths, given);
  if (kernel !== null) return test(realm, [], { ...given, kernel });

  // One seed is kept for all of --watch. Saving a failing test starts another run, and a new seed
  // would then find and save another test, without end.
  const options = given.random ? { seed: String(randomInt(SEED_COUNT)), ...given } : given;
  const solutions = await solutionsToTest(options);
  await withRunner(realm, options.limit, async (runner) => {
    const once = (): Promise<void> => testAll(runner, solutions, paths, options);
    const folders = [...solutions.map(({ path }) => path), ...paths].map(dirname);
    await (options.watch ? watch(folders, once) : once());
  });
}

/**
 * If `paths` is a single file and that file is a solution, as in `umix test mykernel1.ts`, this
 * returns its path. Otherwise it returns null.
 */
async function onlySolutionIn(
  paths: string[],
  { kernel, limit }: TestFlags,
): Promise<string | null> {
  const [path] = paths;
  if (path === undefined || paths.length > 1 || kernel !== undefined) return null;
  return kindOfSolution(await loadSource(path, limit?.sourceBytes)) ? path : null;
}

async function solutionsToTest({ kernel: path, limit }: TestFlags): Promise<Solution[]> {
  if (path === undefined) return findKernels(await detectKindFromFolders("."));
  const kind = kindOfSolution(await loadSource(path, limit?.sourceBytes));
  return [{ kind: kind ?? (await detectKindFromFolders(dirname(path))), path }];
}

async function namedTests(
  paths: string[],
  { workload = [], limit }: TestFlags,
): Promise<NamedTests> {
  if (paths.length + workload.length === 0) return null;
  const files = await Promise.all(paths.map((path) => loadSource(path, limit?.sourceBytes)));
  const workloads = [
    ...workload,
    ...files.filter(({ name }) => isWorkloadName(name)).map(workloadIn),
  ];
  // Kernels are left out, because `umix test *.ts` also matches the kernel.
  const programs = files.filter((file) => !isWorkloadName(file.name) && !kindOfSolution(file));
  if (programs.length + workloads.length > 0) return { programs, workloads };
  throw new UsageFailure(
    "You named only solution files. The arguments of umix test are test programs or workloads.",
    `Run umix test with no arguments, or choose a solution with umix test --kernel ${files[0]?.name}.`,
  );
}

/**
 * Returns the tests for one solution. If two solutions share a folder, the programs test only the
 * one whose kind takes programs, and each workload tests the solution for which it is valid.
 */
async function testsFor(
  { kind, path }: Solution,
  { workloadTools }: Judge,
  named: NamedTests,
  maxSourceBytes?: number,
): Promise<OwnTests> {
  const workloadFileNames = named ? [] : (await namesIn(dirname(path))).filter(isWorkloadName);
  const saved = await Promise.all(
    workloadFileNames.map((name) => loadSource(join(dirname(path), name), maxSourceBytes)),
  );
  return {
    programs: usesTestPrograms(kind)
      ? (named?.programs ?? (await programsToTest(path, kind, maxSourceBytes)))
      : [],
    workloads: (named?.workloads ?? saved.map(workloadIn)).filter(
      (one) => workloadTools?.errorIn(one) === null,
    ),
    withPublicTests: named === null,
  };
}

async function testAll(
  runner: Runner,
  solutions: Solution[],
  paths: string[],
  options: TestFlags,
): Promise<void> {
  const named = await namedTests(paths, options);
  const plans = [];
  for (const solution of solutions) {
    const { judge, terms } = await loadJudgeAndCourseRules(solution.kind, dirname(solution.path));
    const tests = await testsFor(solution, judge, named, options.limit?.sourceBytes);
    plans.push({
      ...tests,
      judge,
      terms,
      kernel: await loadSource(solution.path, options.limit?.sourceBytes),
    });
  }
  for (const workload of named?.workloads ?? []) {
    if (plans.some(({ workloads }) => workloads.includes(workload))) continue;
    const problems = plans.map(
      ({ judge }) =>
        judge.workloadTools?.errorIn(workload) ??
        `${judge.kind.grader} does not use workloads. Name a test program instead.`,
    );
    throw new UsageFailure(problems.join("\n"));
  }
  const runnable = plans.filter(
    ({ programs, workloads, withPublicTests, terms }) =>
      programs.length + workloads.length > 0 || (withPublicTests && terms.publicTests),
  );
  if (runnable.length === 0)
    throw new Failure(
      "There is no program to test the kernel with.",
      "Put a test program in the kernel's folder, or name one: umix test PROGRAM.",
    );

  if (options.random) requireRandomPractice(runnable);

  // To find the cause of a failure, small edits of the student's file are tried against the tests.
  // That search is too slow with all the tests of --random, so it is skipped. The next plain `umix
  // test` searches with the saved failing test.
  const findsCauses = options.causes && !options.random;
  process.exitCode = 0;
  for (const [index, plan] of runnable.entries()) {
    if (index > 0 && !options.json) print("");
    await testOne(
      runner,
      { ...plan, seed: options.seed, findsGaps: named === null, findsCauses },
      options,
    );
  }
}

/**
 * Throws if the course allows --random for none of these solutions, and warns if it allows it for
 * only some.
 */
function requireRandomPractice(plans: readonly TestKernelOptions[]): void {
  const without = plans.filter(({ terms }) => terms.randomPractice !== true);
  if (without.length === 0) return;
  const names = without.map(({ kernel }) => kernel.name).join(" and ");
  const message = `Your course has not turned on random tests for ${names}.`;
  if (without.length === plans.length)
    throw new Failure(message, "Run umix test without --random.");
  printWarning(message);
}

async function testOne(runner: Runner, plan: TestKernelOptions, options: TestFlags): Promise<void> {
  const { judge, kernel } = plan;
  for (const workload of plan.workloads) {
    const warning = judge.workloadTools?.warningAbout(workload);
    if (warning) printWarning(`In the workload ${quote(workload)}: ${warning}`);
  }
  const progress = new ProgressBar(`Testing ${kernel.name}`);
  const onProgress = (done: number, total: number): void => progress.update(done, total);
  const result = await testKernel(runner, { ...plan, onProgress }).finally(() => progress.clear());
  if (!isSuccess(result)) process.exitCode = 1;
  const newTest = result.random?.newTest;
  const savedAs = newTest ? await saveOrWarn(dirname(kernel.name), newTest) : null;
  if (options.json) {
    const brokenPrograms = result.brokenPrograms.map((one) => ({ ...one, file: one.file.name }));
    const random = result.random && { ...result.random, savedAs };
    printJson({ file: kernel.name, ...result, brokenPrograms, random });
  } else {
    print(formatTestResult(plan, result, { verbose: options.verbose ?? false, savedAs }));
  }
}

/**
 * Saves the failing test, and returns its path. If saving fails, as in a read-only folder, this
 * only warns and returns null, so that the diagnosis is still printed.
 */
async function saveOrWarn(folder: string, newTest: FailureToSave): Promise<string | null> {
  try {
    return await saveTest(folder, newTest);
  } catch (error) {
    printWarning(`The failing test could not be saved. ${asFailure(error).message}`);
    return null;
  }
}
