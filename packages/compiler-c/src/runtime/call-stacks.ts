/**
 * The base class of Processor, the engine that runs compiled C. It pushes and pops frames, and
 * enforces the limits on call depth and stack size.
 */
import type { Machine, WatchdogAllowance } from "#umix";
import { START, alignUp, gapAfter, type CFunction, type CModule } from "../module.ts";
import { AddressSpace, type StackLayout } from "./address-space.ts";
import type { RuntimeFunction } from "./linkage.ts";
import type { Frame, Stack } from "./stack.ts";

/** The kernel or process whose code a processor runs. */
export interface ProcessorHost {
  readonly machine: Machine;
  /** Tells the CPU watchdog how much time the code is allowed for the steps that it has taken. */
  readonly allowance: WatchdogAllowance;
  /**
   * Runs a C library function or a Umix function. Returns its result if that is an int or a
   * pointer. Returns SUSPENDED if the call suspends the code.
   */
  callRoutine(callee: RuntimeFunction): unknown;
  /** Halts if more memory is in use than the limit allows. */
  checkMemory(): void;
  /**
   * `tryPreemptAtIteration` is called at a loop's iteration, and `tryPreemptAtAccess` at an access
   * to shared memory. Returning true suspends the code.
   */
  tryPreemptAtIteration?(): boolean;
  tryPreemptAtAccess?(isWrite: boolean): boolean;
}

export class CallStacks {
  readonly space: AddressSpace;
  host: ProcessorHost;
  /** The stack of the code that is running. */
  stack: Stack;
  /**
   * The site (the number of a place in the code) at which the code last returned to the runtime.
   */
  site = START;
  protected readonly module: CModule;
  #lastFrameSerial = 0;

  constructor(module: CModule, stackLayout: StackLayout, host: ProcessorHost) {
    this.module = module;
    this.host = host;
    this.space = new AddressSpace(module, stackLayout);
    this.stack = this.stackAt(0);
  }

  reset(host: ProcessorHost): void {
    this.host = host;
    this.site = START;
    this.#lastFrameSerial = 0;
  }

  stackAt(index: number): Stack {
    const stack = this.space.stacks[index];
    if (stack === undefined) throw new Error(`There is no stack ${index}`);
    return stack;
  }

  /**
   * Switches to `stack`, pops the frames above index `depth`, and makes the top frame continue at
   * `site`.
   */
  rewind(stack: Stack, depth: number, site: number): void {
    this.stack = stack;
    // Popping is much faster than setting `length`.
    while (stack.frames.length > depth + 1) stack.frames.pop();
    this.site = site;
    this.frame.site = site;
  }

  get frame(): Frame {
    const { frames } = this.stack;
    const frame = frames[frames.length - 1];
    if (frame === undefined) throw new Error("No function is running");
    return frame;
  }

  /** Adds an array of variable length to the running function's frame, and returns its address. */
  allocateOnStack(bytes: number): number {
    const { frame } = this;
    const address = frame.end;
    const end = alignUp(address + bytes + gapAfter(bytes), 16);
    this.#growStackTo(end);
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

  /** Implements LLVM's stacksave. Returns the end of the running frame, for `releaseStack`. */
  saveStack(): number {
    return this.frame.end;
  }

  /** Removes the arrays that were added to the frame since `saveStack` returned `end`. */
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

  /** Returns the serial number of a new frame. Halts if the stack is at the limit on call depth. */
  protected nextFrameSerial(): number {
    const { machine } = this.host;
    if (this.stack.frames.length >= machine.limits.callDepth) {
      machine.halt(
        "call-depth-limit",
        `Stack overflow: the limit is ${machine.limits.callDepth} nested calls`,
      );
    }
    this.#lastFrameSerial++;
    return this.#lastFrameSerial;
  }

  protected push(functionIndex: number, argumentsAddress: number): void {
    const definition = this.definitionOf(functionIndex);
    const address = this.stack.end;
    const frame: Frame = {
      functionIndex,
      function: definition,
      serial: this.nextFrameSerial(),
      address,
      argumentsAddress,
      site: START,
      end: address + definition.frameBytes,
      locals: definition.locals,
    };
    this.#growStackTo(frame.end);
    this.stack.frames.push(frame);
  }

  /** Pops the top frame. Returns true if `Processor.run` should now return to its caller. */
  protected pop(result: number | undefined): boolean;
  protected pop(): boolean {
    this.stack.frames.pop();
    return this.stack.frames.length === 0;
  }

  protected overflow(): never {
    const size = (this.stack.limit - this.stack.address) / 1024;
    return this.host.machine.halt("call-depth-limit", `Stack overflow: the limit is ${size} KiB`);
  }

  #growStackTo(end: number): void {
    const { stack } = this;
    if (end <= stack.highWater) return;
    if (end > stack.limit) this.overflow();
    stack.highWater = end;
    this.host.checkMemory();
  }
}
