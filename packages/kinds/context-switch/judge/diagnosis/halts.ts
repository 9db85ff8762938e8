/** Diagnoses mistakes from the reason that Umix halted, or from text that the kernel printed. */
import { eventsOf, type HaltCause } from "#umix";
import { isLimit } from "#umix";
import { quote } from "#grading";
import {
  lineOf,
  eventsOfType,
  type SwitchEvidence,
  type Recogniser,
  type SwitchFinding,
} from "./evidence.ts";
import { withoutKernelOutput } from "./run-corrections.ts";
import type { MistakeId } from "./mistakes.ts";

type MistakeByHaltCause = Partial<Record<HaltCause, MistakeId>>;

/**
 * Each of these causes of a halt identifies the mistake, whatever led up to it. The id "runs-away"
 * means that the kernel used too much time, memory or output.
 */
const CONCLUSIVE: MistakeByHaltCause = {
  "system-call-in-kernel": "system-call-in-kernel",
  "load-step-limit": "fails-while-loading",
  "run-step-limit": "runs-away",
  "trace-limit": "runs-away",
  "output-limit": "runs-away",
  "memory-limit": "runs-away",
  "cpu-limit": "runs-away",
};

/** These causes are often the symptom of a more specific mistake, so they are tried last. */
const SYMPTOMS: MistakeByHaltCause = {
  "switch-step-limit": "endless-loop",
  "call-depth-limit": "endless-recursion",
  "uncaught-exception": "throws-an-exception",
  "division-by-zero": "throws-an-exception",
  "bad-memory-access": "bad-memory-access",
  panic: "calls-panic",
};

function createHaltCheck(
  mistakes: MistakeByHaltCause,
): (evidence: SwitchEvidence) => SwitchFinding | null {
  return ({ halt }) => {
    const id = halt ? mistakes[halt.cause] : undefined;
    if (halt === null || id === undefined) return null;
    return { id, evidence: `The system halted: ${halt.message}`, line: lineOf(halt) };
  };
}

export const recogniseConclusiveHalt = createHaltCheck(CONCLUSIVE);

export const recogniseHaltAsFallback = createHaltCheck(SYMPTOMS);

export const failsWhileLoading: Recogniser = ({ halt, failure, facts }) => {
  // C has no code that runs at load. In C, a halt before pid 1 starts comes from NewContext, which
  // some versions of the assignment have the student write. Other checks explain that halt.
  if (halt === null || failure.fault.at > 0 || facts.language === "c") return null;
  const evidence = `Before any process ran, the system halted: ${halt.message}`;
  return { id: "fails-while-loading", evidence, line: lineOf(halt) };
};

export const printsFromKernel: Recogniser = (evidence) => {
  const { actual, fault } = evidence.failure;
  if (fault.kind !== "output") return null;
  const after = [...eventsOf(actual.trace)].slice(fault.at);
  if (isLimit(actual.halt) && after.every((event) => event.kind === "print")) {
    const halted = { ...evidence, halt: actual.halt };
    return recogniseConclusiveHalt(halted) ?? recogniseHaltAsFallback(halted);
  }
  const text = after[0]?.kind === "print" ? after[0].text : "";
  const line = lineOf(eventsOfType(evidence.failingSwitchEvents, "print")[0]);
  const printed = `Your kernel printed ${quote(text)}.`;
  return { id: "printf-left-in", evidence: printed, line, removeEffects: withoutKernelOutput };
};
