/** A kernel of the interim edition: it keeps the contexts of processes that have run, and no others. */
import type { Context } from "#umix";
import { KeepingCKernel } from "./keeping-kernel.ts";

export class InterimCKernel extends KeepingCKernel {
  readonly #unstarted = new Map<number, Context>();

  newContext(pid: number, context: Context): void {
    this.processor.stackAt(pid).frames.length = 0;
    // Only the first process is already running when it is made.
    if (pid !== this.pid) this.#unstarted.set(pid, context);
  }

  protected override save(): void {
    this.writePosition(this.processor.unsignedArgument(0), this.pid);
    this.machine.saveContext(this.pid, this.here());
  }

  protected override restore(): void {
    const pid = this.processor.argument(0);
    this.machine.restoreContext(pid, this.#unstarted.get(pid) ?? this.#savedContextOf(pid));
    this.#unstarted.delete(pid);
    this.pid = pid;
  }

  #savedContextOf(target: number): Context {
    const { pid, depth, serial, site } = this.readPosition(this.processor.unsignedArgument(1));
    if (pid !== target) {
      const message = `RestoreContext(${target}): this CONTEXT is that of process ${pid}`;
      this.machine.halt("restored-unsaved-context", message);
    }
    return this.contextAt(pid, depth, serial, site);
  }
}
