/**
 * A kernel sees only the order of forks, yields and exits. So any run of any program can be put
 * to it again as a script, which is quick to run and easy to change.
 */
import { builtinKernel, encodeScript, eventAt, runUmix, scriptImage, traceLength } from "#umix";
import type { Run, Script, ScriptStep, Trace } from "#umix";

export const FORK: ScriptStep = { call: "fork" };
export const EXIT: ScriptStep = { call: "exit" };

export function yieldsTo(...pids: number[]): ScriptStep[] {
  return pids.map((pid) => ({ call: "yield", pid }));
}

export function repeated(steps: readonly ScriptStep[], times: number): ScriptStep[] {
  return Array.from({ length: times }, () => steps).flat();
}

/** From a fresh start, makes the pids from 1 to `highest` live. */
export function forksUpTo(highest: number): ScriptStep[] {
  return repeated([FORK], highest - 1);
}

export function expectedRunOf(script: Script): Run {
  return runUmix({ kernel: builtinKernel, program: scriptImage(script), allowBuiltinSwitch: true });
}

/**
 * The calls among the first `end` events of a trace of the built-in switch. Those that are refused
 * are left out, since they never reach the kernel.
 */
export function scriptOf(expected: Trace, end: number = traceLength(expected)): Script {
  const steps: ScriptStep[] = [];
  for (let at = 0; at < end; at++) {
    const event = eventAt(expected, at);
    if (event?.kind === "fork" && event.child !== -1) steps.push(FORK);
    if (event?.kind === "exit") steps.push(EXIT);
    if (event?.kind === "yield" && eventAt(expected, at + 1)?.kind !== "print") {
      steps.push({ call: "yield", pid: Number(event.target) });
    }
  }
  return encodeScript(steps);
}
