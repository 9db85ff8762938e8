/** What a C module is to Umix, as a kernel and as a process alike. */
import { SUSPENDED, describeSystemCallInKernel } from "#umix";
import type {
  Calls,
  LibraryCall,
  Machine,
  MeasuredCode,
  Position,
  RecordedCode,
  Role,
  StaticSize,
  Timesheet,
  Variable,
} from "#umix";
import { STATICS_ADDRESS, type CModule, type CObject } from "../module.ts";
import type { Host } from "./call-stacks.ts";
import { describeVariables } from "./describe-variable.ts";
import { format } from "./library/format.ts";
import type { Library } from "./library/index.ts";
import { decodeUtf8 } from "./library/text.ts";
import type { ProcessorPool } from "./processor-pool.ts";
import type { Processor } from "./processor.ts";

const FRAMES_SHOWN = 8;
const VARIABLES_SHOWN = 40;
const MOST_SNAPSHOT_BYTES = 64 * 1024;

/** What all instances of a module in one run have in common. */
export interface Setting {
  module: CModule;
  role: Role;
  pool: ProcessorPool;
  timesheet: Timesheet;
  machine: Machine;
  calls: Calls;
}

export abstract class CCode implements MeasuredCode, Host {
  readonly module: CModule;
  readonly machine: Machine;
  readonly timesheet: Timesheet;
  protected readonly setting: Setting;
  protected library: Library;
  /** Null until it is needed. */
  protected started: Processor | null = null;

  constructor(setting: Setting, library: Library) {
    setting.role.requireServed(setting.calls);
    this.setting = setting;
    this.module = setting.module;
    this.machine = setting.machine;
    this.timesheet = setting.timesheet;
    this.library = library;
  }

  get file(): string {
    const { file, library } = this.module;
    return library && this.started?.isInSolution() ? library.file : file;
  }

  get recorded(): RecordedCode | null {
    return this.started?.probe ?? null;
  }

  /** The first use begins a run, which takes back all processors of the run before. */
  get processor(): Processor {
    if (this.started === null) this.setting.pool.releaseAll();
    return (this.started ??= this.setting.pool.take(this));
  }

  parameterCount(entryPoint: string): number | null {
    return this.module.functions[this.module.entryPoints[entryPoint] ?? -1]?.parameters ?? null;
  }

  /** Compiled C does only counted work, so routines are all that the CPU backstop watches. */
  callRoutine(name: string): unknown {
    const wasStudents = this.timesheet.setStudents(true);
    try {
      return this.#serveRoutine(name);
    } finally {
      this.timesheet.setStudents(wasStudents);
    }
  }

  #serveRoutine(name: string): unknown {
    const { processor } = this;
    const { calls, role } = this.setting;
    if (this.library.has(name)) return this.library.call(name, processor);
    const serve = calls[name];
    if (serve === undefined) {
      return this.machine.halt("system-call-in-kernel", describeSystemCallInKernel(name));
    }
    const second = role.traitsOf(name).formats
      ? decodeUtf8(format(processor, 1, "following"))
      : processor.argument(1);
    const result = serve(processor.argument(0), second);
    return result === SUSPENDED ? result : (result ?? 0);
  }

  checkMemory(): void {
    this.setting.pool.checkMemory(this.machine);
  }

  position(): Position | null {
    return this.started?.position() ?? null;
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

  protected privateStatics(): CObject[] {
    return this.module.statics;
  }

  staticSizes(): StaticSize[] {
    const sizes = this.module.statics.flatMap(({ variable, bytes }) =>
      variable ? [{ name: variable.name, line: variable.line, bytes }] : [],
    );
    const heap = this.started?.space.heap;
    if (heap?.lastLine === undefined) return sizes;
    return [...sizes, { name: "heap", line: heap.lastLine, bytes: heap.bytesInUse }];
  }

  /** The stacks are taken whole, since a local that is never set holds what was there before. */
  snapshot(): number[] | null {
    const { space } = this.processor;
    const isOpaque = space.heap.lastLine !== undefined || this.library.random.hasStarted;
    if (isOpaque || space.footprint > MOST_SNAPSHOT_BYTES) return null;
    const wordsIn = (start: number, end: number): number[] =>
      Array.from(space.words.subarray(start >> 2, (end + 3) >> 2));
    const stacks = space.stacks.flatMap(({ address, highWater }) => wordsIn(address, highWater));
    return [...wordsIn(STATICS_ADDRESS, this.module.staticsEnd), ...stacks];
  }

  busiestPosition(): Position | null {
    return this.started?.busiestPosition() ?? null;
  }

  /** In C the symbols show them all, so they are among the compiler's facts. */
  libraryCalls(): LibraryCall[] {
    return [];
  }
}
