import { sortAndLimitWarnings } from "#analysis";
import type * as t from "@babel/types";
import type { KernelFacts, LibraryCall, Position } from "#umix";
import { positionOf } from "../compile-error.ts";
import { SHARED_GLOBALS } from "../runtime/exports.ts";
import {
  isCall,
  isFunctionValue,
  isMember,
  isTypeWrapper,
  startOf,
  withoutTypes,
} from "../syntax-tree.ts";
import type { Analysis } from "./analyse.ts";
import { callTraitsOf, globalPathOf } from "./callees.ts";
import { Flow } from "./flow/flow.ts";
import { findNeedlessStatics } from "./needless-statics.ts";
import type { Binding, Procedure, Reference, Scopes } from "./scope.ts";
import { findLikelyTypos } from "./likely-typos.ts";

/**
 * The module-level function that contains a reference, or null if it is in other module-level code.
 */
type Owner = Binding | null;

const MAX_FACTS_PER_LIST = 100;

export function kernelFacts(analysis: Analysis, text: string): KernelFacts {
  const { scopes, messageCode, entryPoints, warnings } = analysis;
  const flow = new Flow(analysis);
  const typoWarnings = findLikelyTypos({ text, scopes, flow });
  const live = [...scopes.references.values()].filter(({ node }) => flow.canRun(node));
  const uses = referencesByOwner(live, scopes);
  // `libraryCalls` lists the calls in the functions that an entry point reaches. A function that is
  // called only to build a debug or error message is not followed. The calls that this misses,
  // including those in module-level code, are detected when the kernel runs.
  const fromEntryPoints = reachedFrom(
    [...entryPoints.values()],
    uses,
    ({ node }) => !messageCode.isOnlyPrintedOrThrown(node),
  );
  return {
    language: "typescript",
    edition: null,
    floatingPointUses: [],
    warnings: sortAndLimitWarnings([...warnings, ...typoWarnings, ...flow.warnings(typoWarnings)]),
    builtinUses: live
      .flatMap((use) => builtinSolutionUse(use, scopes))
      .slice(0, MAX_FACTS_PER_LIST),
    libraryCalls: fromEntryPoints
      .flatMap((use) => libraryCall(use, analysis))
      .slice(0, MAX_FACTS_PER_LIST),
    needlessStatics: findNeedlessStatics(analysis).slice(0, MAX_FACTS_PER_LIST),
  };
}

function referencesByOwner(references: Reference[], scopes: Scopes): Map<Owner, Reference[]> {
  const owners = new Map<Procedure, Binding>();
  for (const binding of scopes.module.bindings.values()) {
    const value = binding.initialiser && withoutTypes(binding.initialiser);
    if (value && (isFunctionValue(value) || value.type === "FunctionDeclaration")) {
      owners.set(scopes.scopeOf(value).procedure, binding);
    }
  }
  const byOwner = new Map<Owner, Reference[]>();
  for (const reference of references) {
    let { procedure } = reference.scope;
    while (procedure.parent?.parent) procedure = procedure.parent;
    const owner = owners.get(procedure) ?? null;
    if (!byOwner.get(owner)?.push(reference)) byOwner.set(owner, [reference]);
  }
  return byOwner;
}

/**
 * Returns the references in the `roots` and in every function that they lead to, in source order.
 * Only references that satisfy `shouldFollow` are followed.
 */
function reachedFrom(
  roots: Owner[],
  uses: Map<Owner, Reference[]>,
  shouldFollow: (reference: Reference) => boolean,
): Reference[] {
  const owners = new Set(roots);
  for (const owner of owners) {
    for (const use of uses.get(owner) ?? []) {
      if (use.binding && uses.has(use.binding) && shouldFollow(use)) owners.add(use.binding);
    }
  }
  const reached = [...owners].flatMap((owner) => uses.get(owner) ?? []);
  return reached.sort((a, b) => startOf(a.node) - startOf(b.node));
}

/**
 * Returns the parent of `node` if that is a type wrapper or a member access on it, such as
 * `node.x`.
 */
function enclosingAccessOf(node: t.Node, scopes: Scopes): t.Node | undefined {
  const parent = scopes.parents.get(node);
  if (parent === undefined) return undefined;
  return isTypeWrapper(parent) || (isMember(parent) && parent.object === node) ? parent : undefined;
}

function builtinSolutionUse({ node, binding }: Reference, scopes: Scopes): Position[] {
  if (binding?.imported === undefined) return [];
  for (let name: t.Node | undefined = node; name; name = enclosingAccessOf(name, scopes)) {
    if (callTraitsOf(name, scopes).isBuiltinSolution) return [positionOf(node)];
  }
  return [];
}

function libraryCall(
  { node, binding }: Reference,
  { scopes, messageCode }: Analysis,
): LibraryCall[] {
  if (binding || !SHARED_GLOBALS.includes(node.name)) return [];
  let callee: t.Node = node;
  for (let outer; (outer = enclosingAccessOf(callee, scopes));) callee = outer;
  const call = scopes.parents.get(callee);
  const path = globalPathOf(callee, scopes);
  if (!call || path === undefined || !(isCall(call) || call.type === "NewExpression")) return [];
  if (call.callee !== callee) return [];
  const name = call.type === "NewExpression" ? `new ${path}` : path;
  const forMessage = messageCode.isOnlyPrintedOrThrown(call);
  return [{ name, position: positionOf(call), atLoad: false, forMessage }];
}
