import type { FlowFunction, FlowGraph, FlowNode, Key } from "./flow-graph.ts";

/**
 * Finds the code that can run, starting from `roots`. A function is reachable if reachable code
 * refers to it. The code after a call is reachable if the callee can return.
 */
export class Reachability {
  /** Each reachable function, with its reachable nodes. */
  readonly functions = new Map<FlowFunction, FlowNode[]>();
  readonly #graph: FlowGraph;
  /** Each reachable node, with the function that contains it. This is also the work list. */
  readonly #owners = new Map<FlowNode, FlowFunction>();
  readonly #referencedKeys = new Set<Key>();
  readonly #functionsThatCanReturn = new Set<FlowFunction>();
  /**
   * For each function that is not yet known to return, the calls of it, each with the function that
   * makes it.
   */
  readonly #callsAwaitingReturn = new Map<FlowFunction, [FlowNode, FlowFunction][]>();

  constructor(graph: FlowGraph, roots: readonly Key[]) {
    this.#graph = graph;
    for (const root of roots) this.#markReferenced(root);
    // Visiting a node can add more nodes to `#owners`, and this loop visits those too.
    for (const [node, owner] of this.#owners) this.#visit(node, owner);
  }

  canRun(node: FlowNode): boolean {
    return this.#owners.has(node);
  }

  neverReturns({ action }: FlowNode): boolean {
    if (action.kind !== "call") return false;
    const callee = this.#functionOf(action.callee);
    return callee ? !this.#functionsThatCanReturn.has(callee) : action.traits.neverReturns === true;
  }

  /** Returns the nodes that can run directly after `node`. */
  successorsOf(node: FlowNode): readonly FlowNode[] {
    return this.neverReturns(node) ? [] : node.next;
  }

  #visit(node: FlowNode, owner: FlowFunction): void {
    const { action, references } = node;
    for (const key of references) this.#markReferenced(key);
    if (action.kind === "return") {
      this.#functionsThatCanReturn.add(owner);
      for (const [call, caller] of this.#callsAwaitingReturn.get(owner) ?? [])
        this.#add(call.next, caller);
      this.#callsAwaitingReturn.delete(owner);
    }
    const callee = action.kind === "call" && this.#functionOf(action.callee);
    if (!callee || this.#functionsThatCanReturn.has(callee))
      this.#add(this.successorsOf(node), owner);
    else if (!this.#callsAwaitingReturn.get(callee)?.push([node, owner])) {
      this.#callsAwaitingReturn.set(callee, [[node, owner]]);
    }
  }

  #markReferenced(key: Key): void {
    if (this.#referencedKeys.has(key)) return;
    this.#referencedKeys.add(key);
    for (const referenced of this.#graph.get(key) ?? []) this.#add([referenced.entry], referenced);
  }

  #add(nodes: readonly FlowNode[], owner: FlowFunction): void {
    for (const node of nodes) {
      if (this.#owners.has(node)) continue;
      this.#owners.set(node, owner);
      if (!this.functions.get(owner)?.push(node)) this.functions.set(owner, [node]);
    }
  }

  #functionOf(key: Key | null): FlowFunction | undefined {
    return key === null ? undefined : this.#graph.get(key)?.[0];
  }
}
