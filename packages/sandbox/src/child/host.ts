/** What the child's end of a session needs of the place where it runs. */
import type { COptions } from "#compiler-c";
import type { Diagnostic, KernelFacts, Role, Run, SourceFile } from "#umix";
import type { Code, Job, SharedMemory } from "../guest/jobs.ts";

export type Compiled =
  { ok: true; code: Code; facts: KernelFacts | null } | { ok: false; errors: Diagnostic[] };

export type CompileOptions = Omit<COptions, "clang">;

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

export interface Host {
  /** It gives up after `secondsToCompile`. */
  compileFile(file: SourceFile, role: Role, options: CompileOptions): Promise<Compiled>;
  createRealm(plan: RealmPlan): Realm;
  /** Returns memory in which this thread sees what a realm's guest has written. */
  newMemory(bytes: number): ArrayBufferLike;
  /** The clock of the backstop for CPU time. */
  cpuMilliseconds(): number;
}
