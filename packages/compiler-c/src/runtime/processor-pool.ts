import { removeFrom, type FileRole, type Machine } from "#umix";
import type { CModule } from "../module.ts";
import { Module, type WasmModule } from "../webassembly.ts";
import type { StackLayout } from "./address-space.ts";
import type { ProcessorHost } from "./call-stacks.ts";
import { Linkage } from "./linkage.ts";
import type { Processor } from "./processor.ts";

/**
 * A processor is an engine that runs compiled C, with its own WebAssembly memory. Creating such a
 * memory is slow, so the pool keeps a module's processors and reuses them from run to run.
 */
export class ProcessorPool {
  readonly #module: CModule;
  readonly #wasm: WasmModule[];
  readonly #linkage: Linkage;
  readonly #processorClass: typeof Processor;
  readonly #stackLayout: StackLayout;
  readonly #idle: Processor[] = [];
  readonly #busy: Processor[] = [];

  constructor(
    module: CModule,
    role: FileRole,
    stackLayout: StackLayout,
    processorClass: typeof Processor,
  ) {
    this.#processorClass = processorClass;
    this.#module = module;
    this.#linkage = new Linkage(module, role);
    this.#wasm = module.wasm.map((bytes) => new Module(bytes));
    this.#stackLayout = stackLayout;
  }

  /** Returns a processor whose memory is in its initial state. */
  take(host: ProcessorHost): Processor {
    this.checkMemory(host.machine, this.#module.staticsEnd);
    const processor =
      this.#idle.pop() ??
      new this.#processorClass(this.#module, this.#linkage, this.#wasm, this.#stackLayout, host);
    processor.reset(host);
    this.#busy.push(processor);
    return processor;
  }

  release(processor: Processor): void {
    removeFrom(this.#busy, processor);
    this.#idle.push(processor);
  }

  /**
   * Takes back every processor. This is called when a run starts, because an earlier run that
   * halted has not released its processors.
   */
  releaseAll(): void {
    while (this.#busy.length > 0) this.#idle.push(this.#busy.pop() as Processor);
  }

  /**
   * Halts the run if the memory of the busy processors, plus `moreBytes`, exceeds the limit. The
   * sandbox's V8 isolate has a limit too, but that does not cover WebAssembly memory.
   */
  checkMemory(machine: Machine, moreBytes = 0): void {
    let bytes = moreBytes;
    for (const { space } of this.#busy) bytes += space.footprint;
    const { memoryMiB } = machine.limits;
    if (bytes > memoryMiB * 1024 * 1024) {
      machine.halt("memory-limit", `Memory limit reached: ${memoryMiB} MiB`);
    }
  }
}
