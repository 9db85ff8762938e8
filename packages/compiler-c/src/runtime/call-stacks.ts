/** The part of a processor that keeps the frames of its calls, within the limits of depth and memory. */
import type { Machine, Timesheet } from "#umix";
import { START, alignUp, gapAfter, type CFunction, type CModule } from "../module.ts";
import { AddressSpace, type StackPlan } from "./address-space.ts";
import type { Frame, Stack } from "./stack.ts";

/** Who a processor works for: one run's kernel, or one process. */
export interface Host {
  readonly machine: Machine;
  readonly timesheet: Timesheet;
  /** Gives the routine's result if that is an int or a pointer, or SUSPENDED. */
  callRoutine(name: string): unknown;
  /** Halts if more memory is in use than the limit allows. */
  checkMemory(): void;
  /** As in ProcessHost. True suspends the code. */
  givesWayAtTurn?(): boolean;
  givesWayAtAccess?(isWrite: boolean): boolean;
}

export class CallStacks {
  readonly space: AddressSpace;
  host: Host;
  /** The one that is running. */
  stack: Stack;
  /** The last at which the code came to the runtime. */
  site = START;
  protected readonly module: CModule;
  #calls = 0;

  constructor(module: CModule, plan: StackPlan, host: Host) {
    this.module = module;
    this.host = host;
    this.space = new AddressSpace(module, plan);
    this.stack = this.stackAt(0);
  }

  reset(host: Host): void {
    this.host = host;
    this.site = START;
    this.#calls = 0;
  }

  stackAt(index: number): Stack {
    const stack = this.space.stacks[index];
    if (stack === undefined) throw new Error(`There is no stack ${index}`);
    return stack;
  }

  /** Drops what lies above the frame at `depth`, and takes that one back to `site`. */
  rewind(stack: Stack, depth: number, site: number): void {
    this.stack = stack;
    // Setting `length` is much slower.
    while (stack.frames.length > depth + 1) stack.frames.pop();
    this.frame.site = this.site = site;
  }

  get frame(): Frame {
    const { frames } = this.stack;
    const frame = frames[frames.length - 1];
    if (frame === undefined) throw new Error("No function is running");
    return frame;
  }

  /** Adds an array to the running function's frame. */
  allocateOnStack(bytes: number): number {
    const { frame } = this;
    const address = frame.end;
    const end = alignUp(address + bytes + gapAfter(bytes), 16);
    this.#reach(end);
    frame.end = end;
    if (frame.locals === frame.function.locals) frame.locals = [...frame.locals];
    frame.locals.push({
      address: address - frame.address,
      bytes,
      isConstant: false,
      variable: null,
    });
    return address;
  }

  saveStack(): number {
    return this.frame.end;
  }

  /** Takes away the arrays that were added to the frame since `saveStack` gave `end`. */
  releaseStack(end: number): void {
    const { frame } = this;
    while (frame.locals.length > frame.function.locals.length) {
      const address = frame.address + (frame.locals.at(-1)?.address ?? 0);
      if (address < end) return;
      frame.locals.pop();
      frame.end = address;
    }
  }

  protected definitionOf(functionIndex: number): CFunction {
    const definition = this.module.functions[functionIndex];
    if (definition === undefined) throw new Error(`There is no function ${functionIndex}`);
    return definition;
  }

  protected newFrame(
    functionIndex: number,
    definition: CFunction,
    address: number,
    argumentsAddress: number,
  ): Frame {
    const { machine } = this.host;
    if (this.stack.frames.length >= machine.limits.callDepth) {
      machine.halt(
        "call-depth-limit",
        `Stack overflow: the limit is ${machine.limits.callDepth} nested calls`,
      );
    }
    const { frameBytes, locals } = definition;
    return {
      functionIndex,
      function: definition,
      serial: ++this.#calls,
      address,
      argumentsAddress,
      site: START,
      end: address + frameBytes,
      locals,
    };
  }

  protected push(functionIndex: number, argumentsAddress: number): Frame {
    const frame = this.newFrame(
      functionIndex,
      this.definitionOf(functionIndex),
      this.stack.end,
      argumentsAddress,
    );
    this.#reach(frame.end);
    this.stack.frames.push(frame);
    return frame;
  }

  /** Gives whether `run` is to end. */
  protected pop(result: number | undefined): boolean;
  protected pop(): boolean {
    this.stack.frames.pop();
    return this.stack.frames.length === 0;
  }

  protected overflow(): never {
    const size = (this.stack.limit - this.stack.address) / 1024;
    return this.host.machine.halt("call-depth-limit", `Stack overflow: the limit is ${size} KiB`);
  }

  #reach(end: number): void {
    const { stack } = this;
    if (end <= stack.highWater) return;
    if (end > stack.limit) this.overflow();
    stack.highWater = end;
    this.host.checkMemory();
  }
}
