/** A C module as a user process. */
import { EXIT, isInt32, type Position, type Process, type SystemCalls, type Trap } from "#umix";
import type { CModule } from "../module.ts";
import type { RoutineName } from "../routine-names.ts";
import type { StackPlan } from "./address-space.ts";
import { Library } from "./library/index.ts";
import { functionIndex, type ProcessorPool } from "./processor-pool.ts";
import { SUSPEND, type Host, type Processor } from "./processor.ts";

export const PROCESS_STACK: StackPlan = { count: 1, bytes: 8 * 1024 * 1024 };

/** What Yield gives when the kernel returned no integer. It never passes for a pid. */
const NO_INTEGER = -(2 ** 31);

export class CProcess implements Process, Host {
  readonly file: string;
  readonly machine: SystemCalls;
  readonly #module: CModule;
  readonly #pool: ProcessorPool;
  #library = new Library({ isBuffered: true });
  /** Null until Main is called. */
  #processor: Processor | null = null;
  #trap: Trap = EXIT;

  constructor(module: CModule, pool: ProcessorPool, system: SystemCalls) {
    this.file = module.file;
    this.machine = system;
    this.#module = module;
    this.#pool = pool;
  }

  resume(result: unknown): Trap {
    const processor = this.#processor ?? this.#start();
    processor.setResult(isInt32(result) ? result : NO_INTEGER);
    const trap = processor.run() === SUSPEND ? this.#trap : EXIT;
    if (trap === EXIT) {
      this.#library.stdout.flush(this.machine);
      this.#pool.release(processor);
    }
    return trap;
  }

  #start(): Processor {
    this.#pool.releaseAll();
    const processor = (this.#processor = this.#pool.take(this));
    processor.enter(processor.stack, functionIndex(this.#module, "Main"));
    return processor;
  }

  callRoutine(name: RoutineName): number | undefined | typeof SUSPEND {
    const processor = this.#processor;
    if (processor === null) throw new Error("Main has not been called");
    switch (name) {
      case "Getpid":
        return this.machine.getpid();
      case "Fork":
        return this.machine.fork(() => this.#copy(processor));
      case "Yield":
        this.#trap = { call: "yield", pid: processor.argument(0) };
        return SUSPEND;
      case "Exit":
      case "exit":
        this.#trap = EXIT;
        return SUSPEND;
      default:
        return this.#library.call(name, processor);
    }
  }

  #copy(processor: Processor): CProcess {
    const { footprint } = processor.space;
    this.#pool.checkMemory(this.machine, footprint);
    processor.charge(footprint);
    const child = new CProcess(this.#module, this.#pool, this.machine);
    child.#library = this.#library.copy();
    child.#processor = this.#pool.take(child);
    child.#processor.space.copyFrom(processor.space);
    return child;
  }

  checkMemory(): void {
    this.#pool.checkMemory(this.machine);
  }

  position(): Position | null {
    return this.#processor?.position() ?? null;
  }
}
