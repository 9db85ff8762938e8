/**
 * The call graph of a file. It says which function a call is certain to reach, and how deep calls
 * can go.
 */
import type * as t from "@babel/types";
import { childrenOf, isCall, isFunction, isTypeWrapper, withoutTypes } from "../syntax-tree.ts";
import { apiNameOf, globalPathOf } from "./callees.ts";
import type { Binding, Procedure, Scope, Scopes } from "./scope.ts";

/** These built-ins keep no state and take no callback. */
const ARITHMETIC = /^Math\.(?:abs|ceil|floor|imul|max|min|pow|round|sign|sqrt|trunc)$/;

/** The types of node that make calls whose targets are known only at run time. */
const CALLING_SYNTAX =
  /^(?:NewExpression|TaggedTemplateExpression|ForOfStatement|ArrayPattern|Class(?:Declaration|Expression))$/;

/**
 * A function is shallow if its calls nest at most this deep. A shallow function may be compiled
 * without a state machine, and then cannot be moved off V8's native stack. That stack must always
 * have room for this many frames.
 */
const MAX_SHALLOW_DEPTH = 32;

/**
 * The callee of a call whose target is unknown. It stands for every function that is used as a
 * value.
 */
const ANY_FUNCTION = Symbol("any function");

type Callee = t.Node | typeof ANY_FUNCTION;

/** Returns a name such as "Math.floor" if the callee is a built-in that only does arithmetic. */
export function arithmeticNameOf(callee: t.Node, scopes: Scopes): string | undefined {
  const path = globalPathOf(callee, scopes);
  return path !== undefined && ARITHMETIC.test(path) ? path : undefined;
}

export class CallGraph {
  readonly #scopes: Scopes;
  /**
   * The bindings that are given a function once and are afterwards only called, each with its
   * function.
   */
  readonly #fixedFunctions = new Map<Binding, t.Node>();
  #shallow: Set<Callee> | undefined;
  #calledAfterLoad: Set<Procedure> | undefined;

  constructor(scopes: Scopes) {
    this.#scopes = scopes;
    const declared = new Set<Binding>();
    for (const binding of scopes.declarations.values()) {
      const definition = declared.has(binding) ? undefined : definitionOf(binding);
      if (definition && this.#isOnlyCalled(binding)) this.#fixedFunctions.set(binding, definition);
      else this.#fixedFunctions.delete(binding);
      declared.add(binding);
    }
  }

  /** Returns the function that the binding always refers to, if there is one. */
  functionBoundTo(binding: Binding | undefined): t.Node | undefined {
    return binding && this.#fixedFunctions.get(binding);
  }

  /** Returns the function that a call of `callee` is certain to reach, if there is one. */
  resolveCallee(callee: t.Node): t.Node | undefined {
    return this.functionBoundTo(this.#scopes.references.get(withoutTypes(callee))?.binding);
  }

  /**
   * Returns whether a call of the function is sure not to recurse, and not to nest deeper than
   * MAX_SHALLOW_DEPTH.
   */
  isShallow(definition: t.Node): boolean {
    this.#shallow ??= this.#findShallow();
    return this.#shallow.has(definition);
  }

  /** Returns whether code in the scope may run before the module's top-level code has finished. */
  mayRunAtLoad(scope: Scope): boolean {
    this.#calledAfterLoad ??= this.#findCalledAfterLoad();
    return !this.#calledAfterLoad.has(outermostOf(scope.procedure));
  }

  /**
   * Returns the module-level functions that cannot be called until the top-level code has finished.
   */
  #findCalledAfterLoad(): Set<Procedure> {
    const { module } = this.#scopes;
    const afterLoad = new Set<Procedure>();
    const calleesByCaller = new Map<Procedure, Procedure[]>();
    for (const [{ scope, references }, definition] of this.#fixedFunctions) {
      if (scope !== module) continue;
      const { procedure } = this.#scopes.scopeOf(definition);
      afterLoad.add(procedure);
      for (const reference of references) {
        const caller = outermostOf(reference.scope.procedure);
        if (!calleesByCaller.has(caller)) calleesByCaller.set(caller, []);
        calleesByCaller.get(caller)?.push(procedure);
      }
    }
    const duringLoad = [...calleesByCaller.keys()].filter((caller) => !afterLoad.has(caller));
    // This loop also visits the callees that its body appends to `duringLoad`.
    for (const caller of duringLoad) {
      for (const callee of calleesByCaller.get(caller) ?? [])
        if (afterLoad.delete(callee)) duringLoad.push(callee);
    }
    return afterLoad;
  }

  #isOnlyCalled({ references }: Binding): boolean {
    return references.every(({ node }) => {
      let parent = this.#scopes.parents.get(node);
      while (parent && isTypeWrapper(parent)) parent = this.#scopes.parents.get(parent);
      return parent !== undefined && isCall(parent) && withoutTypes(parent.callee) === node;
    });
  }

