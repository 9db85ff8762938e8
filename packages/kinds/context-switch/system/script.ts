import { NO_CODE, type Process, type ProgramImage } from "#umix";

export type ScriptStep = { call: "fork" } | { call: "exit" } | { call: "yield"; pid: number };

/**
 * A script is a program given as a list of system calls. Each call is made by whichever process is
 * running when its turn comes. After the last call, every process exits. Removing any calls leaves
 * a valid script, so a failing one is simple to shrink.
 */
export type SwitchScript = Int8Array;

const FORK_CODE = 127;
const EXIT_CODE = 126;

/**
 * Encodes each step as one byte. A yield may name an invalid pid, as long as it is between -128 and
 * 125.
 */
export function encodeScript(steps: readonly ScriptStep[]): SwitchScript {
  return Int8Array.from(steps, (step) => {
    if (step.call === "yield") return step.pid;
    return step.call === "fork" ? FORK_CODE : EXIT_CODE;
  });
}

export function decodeScript(script: SwitchScript): ScriptStep[] {
  return Array.from(script, (code) => {
    if (code === FORK_CODE) return { call: "fork" };
    return code === EXIT_CODE ? { call: "exit" } : { call: "yield", pid: code };
  });
}

/** Returns a program image (a loadable program) whose processes make the script's calls. */
export function scriptImage(script: SwitchScript): ProgramImage {
  return ({ calls }) => {
    let next = 0;
    const runUntilYieldOrExit = (): unknown => {
      for (;;) {
        const code = next < script.length ? script[next++] : EXIT_CODE;
        if (code === EXIT_CODE) return undefined;
        if (code !== FORK_CODE) return calls.Yield?.(code, undefined);
        calls.Fork?.(undefined, undefined);
      }
    };
    // A script's processes have no memory of their own, so one object can stand for all of them.
    const scriptProcess: Process = {
      ...NO_CODE,
      call: runUntilYieldOrExit,
      resume: runUntilYieldOrExit,
      copy: () => scriptProcess,
      dispose: () => undefined,
      parameterCount: () => null,
      canSuspend: () => true,
      sharedVariables: () => [],
      accessedSharedVariableName: () => "",
      sharedCells: () => null,
      watchShared: () => undefined,
      stateKey: () => null,
    };
    return scriptProcess;
  };
}
