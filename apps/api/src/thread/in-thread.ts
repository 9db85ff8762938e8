import { installedPath } from "#installation";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { Refusal } from "../refusal.ts";
import type { TaskResult, Tasks } from "./tasks.ts";

/** For each task name, a promise that settles when the last queued task of that name ends. */
const lastTaskByName = new Map<keyof Tasks, Promise<unknown>>();

/**
 * Runs the task in a new thread. Tasks of the same name run one after another, so that repeated
 * requests cannot take every core.
 */
export function runInThread<Name extends keyof Tasks>(
  name: Name,
  input: Parameters<Tasks[Name]>[0],
): Promise<Awaited<ReturnType<Tasks[Name]>>> {
  const result = Promise.allSettled([lastTaskByName.get(name)]).then(async (): Promise<unknown> => {
    const thread = new Worker(installedPath("dist/cli/tasks.js"), {
      workerData: { name, input },
      execArgv: [],
    });
    const [message] = (await once(thread, "message")) as [TaskResult];
    if ("json" in message) return JSON.parse(message.json);
    throw new Refusal(message.refusal.code, message.refusal.message, message.refusal);
  });
  lastTaskByName.set(
    name,
    result.then(
      () => undefined,
      () => undefined,
    ),
  );
  return result as Promise<Awaited<ReturnType<Tasks[Name]>>>;
}
