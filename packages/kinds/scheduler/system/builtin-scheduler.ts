import { MAXPROCS, NO_CODE, type KernelImage } from "#umix";
import { POLICIES } from "../kind.ts";

/**
 * The built-in scheduler. Like the students' skeleton it implements only the ARBITRARY policy,
 * under which the first process in the table runs until it exits.
 */
export const builtinScheduler: KernelImage = (_, calls) => {
  const table = new Array<number>(MAXPROCS).fill(0);
  const entryPoints: Partial<Record<string, (pid: number) => unknown>> = {
    InitSched() {
      if (calls.GetSchedPolicy?.(0, 0) === 0)
        calls.SetSchedPolicy?.(POLICIES.indexOf("ARBITRARY"), 0);
    },
    StartingProc(pid) {
      table[table.indexOf(0)] = pid;
      return 1;
    },
    EndingProc(pid) {
      table[table.indexOf(pid)] = 0;
      return 1;
    },
    SchedProc: () => table.find((pid) => pid > 0) ?? 0,
  };
  return {
    ...NO_CODE,
    load: () => undefined,
    entryPoint:
      (name) =>
      (_, [pid = 0]) =>
        entryPoints[name]?.(pid) ?? 0,
    parameterCount: () => null,
    captureContext: () => ({ isStale: () => true, resume: () => undefined }),
    isCallOnlyForOutput: () => false,
  };
};
