/**
 * The interfaces that a session needs from the place where it runs, which is a child process of
 * Node or a browser. A session executes all the runs of one student's file.
 */
import type { COptions } from "#compiler-c";
import type { Diagnostic, KernelFacts, FileRole, Run, SourceFile } from "#umix";
import type { Code, GuestJob, SharedMemory } from "../guest/jobs.ts";

/**
 * `facts` is what static analysis found in a student's solution. It is null for a test's program.
 */
export type Compiled =
  { ok: true; code: Code; facts: KernelFacts | null } | { ok: false; errors: Diagnostic[] };

export type CompileOptions = Omit<COptions, "clang">;

/**
 * A JavaScript environment that serves one session. It holds only the guest, which is the script
 * that runs Umix and the student's code.
 */
export interface Realm {
  /**
   * Runs the jobs, each of which asks for one run. It uses another thread, so that the calling
   * thread is free for the watchdog, which enforces the limits on CPU time and memory.
   */
  run(jobs: GuestJob[], memory: SharedMemory): Promise<Run[] | "memory-limit">;
  /** Returns whether the running guest has exceeded its memory limit without V8 noticing. */
  isOverMemory(): boolean;
  /**
   * True if the last `run` has not ended cleanly, because the guest is still running or has crashed
   * its thread. If this is true after the watchdog has stopped a run, the process must be ended.
   */
  readonly hasUnfinishedRun: boolean;
  dispose(): void;
}

export interface RealmOptions {
  /** The kind of assignment, such as "scheduler". */
  kind: string;
  memoryMiB: number;
}

export interface Host {
  /**
   * Compiles the file. If that exceeds the time limit (see compile-limit.ts), the result is a
   * compile error.
   */
  compileFile(file: SourceFile, role: FileRole, options: CompileOptions): Promise<Compiled>;
  createRealm(options: RealmOptions): Realm;
  /** Returns memory that is shared between the calling thread and a realm's guest. */
  newMemory(bytes: number): ArrayBufferLike;
  /** Returns the CPU time used so far, which the watchdog compares with its limits. */
  cpuMilliseconds(): number;
}
