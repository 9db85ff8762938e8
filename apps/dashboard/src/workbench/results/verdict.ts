import type { Tested } from "#browser";
import { count } from "#umix";
import type { Tone } from "../../ui/tone.ts";

export interface Verdict {
  isPassed: boolean;
  tone: Tone;
  text: string;
}

/** The result of testing a file, in a line. */
export function verdictOn(name: string, result: Tested): Verdict {
  const { status, tests, findings, brokenPrograms } = result;
  if (status === "rejected")
    return { isPassed: false, tone: "bad", text: `${name} would score zero.` };
  const passed = tests.filter((test) => test.status === "passed").length;
  const isPassed = passed === tests.length;
  const isDeducted = findings.some(({ consequence }) => consequence === "deduction");
  const sentences = [`${name} passes ${passed} of ${count(tests.length, "test")}.`];
  if (brokenPrograms.length > 0)
    sentences.push(`${count(brokenPrograms.length, "program")} could not be used.`);
  if (isDeducted) sentences.push("A broken rule would cost points.");
  const tone = !isPassed ? "bad" : sentences.length > 1 ? "warn" : "good";
  return { isPassed, tone, text: sentences.join(" ") };
}
