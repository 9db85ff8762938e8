import type { Stack } from "./stack.ts";

export type Callable = (...args: unknown[]) => unknown;

/** The part of the runtime that a replacement uses. */
export interface Caller extends Stack {
  call(callee: unknown, self: unknown, args: unknown[]): unknown;
  destructurable(value: unknown): unknown;
  random(): number;
}

/** What the runtime calls in place of a built-in function. */
export type Replacement = ($: Caller, self: unknown, args: unknown[], builtin: Callable) => unknown;
