/**
 * Parses and prints workloads for threads. A workload is a test script of space-separated words,
 * one for each operation, such as `create yield:1`.
 */
import type { Grammar } from "#umix";

/** Whichever thread is running makes the call. `return` is a return from the thread's function. */
export type Operation =
  | { kind: "create" | "sched" | "exit" | "return" }
  | { kind: "yield"; id: number }
  /** Gives each thread this many bytes of local variables. */
  | { kind: "locals"; bytes: number };

const DEFAULT_LOCALS_BYTES = 64;

function parse(word: string): Operation | undefined {
  if (word === "create" || word === "sched" || word === "exit" || word === "return")
    return { kind: word };
  const id = /^yield:(-?\d{1,10})$/.exec(word)?.[1];
  if (id !== undefined) return { kind: "yield", id: Number(id) };
  const bytes = /^locals:(\d{1,6})$/.exec(word)?.[1];
  return bytes === undefined ? undefined : { kind: "locals", bytes: Number(bytes) };
}

function print(operation: Operation): string {
  if (operation.kind === "yield") return `yield:${operation.id}`;
  return operation.kind === "locals" ? `locals:${operation.bytes}` : operation.kind;
}

export const grammar: Grammar<Operation> = { parse, print };

/** After the last operation of a workload, each remaining thread performs this operation. */
export const EXIT: Operation = { kind: "exit" };

export function localsBytesIn(operations: readonly Operation[]): number {
  return operations.find((operation) => operation.kind === "locals")?.bytes ?? DEFAULT_LOCALS_BYTES;
}
