/**
 * Parses and prints a scheduler's workload, which is a list of operations such as `fifo fork run:10
 * exit@2`.
 */
import type { Grammar } from "#umix";
import { POLICIES, type SchedulingPolicy } from "./kind.ts";

/**
 * The process that forks, exits or requests a share of the CPU. It is a pid, "new" for the youngest
 * process, or undefined for whichever is running.
 */
export type Actor = number | "new" | undefined;

export type Event =
  | { kind: "fork" | "exit"; by: Actor }
  /** A request for a percentage of the CPU. "same" requests what the process already has. */
  | { kind: "request"; percent: number | "same"; by: Actor };

/** A process that is forked at the tick `arrival`, and exits once it has run for `needs` ticks. */
export interface JobOperation {
  kind: "job";
  needs: number;
  arrival: number;
}

export type Operation =
  | { kind: "policy"; policy: SchedulingPolicy }
  | { kind: "run"; ticks: number }
  | Event
  | JobOperation;

const EVENT = /^(?:(fork|exit)|request:(-?\d{1,9}|same))(?:@(\d\d?|new))?$/;
const RUN = /^run:(\d{1,7})$/;
const JOB = /^job:(\d{1,7})@(\d{1,7})$/;

function parseEvent(word: string): Event | undefined {
  const match = EVENT.exec(word);
  if (match === null) return undefined;
  const [, kind, percent, actor] = match;
  const by = actor === undefined || actor === "new" ? actor : Number(actor);
  if (kind === "fork" || kind === "exit") return { kind, by };
  return { kind: "request", percent: percent === "same" ? percent : Number(percent), by };
}

function parse(word: string): Operation | undefined {
  const policy = POLICIES.slice(1).find((name) => name.toLowerCase() === word);
  if (policy) return { kind: "policy", policy };
  const run = RUN.exec(word);
  if (run) return { kind: "run", ticks: Number(run[1]) };
  const job = JOB.exec(word);
  if (job) return { kind: "job", needs: Number(job[1]), arrival: Number(job[2]) };
  return parseEvent(word);
}

function print(operation: Operation): string {
  switch (operation.kind) {
    case "policy":
      return operation.policy.toLowerCase();
    case "run":
      return `run:${operation.ticks}`;
    case "job":
      return `job:${operation.needs}@${operation.arrival}`;
    default: {
      const action = operation.kind === "request" ? `request:${operation.percent}` : operation.kind;
      return operation.by === undefined ? action : `${action}@${operation.by}`;
    }
  }
}

export const grammar: Grammar<Operation> = { parse, print };

/**
 * Returns the policy that is set before the kernel starts. Only the first operation can name one.
 */
export function policyOf([first]: readonly Operation[]): SchedulingPolicy {
  return first?.kind === "policy" ? first.policy : "NOSCHEDPOLICY";
}

export function jobsIn(operations: readonly Operation[]): JobOperation[] {
  return operations.filter((operation) => operation.kind === "job");
}
