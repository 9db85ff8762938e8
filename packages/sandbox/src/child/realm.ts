import { readFileSync } from "node:fs";
import { installedPath } from "#installation";
import type { Run } from "#umix";
import type { Job, SharedMemory } from "../guest/jobs.ts";

/** A JavaScript world with the guest in it and nothing else. It serves one session. */
export interface Realm {
  /** Calls the guest on another thread, which leaves this one free to watch it. */
  run(jobs: Job[], memory: SharedMemory): Promise<Run[] | "memory-limit">;
  /** While the guest runs: whether it has got past the limit in a way that V8 does not notice. */
  isOverMemory(): boolean;
  /** Whether the guest is still running, or has taken its thread down. The process must then end. */
  readonly isStuck: boolean;
  dispose(): void;
}

export interface RealmPlan {
  kind: string;
  memoryMiB: number;
}

export type RealmFactory = (plan: RealmPlan) => Realm;

const guests = new Map<string, string>();

export function readGuest(kind: string): string {
  const source =
    guests.get(kind) ?? readFileSync(installedPath("dist", `guest-${kind}.js`), "utf8");
  guests.set(kind, source);
  return source;
}
