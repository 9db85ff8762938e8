/**
 * Lists the judge of each kind of assignment, which is the code that generates its tests and
 * explains their failures. This is separate from index.ts, which the sandbox imports, so that no
 * judge's code is in a sandbox process.
 */
import type { Judge } from "#grading";
import { judge as contextSwitch } from "./context-switch/judge/index.ts";
import { judge as road } from "./road/judge/index.ts";
import { judge as scheduler } from "./scheduler/judge/index.ts";
import { judge as semaphores } from "./semaphores/judge/index.ts";
import { judge as threads } from "./threads/judge/index.ts";
import type { KINDS } from "./index.ts";

type JudgeForEach<Kinds> = { readonly [Index in keyof Kinds]: Judge };

/**
 * The type requires one judge for each of KINDS. The first judge is used for a grader whose
 * grader.json has no `kind`.
 */
export const JUDGES: JudgeForEach<typeof KINDS> = [
  contextSwitch,
  scheduler,
  semaphores,
  road,
  threads,
];
