import { Script, createContext } from "node:vm";

export function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

let caller: { script: Script; context: { work?: () => unknown } } | undefined;

/**
 * Gives undefined if `work` takes more than `limit` of CPU time. Node can interrupt only by the
 * wall clock, so on a busy machine `work` is started again with more of that.
 */
export function withinCpuTime<Result>(limit: number, work: () => Result): Result | undefined {
  caller ??= { script: new Script("work()"), context: createContext() };
  caller.context.work = work;
  for (let timeout = Math.ceil(limit * 1.2); ; timeout *= 2) {
    const before = cpuMilliseconds();
    try {
      return caller.script.runInContext(caller.context, { timeout }) as Result;
    } catch (error) {
      if ((error as { code?: unknown }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      if (cpuMilliseconds() - before >= limit) return undefined;
    }
  }
}
