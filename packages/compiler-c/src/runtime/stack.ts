import type { CFunction, CObject } from "../module.ts";

/**
 * The record of one call. It is kept outside C's memory, so a stray pointer cannot corrupt a return
 * address.
 */
export interface Frame {
  readonly functionIndex: number;
  readonly function: CFunction;
  /** A number that is different for each call in a run. */
  readonly serial: number;
  readonly address: number;
  readonly argumentsAddress: number;
  /** The id of the place in the code (the site) at which the function resumes. */
  site: number;
  /** The address just past the frame. */
  end: number;
  /**
   * The frame's local variables. The array is shared with `function.locals`, and is copied when the
   * frame allocates a variable-length array.
   */
  locals: CObject[];
}

/** The bytes at the start of a stack, below `bottom`, that hold its first call's arguments. */
const FIRST_ARGUMENTS_BYTES = 16;

/** A call stack in C's memory. It grows towards higher addresses. */
export class Stack {
  readonly address: number;
  readonly limit: number;
  frames: Frame[] = [];
  /** The highest address that the stack has reached. All of the stack above it is still zero. */
  highWater: number;

  constructor(address: number, bytes: number) {
    this.address = address;
    this.limit = address + bytes;
    this.highWater = address;
  }

  /** The address of the first frame. */
  get bottom(): number {
    return this.address + FIRST_ARGUMENTS_BYTES;
  }

  get end(): number {
    const { frames } = this;
    return frames.length === 0 ? this.bottom : (frames[frames.length - 1] as Frame).end;
  }

  copyFrames(from: Stack): void {
    this.frames = from.frames.map((frame) => ({
      ...frame,
      locals: frame.locals === frame.function.locals ? frame.locals : [...frame.locals],
    }));
    this.highWater = from.highWater;
  }
}
