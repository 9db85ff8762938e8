import { required, type Runner, type SourceFile } from "#umix";
import { sessionOptionsFor } from "../grade.ts";
import { withFileUnderTest } from "../file-under-test.ts";
import { GraderError, requireStrictJson, type Grader } from "../grader/grader.ts";
import { MANIFEST_FILE } from "../grader/manifest.ts";
import type { Coverage, FileUnderTest, Suite } from "../judge.ts";
import { passed } from "../rules/findings.ts";
import { findSecretsInKit } from "./kit-leaks.ts";
import { mutantsOf } from "./mutants.ts";

/** A mutant, which is a correct solution with one small change, that passed every test. */
interface Survivor {
  line: number;
  description: string;
  /**
   * Whether further generated tests show that the mutant is wrong, which means that the grader's
   * tests miss a mistake.
   */
  provedWrong: boolean;
}

interface MutationResults {
  /** How many mutants compiled. */
  mutants: number;
  survivors: Survivor[];
}

export interface GraderCheckResult {
  /** The grader must not be used if there are any problems. */
  problems: string[];
  warnings: string[];
  /** This is null if the grader's programs could not be run. */
  coverage: Coverage | null;
  /** This is null unless a solution to mutate was given, and that solution passed every test. */
  mutation: MutationResults | null;
}

interface CheckOptions {
  seed: string;
  canCompileC: boolean;
  /** A correct solution to mutate. Without it, mutation testing is skipped. */
  kernel?: SourceFile;
  onProgress?: (done: number, total: number) => void;
}

/**
 * A mutant is "rejected" if it does not compile, and "caught" if it fails a test of the rubric.
 * Otherwise it is "proved-wrong" if it fails further generated tests, and "survived" if not.
 */
type MutantResult = "rejected" | "caught" | "survived" | "proved-wrong";

async function passesAll(suite: Suite, fileUnderTest: FileUnderTest): Promise<boolean> {
  const examination = suite.examine(fileUnderTest);
  return (
    (await examination.runPublic()).every(passed) && (await examination.runHidden()).every(passed)
  );
}

/**
 * Grades every mutant of `kernel`. If `kernel` itself fails a test, this returns a message that
 * says so.
 */
async function runMutationTests(
  grader: Grader,
  kernel: SourceFile,
  resultOf: (file: SourceFile) => Promise<MutantResult>,
  onProgress: CheckOptions["onProgress"],
): Promise<MutationResults | string> {
  if ((await resultOf(kernel)) !== "survived") {
    return `${kernel.name} is not a correct ${grader.judge.kind.noun}, so it cannot be used for mutation testing. Run umix grade on it to see what fails.`;
  }
  const mutants = mutantsOf(kernel, grader.judge);
  let done = 0;
  const results = await Promise.all(
    mutants.map(({ text }) =>
      resultOf({ name: kernel.name, text }).finally(() => onProgress?.(++done, mutants.length)),
    ),
  );
  const survivors = mutants.flatMap(({ line, description }, index) => {
    const provedWrong = results[index] === "proved-wrong";
    return provedWrong || results[index] === "survived" ? [{ line, description, provedWrong }] : [];
  });
  return { mutants: results.filter((result) => result !== "rejected").length, survivors };
}

/**
 * Throws if a workload does not test what it seems to (for example, it is empty or has an operation
 * that never runs), since the test would earn points for nothing. Loading a grader does not check
 * this, so that a grader that is already stored with such a workload still loads.
 */
function requireMeaningfulWorkloads({ tests, judge: { workloadTools } }: Grader): void {
  const problems = tests.flatMap(({ name, source }) => {
    const workloads = "workloads" in source ? source.workloads : [];
    return workloads.flatMap((workload, index) => {
      const warning = workloadTools?.warningAbout(workload);
      return warning ? [`${name}, workload ${index + 1}: ${warning}`] : [];
    });
  });
  if (problems.length > 0) throw new GraderError(problems);
}

export async function checkGrader(
  runner: Runner,
  grader: Grader,
  options: CheckOptions,
): Promise<GraderCheckResult> {
  let suite: Suite;
  try {
    requireStrictJson(required(grader.files[MANIFEST_FILE], MANIFEST_FILE));
    requireMeaningfulWorkloads(grader);
    suite = await grader.judge.prepare(runner, grader, options.seed);
  } catch (error) {
    if (!(error instanceof GraderError)) throw error;
    return { problems: error.problems, warnings: [], coverage: null, mutation: null };
  }
  const resultOf = async (
    file: SourceFile,
    runsFurtherTests: boolean = true,
  ): Promise<MutantResult> => {
    const result = await withFileUnderTest(
      runner,
      sessionOptionsFor(grader, file),
      async (fileUnderTest): Promise<MutantResult> => {
        if (!(await passesAll(suite, fileUnderTest))) return "caught";
        return !runsFurtherTests || (await suite.passesExtraTests(fileUnderTest))
          ? "survived"
          : "proved-wrong";
      },
    );
    return result.status === "done" ? result.value : "rejected";
  };

  const coverage = suite.coverage();
  const warnings = [...coverage.gaps];
  if (grader.tests.every(({ visibility }) => visibility === "hidden")) {
    warnings.push("No test is public, so students will see no results until grades are published.");
  }
  const problems = await findSecretsInKit(
    grader,
    async (file) => (await resultOf(file, false)) === "survived",
    options.canCompileC,
  );
  const mutation = options.kernel
    ? await runMutationTests(grader, options.kernel, resultOf, options.onProgress)
    : null;
  return typeof mutation === "string"
    ? { problems: [...problems, mutation], warnings, coverage, mutation: null }
    : { problems, warnings, coverage, mutation };
}