  #findShallow(): Set<Callee> {
    const callees = new Map<Callee, Callee[]>();
    const onlyCalled = new Set(this.#fixedFunctions.values());
    const usedAsValues: t.Node[] = [];
    for (const node of this.#scopes.parents.keys()) {
      // A class is in the graph too, where it stands for the initialisers of its fields.
      if (!isFunction(node) && !this.#scopes.initialisers.has(node as t.Class)) continue;
      callees.set(node, this.#calleesOf(node));
      if (!onlyCalled.has(node)) usedAsValues.push(node);
    }
    callees.set(ANY_FUNCTION, usedAsValues);

    const shallow = new Set<Callee>();
    for (let depth = 0; depth < MAX_SHALLOW_DEPTH; depth++) {
      const found = [...callees].filter(([, called]) => called.every((one) => shallow.has(one)));
      for (const [caller] of found) {
        shallow.add(caller);
        callees.delete(caller);
      }
    }
    return shallow;
  }

  #calleesOf(definition: t.Node): Callee[] {
    const callees = new Set<Callee>();
    const visit = (node: t.Node): void => {
      // The calls in an inner function belong to that function. Only a method's computed key is
      // evaluated by the outer one.
      if (isFunction(node)) return "key" in node ? visit(node.key) : undefined;
      if (CALLING_SYNTAX.test(node.type)) callees.add(ANY_FUNCTION);
      else if (isCall(node) && !this.#isLeafCall(node.callee))
        callees.add(this.resolveCallee(node.callee) ?? ANY_FUNCTION);
      childrenOf(node).forEach(visit);
    };
    childrenOf(definition).forEach(visit);
    // A subclass calls its parent's constructor, even if it has none of its own.
    if ("superClass" in definition && definition.superClass) callees.add(ANY_FUNCTION);
    return [...callees];
  }

  #isLeafCall(callee: t.Node): boolean {
    const scopes = this.#scopes;
    return (apiNameOf(callee, scopes) ?? arithmeticNameOf(callee, scopes)) !== undefined;
  }
}

/**
 * Returns the module-level procedure that contains this one. A procedure is a function, the module,
 * or a class's field initialisers. A module-level procedure, or the module, is returned as it is.
 */
function outermostOf(procedure: Procedure): Procedure {
  return procedure.parent?.parent ? outermostOf(procedure.parent) : procedure;
}

function definitionOf({ kind, initialiser, namespace }: Binding): t.Node | undefined {
  if (initialiser === undefined || namespace !== undefined) return undefined;
  const node = withoutTypes(initialiser);
  if (kind === "function") return node;
  // A named function expression is excluded, because it can pass itself around under its own name.
  const isAnonymous =
    node.type === "ArrowFunctionExpression" || (node.type === "FunctionExpression" && !node.id);
  return kind === "const" && isAnonymous ? node : undefined;
}
