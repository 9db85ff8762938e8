/** Wraps a compiled C module as a Process that Umix can run. */
import { MAXSHM, isInt32 } from "#umix";
import type { Process, ProcessHost, SharedCells, Variable } from "#umix";
import { ACCESS_ADDRESS, REGION_ADDRESS, type CObject } from "../module.ts";
import type { StackLayout } from "./address-space.ts";
import { CCode, type RunSetup } from "./code.ts";
import { describeMembers, memberPathAt } from "./describe-variable.ts";
import { Library } from "./library/index.ts";
import type { RuntimeFunction } from "./linkage.ts";
import type { SharedTable } from "./recording/tables.ts";
import { stateKeyOf } from "./state-key.ts";

export const PROCESS_STACK: StackLayout = { count: 1, bytesPerStack: 8 * 1024 * 1024 };

/**
 * A system call returns this to C code when its real result is not an integer. It can never be
 * mistaken for a pid.
 */
const NON_INTEGER_RESULT = -(2 ** 31);

/**
 * A region of shared memory. Only one process runs at a time, so a process copies `bytes` into its
 * own memory whenever it starts running, and copies them back when it stops.
 */
interface Region {
  address: number;
  bytes: Uint8Array;
  /** A view of the same buffer as `bytes`, rounded up to whole words. */
  words: Int32Array;
  /** The variable that contains the region, if a variable does. */
  owner: CObject | undefined;
  /**
   * The recorder's view of the region, in a recorded run. It is null unless the region is a whole
   * array or struct.
   */
  table: SharedTable | null;
}

export class CProcess extends CCode implements Process {
  readonly #host: ProcessHost;
  #region: Region | null = null;
  /** A view of the region in this process's own memory. It is made when first needed. */
  #ownCopy: Uint8Array | null = null;
  /**
   * The model checker's callback, which is given the index of each shared word that is accessed.
   */
  #onTouch: ((cell: number) => void) | null = null;

  constructor(setup: RunSetup, host: ProcessHost) {
    super(setup, new Library({ isBuffered: true }));
    this.#host = host;
  }

  call(entryPoint: string, args: readonly number[]): unknown {
    const { processor } = this;
    processor.enter(processor.stack, this.functionIndexOf(entryPoint), args);
    return this.#run();
  }

  resume(result: unknown): unknown {
    if (this.processor.isInCall())
      this.processor.setResult(isInt32(result) ? result : NON_INTEGER_RESULT);
    else this.#reportAccess();
    return this.#run();
  }

