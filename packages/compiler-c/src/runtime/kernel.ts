/** Wraps a compiled C module as a Kernel that Umix can call. */
import { MAXPROCS, type Context, type EntryPointCall, type Kernel } from "#umix";
import type { StackLayout } from "./address-space.ts";
import { CCode, type RunSetup } from "./code.ts";
import { Library } from "./library/index.ts";
import type { RuntimeFunction } from "./linkage.ts";

/** Each pid has a kernel stack. Stack 0 is for calls that are made when no process is running. */
export const KERNEL_STACKS: StackLayout = { count: MAXPROCS + 1, bytesPerStack: 256 * 1024 };

/**
 * A frame on the kernel stack of `pid`, and a site, which is a numbered place in its function's
 * code.
 */
export interface StackPosition {
  pid: number;
  /** The index of the frame in that stack. */
  depth: number;
  /** The frame's serial number, which tells it apart from a later frame at the same depth. */
  serial: number;
  site: number;
}

export class CKernel extends CCode implements Kernel {
  constructor(setup: RunSetup) {
    super(setup, new Library({ isBuffered: false }));
  }

  load(): void {
    // Reading `processor` takes one from the pool, which starts the run.
    void this.processor;
  }

  entryPoint(name: string): EntryPointCall {
    const index = this.functionIndexOf(name);
    const { processor } = this;
    return (pid, args) => processor.call(processor.stackAt(pid), index, args);
  }

  override callRoutine(callee: RuntimeFunction): unknown {
    if (callee.name !== "exit") return super.callRoutine(callee);
    return this.machine.halt("panic", `The kernel called exit (${this.processor.argument(0)})`);
  }

  /** Returns the context at which the kernel is now running, on the stack of `pid`. */
  captureContext(pid: number): Context {
    return this.contextAt(this.currentStackPosition(pid));
  }

  currentStackPosition(pid: number): StackPosition {
    const { stack, frame } = this.processor;
    return { pid, depth: stack.frames.length - 1, serial: frame.serial, site: frame.site };
  }

  /**
   * Returns the context for a position. No frame is copied, because the frames below the saved one
   * cannot change until it returns.
   */
  contextAt({ pid, depth, serial, site }: StackPosition): Context {
    const { processor } = this;
    const stack = processor.stackAt(pid);
    return {
      isStale: () => stack.frames[depth]?.serial !== serial,
      resume(value, onResumed) {
        processor.rewind(stack, depth, site);
        processor.setResult(value ?? 0);
        onResumed?.();
        return processor.run();
      },
    };
  }

  /**
   * Returns whether the current Umix call only supplies a value for a debug or error message. C's
   * runtime does not track that, so it always returns false.
   */
  isCallOnlyForOutput(): boolean {
    return false;
  }
}
