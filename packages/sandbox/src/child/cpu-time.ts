import { Script, createContext } from "node:vm";

export function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

let caller: { script: Script; context: { work?: () => unknown } } | undefined;

/**
 * Returns the result of `work`, or undefined if it takes more than `limit` milliseconds of CPU
 * time. Node can interrupt code only by wall-clock time. If a busy machine makes that run out
 * first, `work` is started again with twice the timeout.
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
