/**
 * An edition is a version of the assignment's C interface. There are three: "handout" (the
 * default), "interim" and "later". They differ in the arguments of SaveContext and RestoreContext,
 * and in whether Umix or the kernel stores the contexts.
 */
import { CKernel, type StackPosition } from "#compiler-c/runtime";
import type { Context, Kernel, Machine } from "#umix";
import {
  CONTEXT_BYTES,
  NEW_PROCESS,
  readContext,
  withoutSerials,
  writeContext,
} from "./context-struct.ts";

/** The handling of contexts that is particular to one edition. */
export interface EditionDriver {
  /**
   * Called for each new process, in editions where the kernel stores the contexts. `initial` is the
   * context in which the process returns from Fork.
   */
  newContext?(pid: number, initial: Context, isRunning: boolean): void;
  /**
   * Serves a call of SaveContext. Returns the pid whose context is saved, or null if that context
   * can never be restored.
   */
  save(argument: unknown, current: number): { pid: unknown } | null;
  /**
   * Serves a call of RestoreContext. Returns the pid to restore, and also its context if the kernel
   * stores the contexts.
   */
  restore(first: unknown, second: unknown): [pid: unknown, context?: Context];
}

export function createEditionDriver(kernel: Kernel, machine: Machine): EditionDriver {
  if (!(kernel instanceof CKernel)) return { save: (pid) => ({ pid }), restore: (pid) => [pid] };
  if (kernel.module.edition === "later") return laterEdition(kernel, machine);
  if (kernel.module.edition === "interim") return interimEdition(kernel, machine);
  return {
    // SaveContext without an argument saves the running process, as it did in some years of the
    // course.
    save: (pid, current) => ({ pid: kernel.processor.argumentBytes === 0 ? current : pid }),
    restore: (pid) => [pid],
  };
}

/**
 * Leaves the serial numbers of CONTEXTs out of the snapshots of the kernel's state. Every save
 * makes a new serial number, so the kernel's state would otherwise always seem to have changed.
 */
function omitSerialsFromSnapshots(kernel: CKernel): void {
  const originalSnapshot = kernel.snapshot.bind(kernel);
  kernel.snapshot = () => {
    const memoryWords = originalSnapshot();
    return memoryWords && withoutSerials(memoryWords);
  };
}

function fillContextAt(kernel: CKernel, address: unknown, pid: number): void {
  const { processor } = kernel;
  const at = processor.access(Number(address) >>> 0, CONTEXT_BYTES, true);
  writeContext(processor.space.view, at, kernel.currentStackPosition(pid));
}

/** Reads the CONTEXT at `address`. Halts unless it is exactly as Umix filled it in. */
function readContextAt({ processor }: CKernel, address: unknown, machine: Machine): StackPosition {
  const { view, stacks } = processor.space;
  const at = processor.access(Number(address) >>> 0, CONTEXT_BYTES, false);
  const saved = readContext((index) => view.getInt32(at + 4 * index, true));
  if (saved && stacks[saved.pid] !== undefined) return saved;
  const problem =
    view.getInt32(at, true) === 0 ? "was never filled in" : "was changed, or only partly copied";
  return machine.halt("restored-unsaved-context", `RestoreContext: this CONTEXT ${problem}`);
}

/**
 * In this edition the kernel stores the contexts of processes that have run, and Umix stores those
 * of new processes.
 */
function interimEdition(kernel: CKernel, machine: Machine): EditionDriver {
  const unstarted = new Map<unknown, Context>();
  omitSerialsFromSnapshots(kernel);
  return {
    newContext(pid, initial, isRunning) {
      kernel.processor.stackAt(pid).frames.length = 0;
      if (!isRunning) unstarted.set(pid, initial);
    },
    save: (address, pid) => {
      fillContextAt(kernel, address, pid);
      return { pid };
    },
    restore(pid, address) {
      const initial = unstarted.get(pid);
      if (unstarted.delete(pid)) return [pid, initial];
      const saved = readContextAt(kernel, address, machine);
      if (saved.pid === pid) return [pid, kernel.contextAt(saved)];
      return machine.halt(
        "restored-unsaved-context",
        `RestoreContext(${Number(pid)}): this CONTEXT is that of process ${saved.pid}`,
      );
    },
  };
}

/**
 * In this edition the kernel stores all contexts. NewContext gets a pointer to each new process's
 * context, which is valid only during that call.
 */
function laterEdition(kernel: CKernel, machine: Machine): EditionDriver {
  const temporaryContextAddress = kernel.module.scratch.address;
  const newProcesses = new Map<number, { serial: number; initial: Context }>();
  let processesCreated = 0;
  let isInNewContext = false;
  const haltAsStale = (message: string): never => machine.halt("restored-stale-context", message);
  const requireUnexpired = (address: unknown, caller: string): unknown =>
    address !== temporaryContextAddress || isInNewContext
      ? address
      : haltAsStale(
          `${caller}: this pointer was passed to NewContext, and was valid only during that call. Copy the CONTEXT, not the pointer`,
        );
  omitSerialsFromSnapshots(kernel);
  return {
    newContext(pid, initial) {
      const { processor } = kernel;
      newProcesses.set(pid, { serial: ++processesCreated, initial });
      processor.stackAt(pid).frames.length = 0;
      writeContext(processor.space.view, temporaryContextAddress, {
        pid,
        depth: NEW_PROCESS,
        serial: processesCreated,
        site: 0,
      });
      isInNewContext = true;
      kernel.entryPoint("NewContext")(0, [pid, temporaryContextAddress]);
      isInNewContext = false;
      processor.space.bytes.fill(
        0,
        temporaryContextAddress,
        temporaryContextAddress + CONTEXT_BYTES,
      );
    },
    save(address, pid) {
      // SaveContext is allowed inside NewContext, as long as the context that it saves is never
      // restored. Pid 0 marks such a context.
      fillContextAt(kernel, requireUnexpired(address, "SaveContext"), isInNewContext ? 0 : pid);
      return isInNewContext ? null : { pid };
    },
    restore(address) {
      const saved = readContextAt(kernel, requireUnexpired(address, "RestoreContext"), machine);
      if (saved.pid === 0)
        haltAsStale(
          "RestoreContext: this CONTEXT was saved in NewContext, which has returned since",
        );
      const created = newProcesses.get(saved.pid);
      const isNew = saved.depth === NEW_PROCESS && created?.serial === saved.serial;
      return [saved.pid, isNew ? created.initial : kernel.contextAt(saved)];
    },
  };
}
