/**
 * Runs a workload, which is a scripted list of semaphore calls. A kernel is not told of forks and
 * exits, so all ten pids exist from the start. A process that has been woken continues only when an
 * operation in the workload resumes it. A workload can therefore produce every order of events that
 * preemption could.
 */
import { MAXPROCS, SUSPENDED, System, printWorkload } from "#umix";
import type { RunInputs, KernelImage, Run } from "#umix";
import { MAXSEMS, type CallCategory } from "../kind.ts";
import { semaphoresToDraw, type Scene } from "../scene.ts";
import type { BrokenRule } from "../violation.ts";
import { grammar, type SemaphoreCall, type Operation } from "../workload.ts";
import { JudgedKernel, type Blocking } from "./judged-kernel.ts";

class WorkloadRunner implements Blocking {
  /** The operations run so far. Each call names the pid that really made it. */
  readonly executed: Operation[] = [];
  readonly kernel: JudgedKernel;
  readonly #system: System;
  /** For each blocked pid, the continuation that finishes its Wait. */
  readonly #blocked = new Map<number, () => unknown>();
  /**
   * The processes that have been woken and have not yet continued, in the order of their waking.
   */
  readonly #woken = new Map<number, () => unknown>();

  /** The id of the semaphore of the last call. */
  #lastSemaphoreId = -1;

  constructor(system: System<CallCategory, BrokenRule>, image: KernelImage) {
    this.#system = system;
    this.kernel = new JudgedKernel(system, image, this, { runsWorkload: true });
    system.scene = (): Scene => ({
      semaphores: semaphoresToDraw(this.kernel.states(), this.#lastSemaphoreId),
    });
  }

  block(finish: () => unknown): typeof SUSPENDED {
    this.#blocked.set(this.#system.pid, finish);
    return SUSPENDED;
  }

  isBlocked(pid: unknown): pid is number {
    return this.#blocked.has(pid as number);
  }

  unblock(pid: number): void {
    this.#woken.set(pid, this.#blocked.get(pid) as () => unknown);
    this.#blocked.delete(pid);
  }

  run(operations: readonly Operation[]): void {
    this.kernel.boot();
    for (const operation of operations) {
      if ("by" in operation) this.#call(operation);
      else {
        this.executed.push(operation);
        // "settle" resumes every woken process, and "run" resumes one.
        if (operation.kind === "settle") this.#resumeAllWoken();
        else this.#resume(operation.pid);
      }
    }
    this.#resumeAllWoken();
  }

  /**
   * Makes the operation's call as the process that it names, which is first resumed if it has been
   * woken. If that process is still inside a Wait, the next process that is not inside a Wait makes
   * the call instead.
   */
  #call(call: SemaphoreCall): void {
    const { kernel } = this;
    const system = this.#system;
    const requestedPid = call.by ?? 1;
    this.executed.push(call);
    const wasWoken = this.#woken.has(requestedPid);
    this.#resume(requestedPid);
    // A Wait is skipped if all processes but one are already inside a Wait, so that some process
    // can always call Signal.
    if (call.kind === "wait" && this.#blocked.size + this.#woken.size >= MAXPROCS - 1) return;
    system.pid = ((requestedPid + MAXPROCS - 1) % MAXPROCS) + 1;
    while (kernel.isInWait(system.pid)) system.pid = (system.pid % MAXPROCS) + 1;
    if (system.pid !== requestedPid) {
      this.executed.pop();
      if (wasWoken) this.executed.push({ kind: "run", pid: requestedPid });
      this.executed.push({ ...call, by: system.pid });
    }
    if (system.pid !== requestedPid && call.by !== undefined) {
      // This event records that another process makes the call in place of the requested one.
      system.addRecordingEvent("stands-in", requestedPid);
      system.debug(
        () =>
          `Process ${requestedPid} is blocked in Wait, so process ${system.pid} makes the call instead.\n`,
      );
    }
    if (call.kind === "seminit") {
      kernel.create(call.value);
      return;
    }
    this.#lastSemaphoreId = this.#idOf(call.semaphore);
    if (call.kind === "wait") kernel.wait(this.#lastSemaphoreId);
    else kernel.signal(this.#lastSemaphoreId);
  }

  /**
   * Returns the kernel's id for a semaphore that an operation names by its order of creation. Any
   * semaphores that are still missing are created first.
   */
  #idOf(semaphore: number): number {
    const { kernel } = this;
    for (;;) {
      const record = kernel.records[semaphore % MAXSEMS];
      if (record) return record.id;
      kernel.create(0);
    }
  }

  #resume(pid: number): void {
    const finish = this.#woken.get(pid);
    if (!this.#woken.delete(pid)) return;
    this.#system.pid = pid;
    // This event records that a woken process resumes.
    this.#system.addRecordingEvent("goes-on", pid);
    finish?.();
  }

  /**
   * Lets every woken process continue, including those that are woken meanwhile, up to a limit that
   * no correct kernel reaches.
   */
  #resumeAllWoken(): void {
    let turns = 0;
    for (const pid of this.#woken.keys()) {
      if (++turns > MAXPROCS ** 3)
        this.#system.halt("switch-step-limit", "The waiting processes wake each other for ever");
      this.#resume(pid);
    }
    this.kernel.checkLostWakeUps();
  }
}

export function runWorkload(
  inputs: RunInputs,
  operations: readonly Operation[],
  image: KernelImage,
): Run {
  const system = new System<CallCategory, BrokenRule>(inputs, () => ({
    at: runner.kernel.now,
    workload: printWorkload(
      grammar,
      runner.executed.length > 0 ? runner.executed : operations.slice(0, 1),
    ),
    state: { ...runner.kernel.state },
  }));
  const runner: WorkloadRunner = new WorkloadRunner(system, image);
  return system.run(() => runner.run(operations));
}
