import type { TestJobResult, TestJob } from "#browser";
import { pluralise } from "#umix";
import type { Tone } from "../../ui/tone.ts";

export interface Verdict {
  isPassed: boolean;
  tone: Tone;
  text: string;
}

/** Sums up the result of the tests in one line. */
export function verdictOn(job: TestJob, result: TestJobResult): Verdict {
  const { name } = job.kernel;
  const { status, tests, findings, brokenPrograms } = result;
  if (status === "rejected")
    return {
      isPassed: false,
      tone: "bad",
      text: `${name} would be rejected, and would score zero.`,
    };
  const passed = tests.filter((test) => test.status === "passed").length;
  const isPassed = passed === tests.length;
  const hasDeduction = findings.some(({ consequence }) => consequence === "deduction");
  const sentences =
    job.workloads === undefined
      ? [`${name} passes ${passed} of ${pluralise(tests.length, "test")}.`]
      : [
          isPassed
            ? `${name} passes the workload that you typed.`
            : `${name} fails the workload that you typed.`,
        ];
  if (brokenPrograms.length > 0)
    sentences.push(
      `${pluralise(brokenPrograms.length, "test program")} had errors, and could not be used.`,
    );
  if (hasDeduction) sentences.push("The code breaks a rule, which would cost points.");
  const tone = !isPassed ? "bad" : sentences.length > 1 ? "warn" : "good";
  return { isPassed, tone, text: sentences.join(" ") };
}
