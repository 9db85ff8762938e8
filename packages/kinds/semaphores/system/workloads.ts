/**
 * Plays a workload of calls. A kernel cannot see forks and exits, so all ten pids are simply there.
 * A process that has been woken runs only when a word says so, which gives every order of events
 * that preemption could.
 */
import { MAXPROCS, SUSPENDED, System, workloadOf } from "#umix";
import type { Boot, KernelImage, Run } from "#umix";
import { MAXSEMS, type Unit } from "../kind.ts";
import { JudgedKernel, type Blocking } from "./judged-kernel.ts";

const WORD = /^([a-z]+)(?::(\d+))?(?:@(\d+))?$/;

class Player implements Blocking {
  /** How many words have been begun. */
  begun = 0;
  readonly kernel: JudgedKernel;
  private readonly system: System;
  private readonly blocked = new Map<number, () => unknown>();
  /** In the order in which they were woken. */
  private readonly woken = new Map<number, () => unknown>();

  constructor(system: System<Unit>, image: KernelImage) {
    this.system = system;
    this.kernel = new JudgedKernel(system, image, this, { isWatched: true });
  }

  block(finish: () => unknown): typeof SUSPENDED {
    this.blocked.set(this.system.pid, finish);
    return SUSPENDED;
  }

  isBlocked(pid: unknown): pid is number {
    return this.blocked.has(pid as number);
  }

  unblock(pid: number): void {
    this.woken.set(pid, this.blocked.get(pid) as () => unknown);
    this.blocked.delete(pid);
  }

  play(words: readonly string[]): void {
    this.kernel.boot();
    for (const word of words) {
      this.begun++;
      const [, action, amount = "0", pid = "1"] = WORD.exec(word) ?? [];
      if (action === "settle") this.settle();
      else if (action === "run") this.resume(Number(pid));
      else this.call(action, Number(amount), Number(pid));
    }
    this.settle();
  }

  /** The call is made by `wanted`, or else by the next process that is in no Wait. */
  private call(action: string | undefined, amount: number, wanted: number): void {
    const { kernel, system } = this;
    this.resume(wanted);
    // One process is kept out of Wait, so that there is always someone to signal.
    if (action === "wait" && this.blocked.size + this.woken.size >= MAXPROCS - 1) return;
    system.pid = ((wanted + MAXPROCS - 1) % MAXPROCS) + 1;
    while (kernel.isInWait(system.pid)) system.pid = (system.pid % MAXPROCS) + 1;
    if (action === "seminit") return void kernel.create(amount);
    // A word counts semaphores in the order of their creation, and makes those that are missing.
    const index = amount % MAXSEMS;
    while (kernel.tallies.length <= index) kernel.create(0);
    const id = kernel.tallies[index]?.id ?? 0;
    if (action === "wait") kernel.wait(id);
    else kernel.signal(id);
  }

  private resume(pid: number): void {
    const finish = this.woken.get(pid);
    if (!this.woken.delete(pid)) return;
    this.system.pid = pid;
    finish?.();
  }

  /** The loop also visits those that are woken on the way, up to a limit that no right kernel reaches. */
  private settle(): void {
    let turns = 0;
    for (const pid of this.woken.keys()) {
      if (++turns > MAXPROCS ** 3)
        this.system.halt("switch-step-limit", "The waiting processes wake each other for ever");
      this.resume(pid);
    }
    this.kernel.checkSleepers();
  }
}

export function playWorkload(boot: Boot, words: readonly string[], image: KernelImage): Run {
  const system = new System<Unit>(boot, () => ({
    at: player.kernel.now,
    workload: workloadOf(words.slice(0, Math.max(1, player.begun))),
  }));
  const player: Player = new Player(system, image);
  return system.run(() => player.play(words));
}
