import type { Callable } from "./frame.ts";
import type { Stack } from "./stack.ts";

/** The part of the runtime that a `BuiltinReplacement` uses. */
export interface ReplacementRuntime extends Stack {
  call(callee: unknown, self: unknown, args: unknown[]): unknown;
  /** Returns `value`, or throws a TypeError if it is null or undefined. */
  requireDestructurable(value: unknown): unknown;
  random(): number;
}

/** A function of ours that the runtime calls instead of the built-in function `builtin`. */
export type BuiltinReplacement = (
  $: ReplacementRuntime,
  self: unknown,
  args: unknown[],
  builtin: Callable,
) => unknown;
