/**
 * Parses and prints semaphore workloads. A workload is a test script of space-separated words, one
 * for each operation, such as `seminit:0 wait:0@2 signal:0 settle`.
 */
import { MAXPROCS, type Grammar } from "#umix";

/**
 * The maximum number of blocked processes. One process must stay unblocked, so that it can call
 * Signal.
 */
export const MAX_WAITERS = MAXPROCS - 1;

/**
 * Semaphores are numbered in the order of their creation. `by` is the caller's pid. If `by` is
 * undefined, process 1 makes the call.
 */
export type SemaphoreCall =
  | { kind: "seminit"; value: number; by: number | undefined }
  | { kind: "wait" | "signal"; semaphore: number; by: number | undefined };

export type Operation =
  | SemaphoreCall
  /** The woken process `pid` continues from its Wait. */
  | { kind: "run"; pid: number }
  /** Every woken process continues from its Wait. */
  | { kind: "settle" };

const CALL = /^(seminit|wait|signal):(\d{1,6})(?:@(\d\d?))?$/;
const RUN = /^run@(\d\d?)$/;

function parse(word: string): Operation | undefined {
  if (word === "settle") return { kind: "settle" };
  const run = RUN.exec(word);
  if (run) return { kind: "run", pid: Number(run[1]) };
  const [, kind, amount, pid] = CALL.exec(word) ?? [];
  const by = pid === undefined ? undefined : Number(pid);
  if (kind === "seminit") return { kind, value: Number(amount), by };
  if (kind === "wait" || kind === "signal") return { kind, semaphore: Number(amount), by };
  return undefined;
}

function print(operation: Operation): string {
  if (operation.kind === "settle") return "settle";
  if (operation.kind === "run") return `run@${operation.pid}`;
  const call = `${operation.kind}:${argumentOf(operation)}`;
  return operation.by === undefined ? call : `${call}@${operation.by}`;
}

export const grammar: Grammar<Operation> = { parse, print };

export function argumentOf(call: SemaphoreCall): number {
  return call.kind === "seminit" ? call.value : call.semaphore;
}
