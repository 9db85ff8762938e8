/** A kernel of the later edition, which keeps the contexts itself. */
import type { Context } from "#umix";
import { gapAfter, type CModule } from "../module.ts";
import { CONTEXT_BYTES, NEW_PROCESS, writeContext } from "./context-struct.ts";
import { KeepingCKernel } from "./keeping-kernel.ts";
import { functionIndex } from "./processor-pool.ts";

const LOAN_ROOM = CONTEXT_BYTES + gapAfter(CONTEXT_BYTES);

/** Adds a last static: the CONTEXT that is lent to NewContext. */
export function withLentContext(module: CModule): CModule {
  const lent = { address: module.staticsEnd, bytes: CONTEXT_BYTES, isConstant: false };
  return {
    ...module,
    statics: [...module.statics, { ...lent, variable: null }],
    staticsEnd: module.staticsEnd + LOAN_ROOM,
  };
}

/** Its module must come from `withLentContext`. */
export class LaterCKernel extends KeepingCKernel {
  readonly #newProcesses = new Map<number, { serial: number; context: Context }>();
  #births = 0;
  #isInNewContext = false;

  get #lentAddress(): number {
    return this.module.staticsEnd - LOAN_ROOM;
  }

  newContext(pid: number, context: Context): void {
    const { processor } = this;
    const serial = ++this.#births;
    const lent = this.#lentAddress;
    this.#newProcesses.set(pid, { serial, context });
    processor.stackAt(pid).frames.length = 0;
    writeContext(processor.space.view, lent, { pid, depth: NEW_PROCESS, serial, site: 0 });

    this.#isInNewContext = true;
    processor.enter(processor.stackAt(0), functionIndex(this.module, "NewContext"), pid, lent);
    processor.run();
    this.#isInNewContext = false;
    processor.space.bytes.fill(0, lent, lent + CONTEXT_BYTES);
  }

  protected override save(): void {
    const pid = this.#isInNewContext ? 0 : this.pid;
    this.writePosition(this.#contextArgument("SaveContext"), pid);
    // In NewContext it does no harm, as long as that context is never restored.
    if (!this.#isInNewContext) this.machine.saveContext(pid, this.here());
  }

  protected override restore(): void {
    const { pid, depth, serial, site } = this.readPosition(this.#contextArgument("RestoreContext"));
    if (pid === 0) {
      const problem = "was saved in NewContext, which has returned since";
      this.machine.halt("restored-stale-context", `RestoreContext: this CONTEXT ${problem}`);
    }
    const created = this.#newProcesses.get(pid);
    const isNew = depth === NEW_PROCESS && created?.serial === serial;
    const context = isNew ? created.context : this.contextAt(pid, depth, serial, site);
    this.machine.restoreContext(pid, context);
    this.pid = pid;
  }

  #contextArgument(caller: "SaveContext" | "RestoreContext"): number {
    const address = this.processor.unsignedArgument(0);
    if (address === this.#lentAddress && !this.#isInNewContext) {
      this.machine.halt(
        "restored-stale-context",
        `${caller}: the CONTEXT that NewContext was given is gone once NewContext returns`,
      );
    }
    return address;
  }
}
