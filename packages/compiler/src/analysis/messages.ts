/**
 * Finds the code that only builds a message: debug output, a panic or an exception. Such code costs
 * no points for its library calls or its steps, even if the student has wrapped it in functions of
 * their own.
 */
import type * as t from "@babel/types";
import { childrenOf, staticKeyName, isCall, isFunctionValue, isMember } from "../syntax-tree.ts";
import { parametersOf, withoutTypes } from "../syntax-tree.ts";
import { callTraitsOf, functionOf, globalPathOf } from "./callees.ts";
import type { Procedure, Scopes } from "./scope.ts";

const FORWARDING_METHODS = ["bind", "call", "apply"];

/** The maximum recursion depth when following aliases, wrapper functions and variables. */
const MAX_DEPTH = 12;

const methodOf = (node: t.Node): string =>
  (isMember(node) && staticKeyName(node.property, node.computed)) || "";

/**
 * Returns whether a function has an empty body, as a logger does when its one line is commented
 * out.
 */
const doesNothing = (node: t.Function | undefined): boolean =>
  node?.body.type === "BlockStatement" && node.body.body.length === 0;

export class MessageCodeFinder {
  readonly #scopes: Scopes;
  readonly #printers = new Map<t.Node, boolean>();
  readonly #onlyPrinted = new Map<t.Node, boolean>();
  #depth = 0;

  constructor(scopes: Scopes) {
    this.#scopes = scopes;
  }

  /** Returns whether `node` is a call that prints and does nothing else. */
  isPrinting(node: t.Node): boolean {
    if (!isCall(node)) return false;
    const callee = withoutTypes(node.callee);
    const [callback] = node.arguments;
    if (methodOf(callee) === "forEach" && callback) return this.#isPrinter(callback);
    return this.#isPrinter(callee);
  }

  /**
   * Returns whether `node` is part of a printing call or a `throw`, or computes a value that is
   * only ever printed or thrown.
   */
  isOnlyPrintedOrThrown(node: t.Node): boolean {
    for (let at: t.Node | undefined = node; at; at = this.#scopes.parents.get(at)) {
      if (at.type === "ThrowStatement" || this.isPrinting(at)) return true;
      if (at.type === "VariableDeclarator" && this.#isOnlyPrinted(at.id)) return true;
      if (this.#isPrintedArgument(at)) return true;
      const variable = this.#variableSetBy(at);
      if (variable && this.#isOnlyPrinted(variable)) return true;
      if (at.type === "FunctionDeclaration" || isFunctionValue(at)) {
        if (this.#isPrinter(at)) return true;
      }
    }
    return false;
  }

  /**
   * Returns whether `argument` is passed to a function in this file that only prints it, or whose
   * body is empty.
   */
  #isPrintedArgument(argument: t.Node): boolean {
    const call = this.#scopes.parents.get(argument);
    if (!call || !isCall(call) || call.callee === argument) return false;
    const callee = functionOf(call.callee, this.#scopes);
    if (callee === undefined) return false;
    if (doesNothing(callee)) return true;
    const index = call.arguments.findIndex((one) => one === argument);
    let name = parametersOf(callee).find(({ type }, at) => at === index || type === "RestElement");
    if (name?.type === "RestElement") name = name.argument;
    else if (name?.type === "AssignmentPattern") name = name.left;
    return name !== undefined && this.#isOnlyPrinted(name);
  }

  /**
   * Returns the variable that is assigned to, if `node` is a whole statement such as
   * `text += more;`.
   */
  #variableSetBy(node: t.Node | undefined): t.Node | undefined {
    if (node?.type !== "AssignmentExpression" || node.left.type !== "Identifier") return undefined;
    return this.#scopes.parents.get(node)?.type === "ExpressionStatement" ? node.left : undefined;
  }

  #isOnlyPrinted(name: t.Node): boolean {
    const binding = this.#scopes.bindingOf(name);
    if (binding === undefined) return false;
    return this.#memoised(this.#onlyPrinted, binding.declaration, () => {
      const reads = binding.references.filter(
        ({ node }) => this.#variableSetBy(this.#scopes.parents.get(node)) !== node,
      );
      return reads.length > 0 && reads.every(({ node }) => this.isOnlyPrintedOrThrown(node));
    });
  }

