import { flowNode, type Action, type FlowFunction, type FlowGraph } from "#analysis";
import type { FlowNode, Key, Place } from "#analysis";
import type * as t from "@babel/types";
import { placeOf } from "../../compile-error.ts";
import type { Constants } from "../constants.ts";
import type { Messages } from "../messages.ts";
import type { Scopes } from "../scope.ts";
import type { UnsetLocals } from "./unset-locals.ts";

/** What the builders of all a file's functions share. */
export interface FileFlow {
  scopes: Scopes;
  messages: Messages;
  constants: Constants;
  locals: UnsetLocals;
  /** The functions whose results Umix takes. */
  owingResult: t.Node[];
  graph: FlowGraph;
  /** Where in the graph each piece of syntax starts. */
  starts: Map<t.Node, FlowNode>;
}

interface JumpTarget {
  labels: readonly string[];
  /** Null for a labelled statement that is no loop or switch. */
  kind: "loop" | "switch" | null;
  onBreak: FlowNode;
  onContinue?: FlowNode;
}

/** Builds one function's graph, in the order in which its code runs. */
export class FlowBuilder {
  readonly file: FileFlow;
  readonly built: FlowFunction;
  readonly targets: JumpTarget[] = [];
  /** Where an exception goes. */
  handler: FlowNode | null = null;
  /** It has no action, so what is mentioned here is mentioned after the last action. */
  current: FlowNode;

  constructor(file: FileFlow, node: t.Node, name: string, owesResult: boolean = false) {
    this.file = file;
    this.current = flowNode(placeOf(node));
    this.built = { name, entry: this.current, owesResult };
  }

  /** Makes the function run once `key` is mentioned. */
  register(key: Key): void {
    const { graph } = this.file;
    if (!graph.get(key)?.push(this.built)) graph.set(key, [this.built]);
  }

  mention(key: Key): void {
    this.current.mentions.push(key);
  }

  /** A point for jumps to lead to. */
  point(): FlowNode {
    return flowNode(this.current.place);
  }

  /** Goes on at `point`, which the code so far does not run into. */
  resumeAt(point: FlowNode): void {
    this.current = point;
    if (this.handler) point.next.push(this.handler);
  }

  runInto(point: FlowNode): void {
    this.current.next.push(point);
    this.resumeAt(point);
  }

  act(place: Place, action: Action): void {
    const node = flowNode(place, action);
    const after = flowNode(place);
    this.current.next.push(node);
    (action.kind === "return" ? node.skipped : node.next).push(after);
    this.resumeAt(after);
  }

  /** Null leaves the function by an exception. */
  jump(to: FlowNode | null | undefined): void {
    const after = this.point();
    if (to) this.current.next.push(to);
    this.current.skipped.push(after);
    this.resumeAt(after);
  }

  /** `truth` is undefined for a test that can go either way. */
  fork(yes: FlowNode, no: FlowNode, truth?: boolean, ofParameter: boolean = false): void {
    const varying = ofParameter ? "parameter-test" : "none";
    const test = flowNode(this.current.place, {
      kind: truth === undefined ? varying : "constant-test",
    });
    this.current.next.push(test);
    (truth === false ? test.skipped : test.next).push(yes);
    (truth === true ? test.skipped : test.next).push(no);
  }

  /** For code that may or may not run. */
  perhaps(build: () => void): void {
    const start = this.point();
    const after = this.point();
    this.fork(start, after);
    this.resumeAt(start);
    build();
    this.runInto(after);
  }
}
