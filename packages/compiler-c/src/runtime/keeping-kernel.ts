/** What the editions share in which the kernel keeps the contexts, each in a CONTEXT. */
import { CONTEXT_BYTES, readContext, writeContext, type SavedPosition } from "./context-struct.ts";
import { CKernel } from "./kernel.ts";

export abstract class KeepingCKernel extends CKernel {
  protected writePosition(address: number, pid: number): void {
    const { processor } = this;
    processor.access(address, CONTEXT_BYTES, true);
    const { serial, site } = processor.frame;
    const depth = processor.stack.frames.length - 1;
    writeContext(processor.space.view, address, { pid, depth, serial, site });
  }

  /** Halts unless the CONTEXT is just as Umix filled it in. */
  protected readPosition(address: number): SavedPosition {
    const { processor } = this;
    processor.access(address, CONTEXT_BYTES, false);
    const saved = readContext(processor.space.view, address);
    if (saved && processor.space.stacks[saved.pid] !== undefined) return saved;
    const isBlank = processor.space.view.getInt32(address, true) === 0;
    const problem = isBlank ? "was never filled in" : "was changed, or only partly copied";
    return this.machine.halt("restored-unsaved-context", `RestoreContext: this CONTEXT ${problem}`);
  }
}