  #run(): unknown {
    const { processor } = this;
    if (this.#region) processor.space.bytes.set(this.#region.bytes, this.#region.address);
    if (this.#region?.table) processor.probe?.tables.share(this.#region.table);
    const outcome = processor.run();
    this.#saveRegion();
    return outcome;
  }

  #saveRegion(): void {
    if (this.#region === null) return;
    const { address, bytes } = this.#region;
    const { space } = this.processor;
    // A view becomes empty when the memory grows, and must then be made again.
    if (this.#ownCopy === null || this.#ownCopy.length === 0)
      this.#ownCopy = space.bytes.subarray(address, address + bytes.length);
    bytes.set(this.#ownCopy);
  }

  override callRoutine(callee: RuntimeFunction): unknown {
    if (callee.sharesMemory) return this.#registerSharedRegion();
    if (this.#onTouch !== null) this.#reportArguments();
    const result = super.callRoutine(callee);
    return typeof result === "object" ? NON_INTEGER_RESULT : result;
  }

  /** Implements Regshm, which registers the shared region. Returns 0, or -1 if it is refused. */
  #registerSharedRegion(): number {
    const { processor } = this;
    const size = processor.argument(1);
    // The pointer to an empty region is never checked and may lie outside the memory, so it is
    // replaced with 0.
    const address = size === 0 ? 0 : processor.unsignedArgument(0);
    if (size < 0 || size > MAXSHM) return -1;
    if (processor.access(address, size, true) !== address) return -1;
    const { space } = processor;
    space.bytes.fill(0, address, address + size);
    space.words.set([address, size], REGION_ADDRESS / 4);
    const table = processor.probe?.tables.tableForRegion(address, size) ?? null;
    const words = new Int32Array(Math.ceil(size / 4));
    this.#ownCopy = null;
    this.#region = {
      address,
      bytes: new Uint8Array(words.buffer, 0, size),
      words,
      owner: space.variableAt(address),
      table,
    };
    return 0;
  }

  tryPreemptAtIteration(): boolean {
    return this.#host.onAlarm?.() ?? false;
  }

  tryPreemptAtAccess(isWrite: boolean): boolean {
    if (this.#host.onSharedAccess?.(isWrite) === true) return true;
    this.#reportAccess();
    return false;
  }

  /**
   * If the process is about to access the shared region, calls `#onTouch` for each word of that
   * access.
   */
  #reportAccess(): void {
    if (this.#onTouch === null || this.#region === null) return;
    const { site, space } = this.processor;
    const access = this.module.sites[site];
    if (access?.kind !== "shared") return;
    const start = (space.words[ACCESS_ADDRESS / 4] ?? 0) - this.#region.address;
    const end = Math.min(start + access.bytes, this.#region.bytes.length);
    for (let cell = start >> 2; 4 * cell < end; cell++) this.#onTouch(cell);
  }

  /**
   * Reports the whole region as accessed, if an argument of the current library call or system call
   * points into the variable that contains the region.
   */
  #reportArguments(): void {
    if (this.#region === null) return;
    const { processor } = this;
    const { address, bytes, words, owner } = this.#region;
    const start = (owner ?? processor.space.heap.blockAtOrBefore(address))?.address ?? address;
    for (let index = 0; 4 * index < processor.argumentBytes; index++) {
      const pointer = processor.unsignedArgument(index);
      if (pointer < start || pointer >= address + bytes.length) continue;
      for (const cell of words.keys()) this.#onTouch?.(cell);
    }
  }

  sharedCells(): SharedCells | null {
    return this.#region?.words ?? null;
  }

  watchShared(onTouch: (cell: number) => void): void {
    this.#onTouch = onTouch;
  }

  stateKey(): string | null {
    const { processor } = this;
    // The process's own copy of the region is zeroed so that it does not affect the key, which
    // encodes only the process's private state. `#run` reloads the copy before the process runs
    // again.
    const { address = 0, bytes = [] } = this.#region ?? {};
    processor.space.bytes.fill(0, address, address + bytes.length);
    return stateKeyOf(this.module, processor, this.library);
  }

  copy(): Process {
    const { space } = this.processor;
    const { pool } = this.setup;
    const { footprint } = space;
    pool.checkMemory(this.machine, footprint);
    this.processor.charge(footprint);
    const child = new CProcess(this.setup, this.#host);
    child.library = this.library.copy();
    child.#region = this.#region;
    child.ownProcessor = pool.take(child);
    child.ownProcessor.copyFrom(this.processor);
    if (child.ownProcessor.probe)
      child.ownProcessor.probe.tables.shared = this.#region?.table ?? null;
    return child;
  }

  dispose(): void {
    this.library.stdout.flush(this.machine);
    this.setup.pool.release(this.processor);
  }

  canSuspend(): boolean {
    return true;
  }

  protected override privateStatics(): CObject[] {
    const { address = 0, bytes = [] } = this.#region ?? {};
    return this.module.statics.filter(
      (one) => one.address < address || one.address + one.bytes > address + bytes.length,
    );
  }

  sharedVariables(): Variable[] {
    const owner = this.#region?.owner;
    return owner ? describeMembers(this.processor.space.view, owner) : [];
  }

  /** Returns the name of the variable, element or field of the latest access to shared memory. */
  accessedSharedVariableName(): string {
    const owner = this.#region?.owner;
    const address = this.processor.space.words[ACCESS_ADDRESS / 4] ?? 0;
    return owner ? memberPathAt(owner, address) : "shared memory";
  }
}
