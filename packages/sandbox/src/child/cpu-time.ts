import { Script, createContext } from "node:vm";

export function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** A reusable script that calls `work`, since only a `node:vm` script can be given a timeout. */
let timeoutRunner: { script: Script; context: { work?: () => unknown } } | undefined;

/**
 * Returns the result of `work`, or undefined if it takes more than `limit` milliseconds of CPU
 * time. Node can interrupt code only by wall-clock time. On a busy machine the wall-clock timeout
 * can expire before `limit` is used up. `work` is then started again with twice the timeout.
 */
export function withinCpuTime<Result>(limit: number, work: () => Result): Result | undefined {
  timeoutRunner ??= { script: new Script("work()"), context: createContext() };
  timeoutRunner.context.work = work;
  for (let timeout = Math.ceil(limit * 1.2); ; timeout *= 2) {
    const before = cpuMilliseconds();
    try {
      return timeoutRunner.script.runInContext(timeoutRunner.context, { timeout }) as Result;
    } catch (error) {
      if ((error as { code?: unknown }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      if (cpuMilliseconds() - before >= limit) return undefined;
    }
  }
}
