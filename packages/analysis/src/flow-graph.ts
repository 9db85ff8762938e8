/**
 * The control-flow graph of a file, which each compiler builds from its own representation of the
 * code. It must contain every path that a run can take, and may contain paths that no run takes.
 */
import type { CallTraits } from "#umix";
import type { SourceRange } from "./warnings.ts";

/**
 * A key identifies a function or a variable. Keys are only compared for equality, so each compiler
 * chooses its own.
 */
export type Key = object | string;

/**
 * For each key, the functions that may run once reachable code refers to that key. A method's name
 * can stand for several functions.
 */
export type FlowGraph = Map<Key, FlowFunction[]>;

export interface FlowFunction {
  name: string;
  entry: FlowNode;
  /** Whether the function must return a value, because its callers use one. */
  mustReturnValue: boolean;
}

export interface FlowNode {
  /** The source code that this node stands for. */
  place: SourceRange;
  action: FlowAction;
  /** The keys of what this node calls, or uses as a value. */
  references: Key[];
  next: FlowNode[];
  /**
   * The nodes that follow in the source but cannot run next, because of a jump or a constant
   * condition.
   */
  skipped: FlowNode[];
}

export type FlowAction =
  /** A "constant-test" is a condition whose value is known at compile time, as in `while (1)`. */
  | { kind: "none" | "constant-test" }
  /**
   * A test of whether a parameter equals some value that is not a constant. Both of its branches
   * are assumed to be taken in some run.
   */
  | { kind: "parameter-test" }
  /**
   * A read of a tracked local, which is one that starts without a value and that no other function
   * can set.
   */
  | { kind: "read"; variable: Key; name: string }
  /**
   * A write. `variable` is null unless the target is a tracked local. `forMessage` is true if the
   * write only helps to build a debug or error message.
   */
  | { kind: "write"; variable: Key | null; forMessage: boolean }
  | CallAction
  /** A return. Falling off the end of a function is a return without a value. */
  | { kind: "return"; hasValue: boolean };

export interface CallAction {
  kind: "call";
  name: string;
  /**
   * The key of the callee, if it is certainly one of the file's own functions. Otherwise it is
   * null.
   */
  callee: Key | null;
  traits: CallTraits;
}

export function flowNode(place: SourceRange, action: FlowAction = { kind: "none" }): FlowNode {
  return { place, action, references: [], next: [], skipped: [] };
}

/** Returns `starts` and every node that is reachable from them, in breadth-first order. */
export function nodesReachableFrom(
  starts: Iterable<FlowNode>,
  successors: (node: FlowNode) => readonly FlowNode[],
): FlowNode[] {
  const nodes = new Set(starts);
  for (const node of nodes) for (const successor of successors(node)) nodes.add(successor);
  return [...nodes];
}
