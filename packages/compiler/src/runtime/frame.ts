import type { FunctionInfo } from "./compiled-module.ts";

/**
 * A function's state machine. It starts at the label `pc`, and `value` is the result of the call
 * that was pending there. The function's locals are in the closure, so they keep their values
 * between two calls of the body.
 */
export type Body = (frame: Frame, pc: number, value: unknown) => unknown;

export type Callable = (...args: unknown[]) => unknown;

/**
 * A site is a source position, given by its index in `CompiledModule.sites`. NO_SITE stands for
 * code that has no position.
 */
export const NO_SITE = -1;

/** The FunctionInfo of the runtime's own functions, which have no source. */
export const NO_SOURCE: FunctionInfo = {
  name: "",
  site: NO_SITE,
  characters: 0,
  handlers: [],
  variables: [],
};

/** The record of one call of a function. */
export class Frame {
  /** The last label that the function passed, or the label to which its pending call returns. */
  pc = 0;
  /** The site (source position) that the function has reached. */
  at: number;
  hasReturned = false;
  readonly parent: Frame | null;
  readonly depth: number;
  readonly body: Body;
  info: FunctionInfo;
  /**
   * A plain function is one that is compiled without a state machine, because it is never
   * suspended. All the plain functions that this function calls reuse this one frame, so that their
   * calls allocate nothing.
   */
  plainCallee: Frame | null = null;
  /**
   * A pinned frame cannot be suspended and resumed. A plain function's frame is pinned. So is every
   * frame above a plain function, or above a native function such as `sort`.
   */
  readonly isPinned: boolean;
  /** The object under construction, for an ordinary function called with `new`. */
  readonly instance: object | undefined;

  constructor(
    parent: Frame | null,
    body: Body,
    info: FunctionInfo,
    isPinned: boolean,
    instance: object | undefined,
  ) {
    this.at = info.site;
    this.parent = parent;
    this.depth = parent === null ? 0 : parent.depth + 1;
    this.body = body;
    this.info = info;
    this.isPinned = isPinned;
    this.instance = instance;
  }
}

const NO_BODY: Body = () => {
  throw new Error("A plain function's frame cannot be resumed");
};

/** Returns a frame for the plain functions that `parent` calls (see `Frame.plainCallee`). */
export function plainFrame(parent: Frame | null): Frame {
  return new Frame(parent, NO_BODY, NO_SOURCE, true, undefined);
}

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}
