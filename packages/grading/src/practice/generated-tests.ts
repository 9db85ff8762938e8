/**
 * Implements `umix test --random`, which generates tests for the assignment from the student's
 * seed.
 */
import type { FailingProgram } from "../explaining/explain.ts";
import type { TestExecution, Outcome, TestDefinition } from "../judge.ts";

/** A failure that was found at random, as the text of a file for the student to keep. */
export interface FailureToSave {
  /** The file extension, with its dot. */
  ending: string;
  text: string;
}

/**
 * Returns a generated test for practice. It is marked as hidden only because a suite runs generated
 * tests in its hidden phase; the student sees its result.
 */
export function generatedTest(label: string, source: TestDefinition["source"]): TestDefinition {
  return { name: `generated: ${label}`, heading: "", visibility: "hidden", points: 0, source };
}

/**
 * Adds the generated tests to the student's own tests. `runPublic` returns their outcomes too,
 * since the student may see them all.
 */
export class WithGeneratedTests implements TestExecution {
  /**
   * `explain` sets this if a generated test failed, and could be shrunk to a file that the student
   * can keep.
   */
  newTest: FailureToSave | null = null;
  readonly #own: TestExecution;
  readonly #generated: TestExecution;
  #generatedOutcomes: Outcome[] = [];

  constructor(own: TestExecution, generated: TestExecution) {
    this.#own = own;
    this.#generated = generated;
  }

  async runPublic(): Promise<Outcome[]> {
    const own = await this.#own.runPublic();
    await this.#generated.runPublic();
    this.#generatedOutcomes = await this.#generated.runHidden();
    return [...own, ...this.#generatedOutcomes];
  }

  async runHidden(): Promise<Outcome[]> {
    return [...(await this.#own.runHidden()), ...this.#generatedOutcomes];
  }

  /**
   * If a generated test failed, explains that failure rather than a failure of the student's own
   * tests, so that the explanation is about the test that is saved as `newTest`.
   */
  async explain(): ReturnType<TestExecution["explain"]> {
    if (!this.#generatedOutcomes.some(({ status }) => status === "failed"))
      return this.#own.explain();
    const explanation = await this.#generated.explain();
    const failure = explanation.smallestFailingProgram;
    this.newTest = failure && failureToSaveOf(failure);
    return explanation;
  }
}

/**
 * Returns the failure as a test file. Its workload is used if it has one, since a program that
 * imitates the workload may fail differently.
 */
function failureToSaveOf({
  workload,
  difference,
  fileName,
  source,
}: FailingProgram): FailureToSave {
  if (workload === undefined)
    return { ending: fileName.slice(fileName.lastIndexOf(".")), text: source };
  const lines = [
    "// This failure was found at random, and then made as small as it could be.",
    `// Expected: ${difference.expected}`,
    `// Instead:  ${difference.actual}`,
    workload,
  ];
  return { ending: ".workload", text: `${lines.join("\n")}\n` };
}
