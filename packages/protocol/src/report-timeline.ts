/** One program under the built-in switch and under a kernel, side by side, ready to draw. */
import * as z from "zod";

/** What a process could observe. These are compared. */
const PROCESS_STEP_KINDS = ["start", "fork", "yield", "resume", "exit", "print", "halt"] as const;

/** What happened inside the kernel. These explain a run, and only `actual` has them. */
const KERNEL_STEP_KINDS = ["enter", "save", "restore", "second-return", "return"] as const;

const variableSchema = z.object({ name: z.string(), value: z.string() });

export const timelineStepSchema = z.object({
  kind: z.enum([...PROCESS_STEP_KINDS, ...KERNEL_STEP_KINDS]),
  /**
   * The number of process steps before this one, in the whole run. Process steps of the two runs
   * that have the same `at` belong side by side; a kernel step comes before the one with its `at`.
   */
  at: z.int(),
  inKernel: z.boolean(),
  /** The running process, and so the lane. 0 while the kernel loads. */
  pid: z.int(),
  /** The child of a fork, the argument of a call, or the value returned. A string is no integer. */
  value: z.union([z.int(), z.string()]).nullable(),
  /** The step as a sentence. */
  text: z.string(),
  /** In the kernel's file. */
  line: z.int().nullable(),
  locals: z.array(variableSchema),
  statics: z.array(variableSchema),
});
export type TimelineStep = z.infer<typeof timelineStepSchema>;

/** A window of at most a few hundred steps. A run that goes on after it has no `halt` step. */
export const timelineSchema = z.object({
  /** The name of a test, or of the smallest failing program. */
  program: z.string(),
  expected: z.array(timelineStepSchema),
  actual: z.array(timelineStepSchema),
  /** The `at` of the first process step that differs. Null when the runs agree. */
  firstDifference: z.int().nullable(),
});
export type Timeline = z.infer<typeof timelineSchema>;
