import type { Machine } from "#umix";
import type { CModule } from "../module.ts";
import { Module, type WasmModule } from "../webassembly.ts";
import type { StackPlan } from "./address-space.ts";
import type { ProcessorHost } from "./call-stacks.ts";
import type { Processor } from "./processor.ts";

/**
 * Creating a WebAssembly memory is slow, so the pool keeps a module's processors and reuses them
 * from run to run.
 */
export class ProcessorPool {
  readonly #module: CModule;
  readonly #wasm: WasmModule[];
  readonly #make: typeof Processor;
  readonly #plan: StackPlan;
  readonly #idle: Processor[] = [];
  readonly #busy = new Set<Processor>();

  constructor(module: CModule, plan: StackPlan, make: typeof Processor) {
    this.#make = make;
    this.#module = module;
    this.#wasm = module.wasm.map((bytes) => new Module(bytes));
    this.#plan = plan;
  }

  /** Returns a processor whose memory is in its initial state. */
  take(host: ProcessorHost): Processor {
    this.checkMemory(host.machine, this.#module.staticsEnd);
    const processor =
      this.#idle.pop() ?? new this.#make(this.#module, this.#wasm, this.#plan, host);
    processor.reset(host);
    this.#busy.add(processor);
    return processor;
  }

  release(processor: Processor): void {
    this.#busy.delete(processor);
    this.#idle.push(processor);
  }

  /**
   * Takes back every processor. It is called when a run starts, because a run that halted has not
   * released its own.
   */
  releaseAll(): void {
    for (const processor of this.#busy) this.release(processor);
  }

  /**
   * Halts if all the busy processors, plus `moreBytes`, exceed the memory limit. The isolate's own
   * limit does not cover WebAssembly memory.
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
