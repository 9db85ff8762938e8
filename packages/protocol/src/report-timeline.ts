/**
 * A timeline shows two runs of one program side by side: under the built-in context switch, and
 * under the student's kernel.
 */
import * as z from "zod";

/** The steps that a process can observe. The two runs are compared on these. */
const PROCESS_STEP_KINDS = ["start", "fork", "yield", "resume", "exit", "print", "halt"] as const;

/**
 * The steps inside the student's kernel. They only explain a run, and only `actual` has them.
 * `second-return` is the return from SaveContext that follows a restore.
 */
const KERNEL_STEP_KINDS = ["enter", "save", "restore", "second-return", "return"] as const;

const variableSchema = z.object({ name: z.string(), value: z.string() });

export const timelineStepSchema = z.object({
  kind: z.enum([...PROCESS_STEP_KINDS, ...KERNEL_STEP_KINDS]),
  /**
   * The number of process steps before this one, in the whole run. Process steps of the two runs
   * that have the same `at` belong side by side. A kernel step is shown before the process step
   * that has the same `at`.
   */
  at: z.int(),
  inKernel: z.boolean(),
  /**
   * The running process, or 0 while the kernel loads. Each process's steps are drawn in a lane of
   * their own.
   */
  pid: z.int(),
  /**
   * The child of a fork, the argument of a call, or the value returned. A value that is not an
   * integer is given as a string.
   */
  value: z.union([z.int(), z.string()]).nullable(),
  /** The step as a sentence. */
  text: z.string(),
  /** The line in the kernel's file. */
  line: z.int().nullable(),
  locals: z.array(variableSchema),
  statics: z.array(variableSchema),
});
export type TimelineStep = z.infer<typeof timelineStepSchema>;

/**
 * A timeline has at most a few hundred steps. If a run is longer, its list of steps is truncated
 * and has no `halt` step.
 */
export const timelineSchema = z.object({
  /** The name of a test, or of the smallest failing program. */
  program: z.string(),
  expected: z.array(timelineStepSchema),
  actual: z.array(timelineStepSchema),
  /** The `at` of the first process step that differs. Null when the runs agree. */
  firstDifference: z.int().nullable(),
});
export type Timeline = z.infer<typeof timelineSchema>;
