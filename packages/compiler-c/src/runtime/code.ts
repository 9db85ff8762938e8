/**
 * The base class of CKernel and CProcess. It runs the routines that C code calls, and lets Umix
 * inspect the code. A routine is a function that is implemented in TypeScript: either a C library
 * function, or a Umix function such as a system call. A processor is the engine that runs the
 * compiled code, with its own WebAssembly memory.
 */
import { SUSPENDED, describeSystemCallInKernel } from "#umix";
import type {
  Calls,
  LibraryCall,
  Machine,
  MeasuredCode,
  Position,
  RecordedCode,
  StaticSize,
  WatchdogAllowance,
  Variable,
} from "#umix";
import { STATICS_ADDRESS, type CModule, type CObject } from "../module.ts";
import type { ProcessorHost } from "./call-stacks.ts";
import { describeVariables } from "./describe-variable.ts";
import { format } from "./library/format.ts";
import type { Library } from "./library/index.ts";
import { decodeUtf8 } from "./library/text.ts";
import type { RuntimeFunction } from "./linkage.ts";
import type { ProcessorPool } from "./processor-pool.ts";
import type { Processor } from "./processor.ts";

const FRAMES_SHOWN = 8;
const VARIABLES_SHOWN = 40;
const MAX_SNAPSHOT_BYTES = 64 * 1024;

/** What all instances of a module in one run have in common. */
export interface RunSetup {
  module: CModule;
  pool: ProcessorPool;
  allowance: WatchdogAllowance;
  machine: Machine;
  calls: Calls;
}

export abstract class CCode implements MeasuredCode, ProcessorHost {
  readonly module: CModule;
  readonly machine: Machine;
  readonly allowance: WatchdogAllowance;
  protected readonly setup: RunSetup;
  protected library: Library;
  /** The processor is null until the code first needs one. */
  protected ownProcessor: Processor | null = null;

  constructor(setup: RunSetup, library: Library) {
    this.setup = setup;
    this.module = setup.module;
    this.machine = setup.machine;
    this.allowance = setup.allowance;
    this.library = library;
  }

  get file(): string {
    // Here `library` is the student's solution that a program was linked with, not the C library.
    const { file, library } = this.module;
    return library && this.ownProcessor?.isInSolution() ? library.file : file;
  }

  /** The object that reports this code to the recorder, or null if the run is not recorded. */
  get recorded(): RecordedCode | null {
    return this.ownProcessor?.probe ?? null;
  }

  /**
   * The processor that runs this code, which is taken from the pool on first use. A forked child
   * gets its processor from `copy`, so only the kernel or the first process of a run takes one
   * here. Any processors still in use then belong to the previous run, and are released first.
   */
  get processor(): Processor {
    if (this.ownProcessor === null) {
      this.setup.pool.releaseAll();
      this.ownProcessor = this.setup.pool.take(this);
    }
    return this.ownProcessor;
  }

  /** Returns the index of an entry point's function. The file must define that entry point. */
  protected functionIndexOf(entryPoint: string): number {
    const index = this.module.entryPoints[entryPoint];
    if (index === undefined) throw new Error(`The file has no entry point ${entryPoint}`);
    return index;
  }

  parameterCount(entryPoint: string): number | null {
    const index = this.module.entryPoints[entryPoint];
    return index === undefined ? null : (this.module.functions[index]?.parameterCount ?? null);
  }

  /**
   * Runs a routine, and charges its time to the student. All other work of C code is counted in
   * steps, so only routines count against the limit on CPU time.
   */
  callRoutine(callee: RuntimeFunction): unknown {
    const wasInStudentCode = this.allowance.setInStudentCode(true);
    try {
      return this.#runRoutine(callee);
    } finally {
      this.allowance.setInStudentCode(wasInStudentCode);
    }
  }

  #runRoutine({ name, routine, hasPrintfFormat }: RuntimeFunction): unknown {
    const { processor } = this;
    if (routine !== undefined) return routine(processor, this.library);
    const umixFunction = this.setup.calls[name];
    if (umixFunction === undefined) {
      return this.machine.halt("system-call-in-kernel", describeSystemCallInKernel(name));
    }
    const second = hasPrintfFormat
      ? decodeUtf8(format(processor, 1, "variadic"))
      : processor.argument(1);
    const result = umixFunction(processor.argument(0), second);
    return result === SUSPENDED ? result : (result ?? 0);
  }

  checkMemory(): void {
    this.setup.pool.checkMemory(this.machine);
  }

  position(): Position | null {
    return this.ownProcessor?.position() ?? null;
  }

  locals(): Variable[] {
    const { stack, space } = this.processor;
    return stack.frames
      .slice(-FRAMES_SHOWN)
      .reverse()
      .flatMap(({ locals, address }) => describeVariables(space.view, locals, address))
      .slice(0, VARIABLES_SHOWN);
  }

  statics(): Variable[] {
    const variables = this.privateStatics().filter(({ isConstant }) => !isConstant);
    return describeVariables(this.processor.space.view, variables.slice(0, VARIABLES_SHOWN), 0);
  }

  /**
   * Returns the static variables. CProcess overrides this to leave out those that lie wholly in
   * shared memory.
   */
  protected privateStatics(): CObject[] {
    return this.module.statics;
  }

  staticSizes(): StaticSize[] {
    const sizes = this.module.statics.flatMap(({ variable, bytes }) =>
      variable ? [{ name: variable.name, line: variable.line, bytes }] : [],
    );
    const heap = this.ownProcessor?.space.heap;
    if (heap?.lastMallocLine === undefined) return sizes;
    return [...sizes, { name: "heap", line: heap.lastMallocLine, bytes: heap.bytesInUse }];
  }

  /**
   * Returns the words of static and stack memory, or null if the code has used malloc or rand, or
   * has too much memory. It includes all the stack memory that has ever been used, because an
   * uninitialised local can read what an earlier call left there.
   */
  snapshot(): number[] | null {
    const { space } = this.processor;
    const hasStateOutsideSnapshot =
      space.heap.lastMallocLine !== undefined || this.library.random.hasStarted;
    if (hasStateOutsideSnapshot || space.footprint > MAX_SNAPSHOT_BYTES) return null;
    const wordsIn = (start: number, end: number): number[] =>
      Array.from(space.words.subarray(start >> 2, (end + 3) >> 2));
    const stacks = space.stacks.flatMap(({ address, highWater }) => wordsIn(address, highWater));
    return [...wordsIn(STATICS_ADDRESS, this.module.staticsEnd), ...stacks];
  }

  busiestPosition(): Position | null {
    return this.ownProcessor?.busiestPosition() ?? null;
  }

  /**
   * The list is always empty. The compiler finds all of a C file's library calls from its symbols,
   * and reports them in KernelFacts.
   */
  libraryCalls(): LibraryCall[] {
    return [];
  }
}
