import type { Diagnosis } from "#protocol";
import { safeLine } from "../text.ts";
import { highPids, pidReuse, selfYield, wearsOut } from "./circumstances.ts";
import { doesNotSwitch, hasNoContext, losesNewContext } from "./control-flow.ts";
import { restoresAnother, savesAnother, switchesAgain } from "./control-flow.ts";
import { describeSwitch, evidenceOf, lineOf } from "./evidence.ts";
import type { Evidence, Observations, Recogniser, Recognition } from "./evidence.ts";
import { conclusiveHalt, failsWhileLoading, prints, symptomaticHalt } from "./halts.ts";
import { MISTAKES, hintFor } from "./mistakes.ts";
import { wrongResults } from "./return-values.ts";

/**
 * Causes come before their symptoms. A table that is one short can make a kernel restore twice,
 * and restoring twice can end at the step limit; it is the table that the student must hear about.
 */
const RECOGNISERS: Recogniser[] = [
  conclusiveHalt,
  failsWhileLoading,
  wearsOut,
  highPids,
  prints,
  selfYield,
  pidReuse,
  savesAnother,
  losesNewContext,
  restoresAnother,
  switchesAgain,
  hasNoContext,
  doesNotSwitch,
  wrongResults,
  symptomaticHalt,
];

async function recognise(evidence: Evidence): Promise<Recognition> {
  for (const recogniser of RECOGNISERS) {
    const recognition = await recogniser(evidence);
    if (recognition) return recognition;
  }
  const { failingSwitch, halt } = evidence;
  const when = failingSwitch ? ` when ${describeSwitch(failingSwitch)}` : "";
  return {
    id: "unrecognised",
    evidence: `It failed${when}, in a way that fits none of the known mistakes.`,
    line: lineOf(halt),
  };
}

export async function diagnose(observations: Observations): Promise<Diagnosis> {
  const { id, evidence, line } = await recognise(evidenceOf(observations));
  const hint = hintFor(id, observations.facts.language);
  return { id, title: MISTAKES[id].title, evidence: safeLine(evidence), hint, line };
}
