/**
 * Builds scripts. A kernel sees only the order of forks, yields and exits, so a script of those
 * calls can stand in for a run of any program. A script is quick to run and easy to shrink.
 */
import { eventAt, traceLength, type Run, type Trace } from "#umix";
import { system } from "../../system/index.ts";
import { encodeScript, type SwitchScript, type ScriptStep } from "../../system/script.ts";

export const FORK: ScriptStep = { call: "fork" };
export const EXIT: ScriptStep = { call: "exit" };

export function yieldSteps(...pids: number[]): ScriptStep[] {
  return pids.map((pid) => ({ call: "yield", pid }));
}

export function repeated(steps: readonly ScriptStep[], times: number): ScriptStep[] {
  return Array.from({ length: times }, () => steps).flat();
}

/** Returns the forks that create the pids 2 to `highest` at the start of a run. */
export function forksUpTo(highest: number): ScriptStep[] {
  return repeated([FORK], highest - 1);
}

export function expectedRunOf(script: SwitchScript): Run {
  return system({ solution: {}, program: script, allowBuiltin: true });
}

/**
 * Returns whether an event reaches the kernel. Output, failed forks and yields to bad pids do not.
 */
function involvesKernel(expected: Trace, at: number): boolean {
  const event = eventAt(expected, at);
  if (event?.kind === "fork") return event.child !== -1;
  if (event?.kind === "yield") return eventAt(expected, at + 1)?.kind !== "print";
  if (event?.kind === "resume") return event.value !== -1;
  return event?.kind !== "print";
}

/** Returns the indexes of the events that also occur when the trace is replayed as a script. */
export function eventsInScript(expected: Trace, end: number = traceLength(expected)): number[] {
  return Array.from({ length: end }, (_, at) => at).filter((at) => involvesKernel(expected, at));
}

/**
 * Returns a script of the calls among the first `end` events of `expected`, which is a trace made
 * with Umix's built-in context switch.
 */
export function scriptOf(expected: Trace, end?: number): SwitchScript {
  const steps = eventsInScript(expected, end).flatMap((at): ScriptStep[] => {
    const event = eventAt(expected, at);
    if (event?.kind === "yield") return yieldSteps(Number(event.target));
    if (event?.kind === "fork") return [FORK];
    return event?.kind === "exit" ? [EXIT] : [];
  });
  return encodeScript(steps);
}
