interface TestSummary {
  isPassed: boolean;
  /** Whether a test failed, and the line that causes the failure has not been searched for. */
  maySearchForCause: boolean;
  /** The name of the file to which a failing generated test was saved, or null. */
  savedAs: string | null;
}

/** Returns the advice that is shown under the headline of a test result. It may be empty. */
export function describeNextSteps({ isPassed, maySearchForCause, savedAs }: TestSummary): string {
  const sentences: string[] = [];
  if (isPassed)
    sentences.push("This is not your grade. Grading also uses tests that you have not seen.");
  if (maySearchForCause)
    sentences.push("To search for the line that causes this failure, press “Run the tests”.");
  if (savedAs !== null)
    sentences.push(
      `A generated test failed. It is kept as ${savedAs}, and is among your tests from now on.`,
    );
  return sentences.join(" ");
}
