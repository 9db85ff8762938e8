/** Apart from index.ts, so that nothing of a judge is in a sandbox process. */
import type { Judge } from "#grading";
import { judge as contextSwitch } from "./context-switch/judge/index.ts";
import { judge as road } from "./road/judge/index.ts";
import { judge as scheduler } from "./scheduler/judge/index.ts";
import { judge as semaphores } from "./semaphores/judge/index.ts";
import { judge as threads } from "./threads/judge/index.ts";
import type { KINDS } from "./index.ts";

type JudgeForEach<Kinds> = { readonly [Index in keyof Kinds]: Judge };

/** One for each of KINDS, or it does not compile. The first is for a manifest that names no kind. */
export const JUDGES: JudgeForEach<typeof KINDS> = [
  contextSwitch,
  scheduler,
  semaphores,
  road,
  threads,
];
