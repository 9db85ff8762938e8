import { flowNode, type FlowAction, type FlowFunction, type FlowGraph } from "#analysis";
import type { FlowNode, Key, SourceRange } from "#analysis";
import type * as t from "@babel/types";
import { rangeOf } from "../../compile-error.ts";
import type { Constants } from "../constants.ts";
import type { MessageCodeFinder } from "../messages.ts";
import type { Scopes } from "../scope.ts";
import type { UnsetLocals } from "./unset-locals.ts";

/** The state that is shared by the FlowBuilders of all the functions in a file. */
export interface FileFlowContext {
  scopes: Scopes;
  messageCode: MessageCodeFinder;
  constants: Constants;
  unsetLocals: UnsetLocals;
  /** The entry points that must return a value to Umix. */
  entryPointsWithResult: t.Node[];
  graph: FlowGraph;
  /** For each node of the syntax tree, the node of the graph at which it starts to run. */
  starts: Map<t.Node, FlowNode>;
}

interface JumpTarget {
  labels: readonly string[];
  /** The kind is null for a labelled statement that is not a loop or a switch. */
  kind: "loop" | "switch" | null;
  onBreak: FlowNode;
  onContinue?: FlowNode;
}

/**
 * Builds the control-flow graph of one function. Its methods are called in the order in which the
 * code runs. A key identifies a function or a variable. A node's action is what it does, such as a
 * read, a call or a return.
 */
export class FlowBuilder {
  readonly file: FileFlowContext;
  readonly flowFunction: FlowFunction;
  /** The enclosing loops, switches and labels, innermost last. */
  readonly jumpTargets: JumpTarget[] = [];
  /** The node to which an exception thrown here goes, or null outside any `try`. */
  handler: FlowNode | null = null;
  /**
   * The node that the graph has been built up to. It never has an action, so a reference that is
   * added to it comes after the last action.
   */
  current: FlowNode;

  constructor(file: FileFlowContext, node: t.Node, name: string, mustReturnValue: boolean = false) {
    this.file = file;
    this.current = flowNode(rangeOf(node));
    this.flowFunction = { name, entry: this.current, mustReturnValue };
  }

  /** Makes this function reachable whenever reachable code refers to `key`. */
  makeReachableThrough(key: Key): void {
    const { graph } = this.file;
    if (!graph.get(key)?.push(this.flowFunction)) graph.set(key, [this.flowFunction]);
  }

  /** Records that the current node refers to `key`, which makes its functions reachable. */
  addReference(key: Key): void {
    this.current.references.push(key);
  }

  /**
   * Returns a new node without an action, as a target for jumps. It is not yet connected to the
   * graph.
   */
  newNode(): FlowNode {
    return flowNode(this.current.place);
  }

  /** Continues building at `point`, without adding an edge from the current node to it. */
  continueFrom(point: FlowNode): void {
    this.current = point;
    if (this.handler) point.next.push(this.handler);
  }

  /** Adds an edge from the current node to `point`, and continues building there. */
  fallThroughTo(point: FlowNode): void {
    this.current.next.push(point);
    this.continueFrom(point);
  }

  /** Adds a node that performs `action`, and continues building after it. */
  addAction(place: SourceRange, action: FlowAction): void {
    const node = flowNode(place, action);
    const after = flowNode(place);
    this.current.next.push(node);
    (action.kind === "return" ? node.skipped : node.next).push(after);
    this.continueFrom(after);
  }

  /** Adds a jump to the node `to`. For a `throw`, `to` is null. */
  jump(to: FlowNode | null | undefined): void {
    const after = this.newNode();
    if (to) this.current.next.push(to);
    this.current.skipped.push(after);
    this.continueFrom(after);
  }

  /**
   * Adds a test that leads to `yes` or `no`. `constantValue` is the test's value if that is known
   * at compile time. `comparesParameter` is true if the test checks whether a parameter equals a
   * value that is not a constant.
   */
  addBranch(
    yes: FlowNode,
    no: FlowNode,
    constantValue?: boolean,
    comparesParameter: boolean = false,
  ): void {
    const varying = comparesParameter ? "parameter-test" : "none";
    const test = flowNode(this.current.place, {
      kind: constantValue === undefined ? varying : "constant-test",
    });
    this.current.next.push(test);
    (constantValue === false ? test.skipped : test.next).push(yes);
    (constantValue === true ? test.skipped : test.next).push(no);
  }

  /** Adds the code that `build` makes as a branch that may or may not run. */
  optionalBranch(build: () => void): void {
    const start = this.newNode();
    const after = this.newNode();
    this.addBranch(start, after);
    this.continueFrom(start);
    build();
    this.fallThroughTo(after);
  }
}
