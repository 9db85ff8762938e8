/**
 * Mistakes in the later editions of the C assignment, where the kernel stores each process's
 * CONTEXT struct itself.
 */
import type { KernelEvent } from "#umix";
import { lineOf, eventsOfType, type Recogniser } from "./evidence.ts";
import { contextsIn } from "./shown-values.ts";

/**
 * Counts the copies of `pid`'s CONTEXT in the kernel's static variables at the time of the event.
 */
export function countContextCopies({ statics }: KernelEvent, pid: number): number {
  return statics.flatMap(({ value }) => contextsIn(value)).filter((owner) => owner === pid).length;
}

/**
 * Returns the index, in the kernel's array of CONTEXT structs, of the entry that SaveContext wrote.
 * Returns -1 if no entry changed.
 */
function indexOfSavedEntry(before: KernelEvent, save: KernelEvent): number {
  const entries = save.statics.map(({ value }, variable) => {
    const old = contextsIn(before.statics[variable]?.value ?? "");
    return contextsIn(value).findIndex((pid, entry) => pid === save.pid && old[entry] !== pid);
  });
  return entries.find((entry) => entry !== -1) ?? -1;
}

/**
 * Recognises a kernel that saves the running process's context in the table entry of the process
 * that it is switching to. SaveContext takes no pid in these editions, so only the entry that the
 * kernel passed to it shows which process the kernel meant to save.
 */
export const savesInTargetsEntry: Recogniser = async ({ facts, probes }) => {
  if (facts.edition !== "later") return null;
  const events = (await probes.basic()).actual?.kernelEvents ?? [];
  const [enter] = eventsOfType(events, "enter");
  const [save] = eventsOfType(events, "save");
  if (!enter || !save || save.at !== enter.at) return null;
  // The table may be indexed by pid, or by pid - 1.
  const entry = indexOfSavedEntry(enter, save);
  if (entry !== enter.value && entry + 1 !== enter.value) return null;
  return {
    id: "saves-the-target",
    evidence: `When process ${save.pid} yielded to process ${enter.value}, the context of process ${save.pid} was saved in the entry for process ${enter.value}.`,
    line: lineOf(save),
  };
};

/**
 * Recognises a kernel that does not store the initial context of a new process. A switch's
 * `suspension` is null if the process that it switches to has never run.
 */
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
