import type { CFunction, CObject } from "../module.ts";

/** What steers a call is kept out here, where no stray pointer reaches it. */
export interface Frame {
  readonly functionIndex: number;
  readonly function: CFunction;
  /** Differs for each call in a run. */
  readonly serial: number;
  readonly address: number;
  readonly argumentsAddress: number;
  /** Where it goes on. */
  site: number;
  end: number;
  /** Those of its function, and a list of its own once it has arrays of variable length. */
  locals: CObject[];
}

/** The bottom of a stack holds the arguments of its first call. */
const FIRST_ARGUMENTS_BYTES = 16;

/** Grows upwards. */
export class Stack {
  readonly address: number;
  readonly limit: number;
  frames: Frame[] = [];
  /** Everything from here on is still zero. */
  highWater: number;

  constructor(address: number, bytes: number) {
    this.address = address;
    this.limit = address + bytes;
    this.highWater = address;
  }

  /** Where its first frame lies. */
  get bottom(): number {
    return this.address + FIRST_ARGUMENTS_BYTES;
  }

  get end(): number {
    return this.frames.at(-1)?.end ?? this.bottom;
  }

  copyFrames(from: Stack): void {
    this.frames = from.frames.map((frame) => ({
      ...frame,
      locals: frame.locals === frame.function.locals ? frame.locals : [...frame.locals],
    }));
    this.highWater = from.highWater;
  }
}
