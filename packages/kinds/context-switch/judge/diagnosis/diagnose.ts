import type { Diagnosis } from "#protocol";
import type { KernelFacts } from "#umix";
import { firstConfirmed, safeLine } from "#grading";
import {
  failsForHighPids,
  failsForOnePid,
  failsAfterPidReuse,
  failsOnSelfYield,
  failsAfterManySwitches,
} from "./circumstances.ts";
import { doesNotSwitch, restoresInvalidContext, restoresWrongProcess } from "./control-flow.ts";
import { savesWrongProcess, skipsASwitch, restoresAfterSecondReturn } from "./control-flow.ts";
import { describeSwitch, evidenceOf, lineOf } from "./evidence.ts";
import type { Observations, Recogniser, SwitchFinding } from "./evidence.ts";
import {
  recogniseConclusiveHalt,
  failsWhileLoading,
  printsFromKernel,
  recogniseHaltAsFallback,
} from "./halts.ts";
import { losesNewContext, savesInTargetsEntry } from "./kept-contexts.ts";
import { MISTAKES, hintFor } from "./mistakes.ts";
import { returnsWrongValue } from "./return-values.ts";
import { warningExplaining } from "./typo-warnings.ts";

/**
 * Each recogniser checks for one mistake, or a few related ones. The first that matches wins, so
 * causes are listed before their symptoms. For example, a per-process table that is one entry too
 * short can make a kernel call RestoreContext over and over, which can end at the step limit. The
 * student must be told about the table.
 */
const RECOGNISERS: Recogniser[] = [
  recogniseConclusiveHalt,
  failsWhileLoading,
  failsAfterManySwitches,
  failsForHighPids,
  printsFromKernel,
  failsOnSelfYield,
  failsAfterPidReuse,
  savesWrongProcess,
  savesInTargetsEntry,
  losesNewContext,
  restoresWrongProcess,
  restoresAfterSecondReturn,
  restoresInvalidContext,
  doesNotSwitch,
  returnsWrongValue,
  failsForOnePid,
  skipsASwitch,
  recogniseHaltAsFallback,
];

export async function recognise(observations: Observations): Promise<SwitchFinding> {
  const evidence = evidenceOf(observations);
  const confirmed = await firstConfirmed(RECOGNISERS, evidence);
  if (confirmed !== null) return confirmed;
  const { failingSwitch, halt } = evidence;
  const symptom = failingSwitch
    ? `Your kernel failed when ${describeSwitch(failingSwitch)}.`
    : "Your kernel failed, but not during a context switch.";
  return {
    id: "unrecognised",
    evidence: `${symptom} The grader is not sure what sort of mistake lies behind this.`,
    line: lineOf(halt),
  };
}

export function diagnosisOf({ id, evidence, line }: SwitchFinding, facts: KernelFacts): Diagnosis {
  const commonFields = { id, title: MISTAKES[id].title, evidence: safeLine(evidence) };
  const typoWarning = warningExplaining(id, facts);
  if (!typoWarning?.position) return { ...commonFields, hint: hintFor(id, facts.language), line };
  // The hint names the line of the compiler's warning, because a later step, which tries edits of
  // the kernel, may change the diagnosis's own `line`.
  const hint = safeLine(
    `On line ${typoWarning.position.line}: ${typoWarning.message} ${typoWarning.hint ?? ""}`.trim(),
  );
  return { ...commonFields, hint, line: typoWarning.position.line };
}
