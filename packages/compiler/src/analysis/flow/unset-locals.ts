/**
 * Tracks the locals that are declared without a value, to warn when one is read before it is
 * assigned. Such a local starts as `undefined`, and correct code may rely on that, as in
 * `let resumed; if (resumed) …`. So a read gets a warning only where `undefined` would make no
 * sense, such as in arithmetic.
 */
import type * as t from "@babel/types";
import { isCall, withoutTypes } from "../../syntax-tree.ts";
import { apiNameOf } from "../callees.ts";
import {
  COMPARISONS,
  isEqualityOrInequality,
  isAssignmentTarget,
  parentIgnoringTypes,
  type Constants,
} from "../constants.ts";
import type { MessageCodeFinder } from "../messages.ts";
import type { Binding, Scopes } from "../scope.ts";

const ARITHMETIC = /^[-+*/%]+=?$/;

export class UnsetLocals {
  readonly #scopes: Scopes;
  readonly #constants: Constants;
  readonly #messages: MessageCodeFinder;
  /**
   * The tracked locals, which are those whose every write is in the control-flow graph. Each has
   * the set of constants that are assigned to it.
   */
  readonly #locals = new Map<Binding, Set<unknown>>();

  constructor(scopes: Scopes, constants: Constants, messages: MessageCodeFinder) {
    this.#scopes = scopes;
    this.#constants = constants;
    this.#messages = messages;
    for (const node of scopes.parents.keys()) {
      const binding = node.type === "VariableDeclarator" && scopes.declarations.get(node.id);
      if (binding && this.#startsUnset(binding, node)) this.#track(binding);
    }
  }

  /** Returns the tracked local that `node` names, if it names one. */
  namedBy(node: t.Node): Binding | undefined {
    const binding = this.#scopes.bindingOf(node);
    return binding && this.#locals.has(binding) ? binding : undefined;
  }

  /** Returns the tracked local that `node` reads, if `undefined` would make no sense there. */
  localRequiringValueAt(node: t.Node): Binding | undefined {
    const binding = this.namedBy(node);
    const requiresValue =
      binding && this.#needsValue(node, binding) && !this.#messages.isOnlyPrintedOrThrown(node);
    return requiresValue ? binding : undefined;
  }

  #startsUnset(binding: Binding, declarator: t.VariableDeclarator): boolean {
    const { parents, module, captured } = this.#scopes;
    const isInLoopHead = /^For(In|Of)/.test(
      parents.get(parents.get(declarator) ?? declarator)?.type ?? "",
    );
    const isUncapturedLocal =
      binding.scope.procedure !== module.procedure && !captured.has(binding);
    return (
      isUncapturedLocal &&
      !isInLoopHead &&
      !binding.initialiser &&
      binding.declaration === declarator.id
    );
  }

  #track(binding: Binding): void {
    const assignedConstants = new Set<unknown>();
    for (const { node } of binding.references) {
      if (!isAssignmentTarget(node, this.#scopes)) continue;
      const { parent } = parentIgnoringTypes(node, this.#scopes);
      if (!parent?.type.match(/^(Assignment|Update)Expression$/) || this.#isInFinally(node)) return;
      if (parent.type === "AssignmentExpression")
        assignedConstants.add(this.#constants.valueOf(parent.right));
    }
    this.#locals.set(binding, assignedConstants);
  }

  #isInFinally(node: t.Node): boolean {
    const parent = this.#scopes.parents.get(node);
    if (parent?.type === "TryStatement" && parent.finalizer === node) return true;
    return parent !== undefined && this.#isInFinally(parent);
  }

  #needsValue(node: t.Node, binding: Binding): boolean {
    const { parent, operand } = parentIgnoringTypes(node, this.#scopes);
    if (parent === undefined) return false;
    if (isCall(parent)) return apiNameOf(parent.callee, this.#scopes) !== undefined;
    if (parent.type === "AssignmentExpression") return ARITHMETIC.test(parent.operator);
    if (parent.type !== "BinaryExpression") return /^(Update|Return|Member)/.test(parent.type);
    if (ARITHMETIC.test(parent.operator)) return true;

    // A comparison gets a warning only if it seems to assume that the local starts as 0 or false.
    const isLeft = parent.left === operand;
    const other = this.#constants.valueOf(withoutTypes(isLeft ? parent.right : parent.left));
    if (typeof other !== "number" && typeof other !== "boolean") return false;
    if (isEqualityOrInequality(parent)) return !other && !this.#locals.get(binding)?.has(other);
    return COMPARISONS[parent.operator]?.(isLeft ? 0 : +other, isLeft ? +other : 0) ?? false;
  }
}
