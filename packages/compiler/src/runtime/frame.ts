import type { FunctionInfo } from "./compiled-module.ts";

/**
 * A function's state machine. It runs from the label `pc`, where `value` is the result of the call
 * that was pending there. The function's locals are in its closure, and so outlive each run of it.
 */
export type Body = (frame: Frame, pc: number, value: unknown) => unknown;

export const NO_SITE = -1;

/** For the frames of the runtime's own functions. */
export const NO_SOURCE: FunctionInfo = {
  name: "",
  site: NO_SITE,
  characters: 0,
  handlers: [],
  variables: [],
};

/** One call of one function. */
export class Frame {
  /** The label that it has passed last, or that its pending call returns to. */
  pc = 0;
  /** The site that it has reached. */
  at: number;
  hasReturned = false;
  readonly parent: Frame | null;
  readonly depth: number;
  readonly body: Body;
  info: FunctionInfo;
  /** The one frame that serves every plain function which this one calls. */
  plainCallee: Frame | null = null;
  /**
   * A frame is pinned if it cannot be left and entered again. That is so for a plain function, and
   * for every frame above a plain function or above one of V8's own, such as `sort`.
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

export function plainFrame(parent: Frame | null): Frame {
  return new Frame(parent, NO_BODY, NO_SOURCE, true, undefined);
}

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}
