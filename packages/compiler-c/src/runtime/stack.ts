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
  /** The site (the number of a place in the code) after which the function continues. */
  site: number;
  end: number;
  /**
   * The objects in the frame. This is the function's own list, until the frame gets a
   * variable-length array and needs a copy.
   */
  locals: CObject[];
}

/** The bottom of a stack holds the arguments of its first call. */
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