  #isPrinter(expression: t.Node): boolean {
    const node = withoutTypes(expression);
    return this.#memoised(this.#printers, node, () => {
      if (callTraitsOf(node, this.#scopes).prints) return true;
      if (globalPathOf(node, this.#scopes)?.startsWith("console.")) return true;
      if (node.type === "ConditionalExpression") {
        return [node.consequent, node.alternate].every(
          (branch) => this.#isPrinter(branch) || doesNothing(functionOf(branch, this.#scopes)),
        );
      }
      if (isMember(node))
        return FORWARDING_METHODS.includes(methodOf(node)) && this.#isPrinter(node.object);
      if (isCall(node)) return methodOf(node.callee) === "bind" && this.#isPrinter(node.callee);
      if (node.type === "FunctionDeclaration" || isFunctionValue(node))
        return this.#onlyPrints(node);
      const initialiser = this.#scopes.bindingOf(node)?.initialiser;
      return initialiser !== undefined && this.#isPrinter(initialiser);
    });
  }

  /** Returns whether a function prints, returns nothing, and changes only its own variables. */
  #onlyPrints(node: t.Function): boolean {
    const { procedure } = this.#scopes.scopeOf(node);
    let prints = false;
    const isHarmless = (part: t.Node): boolean => {
      if (this.isPrinting(part)) {
        prints = true;
        return !this.#containsContextSwitch(part);
      }
      return this.#hasOnlyLocalEffects(part, procedure) && childrenOf(part).every(isHarmless);
    };
    const hasNoImplicitResult =
      node.body.type === "BlockStatement" || this.#endsInPrinting(node.body);
    return hasNoImplicitResult && isHarmless(node.body) && prints;
  }

  /** Returns whether an expression has the form `print(…)` or `DEBUG && print(…)`. */
  #endsInPrinting(node: t.Node): boolean {
    return node.type === "LogicalExpression" ? this.isPrinting(node.right) : this.isPrinting(node);
  }

  #hasOnlyLocalEffects(node: t.Node, procedure: Procedure): boolean {
    const isOwn = (target: t.Node): boolean => {
      const binding = this.#scopes.bindingOf(withoutTypes(target));
      return binding?.scope.procedure === procedure && binding.kind !== "parameter";
    };
    if (node.type === "ReturnStatement") return !node.argument;
    if (node.type === "AssignmentExpression") return isOwn(node.left);
    if (node.type === "UpdateExpression") return isOwn(node.argument);
    if (isCall(node)) return !this.#mayContextSwitch(node);
    if (node.type !== "ExpressionStatement" || !isCall(node.expression)) return true;
    // A call whose result is dropped is assumed to have a side effect. It is harmless only if it
    // prints, or calls a method of a local variable.
    const { callee } = node.expression;
    return this.isPrinting(node.expression) || (isMember(callee) && isOwn(callee.object));
  }

  /** Returns whether `node` is a call to a Umix function that may switch processes. */
  #mayContextSwitch(node: t.Node): boolean {
    return isCall(node) && callTraitsOf(node.callee, this.#scopes).switches === true;
  }

  /** Returns whether `node` is or contains a call that may switch processes. */
  #containsContextSwitch(node: t.Node): boolean {
    return (
      this.#mayContextSwitch(node) ||
      childrenOf(node).some((child) => this.#containsContextSwitch(child))
    );
  }

  /** Memoises `decide` for each node. A node whose result depends on itself gets false. */
  #memoised(cache: Map<t.Node, boolean>, node: t.Node, decide: () => boolean): boolean {
    const known = cache.get(node);
    if (known !== undefined || this.#depth >= MAX_DEPTH) return known ?? false;
    cache.set(node, false);
    this.#depth++;
    const result = decide();
    this.#depth--;
    cache.set(node, result);
    return result;
  }
}
