/** Mistakes with the CONTEXTs of the editions of C in which the kernel keeps them. */
import type { KernelEvent } from "#umix";
import { lineOf, ofKind, type Recogniser } from "./evidence.ts";
import { contextsIn } from "./shown-values.ts";

/** Counts the CONTEXTs of a process among the kernel's statics, as they were at the event. */
export function copiesKept({ statics }: KernelEvent, pid: number): number {
  return statics.flatMap(({ value }) => contextsIn(value)).filter((owner) => owner === pid).length;
}

/** Which entry of a table of CONTEXTs the save filled in. -1 if none was seen to change. */
function entryFilled(before: KernelEvent, save: KernelEvent): number {
  const entries = save.statics.map(({ value }, variable) => {
    const old = contextsIn(before.statics[variable]?.value ?? "");
    return contextsIn(value).findIndex((pid, entry) => pid === save.pid && old[entry] !== pid);
  });
  return entries.find((entry) => entry !== -1) ?? -1;
}

/** SaveContext is told no pid in these editions, so only the place shows whom the kernel meant. */
export const savesInTargetsEntry: Recogniser = async ({ facts, probes }) => {
  if (facts.edition !== "later") return null;
  const events = (await probes.ordinary()).actual?.kernelEvents ?? [];
  const [enter] = ofKind(events, "enter");
  const [save] = ofKind(events, "save");
  if (!enter || !save || save.at !== enter.at) return null;
  // A table may count from 0 or from 1.
  const entry = entryFilled(enter, save);
  if (entry !== enter.value && entry + 1 !== enter.value) return null;
  return {
    id: "saves-the-target",
    evidence: `When process ${save.pid} yielded to process ${enter.value}, its context was saved in the entry for process ${enter.value}.`,
    line: lineOf(save),
  };
};

export const losesNewContext: Recogniser = ({ facts, halt, failingSwitch }) => {
  if (facts.edition !== "later" || failingSwitch?.suspension !== null) return null;
  if (halt?.cause !== "restored-stale-context" && halt?.cause !== "restored-unsaved-context") {
    return null;
  }
  return {
    id: "new-context-not-kept",
    evidence: `Process ${failingSwitch.to} could not be started: ${halt.message}`,
    line: lineOf(halt),
  };
};
