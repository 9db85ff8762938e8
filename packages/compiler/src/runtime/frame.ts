import type { FunctionInfo } from "./compiled-module.ts";

/**
 * A function that is compiled to a state machine. `pc` is the label (the numbered state) to start
 * at, and `value` is the result of the call at which it was suspended. The function's locals are in
 * the closure, so they keep their values while it is suspended.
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
  codeLength: 0,
  handlers: [],
  variables: [],
};

/** The record of one call of a function. */
export class Frame {
  /** The last label that the function passed, or the label to which its pending call returns. */
  pc = 0;
  /** The index in `CompiledModule.sites` of the source position that the function has reached. */
  at: number;
  hasReturned = false;
  readonly parent: Frame | null;
  readonly depth: number;
  readonly body: Body;
  info: FunctionInfo;
  /**
   * The single frame that is reused for every plain function that this function calls, so that
   * those calls allocate nothing. A plain function is one that is compiled without a state machine,
   * because it is never suspended.
   */
  plainCallee: Frame | null = null;
  /**
   * A pinned frame cannot be suspended and resumed. A plain function's frame is pinned. So is the
   * frame of anything that is called, directly or not, by a plain function or by a native function
   * such as `sort`.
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
