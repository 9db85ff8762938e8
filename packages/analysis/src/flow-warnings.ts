/**
 * Warnings that come from the control-flow graph. The graph has paths that no run takes, so a
 * mistake on just one path is not reported. A statement gets a warning only if the mistake occurs
 * on every path through it.
 */
import type { Diagnostic } from "#umix";
import { nodesReachableFrom, type FlowFunction, type FlowNode, type Key } from "./flow-graph.ts";
import type { Reachability } from "./reachability.ts";
import { WARNINGS } from "./warnings.ts";

/**
 * Each variable or starting point that is checked costs one pass over its function, so at most this
 * many are checked.
 */
const MAX_PASSES = 32;

/**
 * Returns the warnings for all reachable functions. `typoWarnings` are the warnings of likely
 * typos, such as `=` for `==`, that were already found in the text. If there are any, an
 * unreachable `return` is not reported, since a typo may be its cause.
 */
export function flowWarnings(
  reach: Reachability,
  typoWarnings: readonly Diagnostic[],
): Diagnostic[] {
  return [...reach.functions].flatMap(([owner, nodes]) => [
    ...deadCode(nodes, reach, owner.mustReturnValue && typoWarnings.length === 0),
    ...readsBeforeSet(owner, nodes, reach),
    ...(owner.mustReturnValue ? missingResults(owner, nodes, reach) : []),
  ]);
}

const isReturn = ({ action }: FlowNode): boolean => action.kind === "return";
const returnsValue = ({ action }: FlowNode): boolean => action.kind === "return" && action.hasValue;
const returnsTwice = ({ action }: FlowNode): boolean =>
  action.kind === "call" && action.traits.returnsTwice === true;
/**
 * Returns whether the node is a write, other than one that only builds a debug or error message.
 */
const isWrite = ({ action }: FlowNode): boolean => action.kind === "write" && !action.forMessage;
/** Returns whether the node is a call that does more than read, print or halt. */
const isSignificantCall = ({ action }: FlowNode): boolean =>
  action.kind === "call" && !action.traits.isAllowedInDeadCode;

/**
 * Returns whether the node calls something other than the file's own functions. Such a call may be
 * SaveContext, which returns twice, even when it is made through a pointer.
 */
const mayReturnTwice = (node: FlowNode): boolean =>
  isSignificantCall(node) && node.action.kind === "call" && node.action.callee === null;

/**
 * Returns one warning for each connected region of unreachable code. A region is ignored if it has
 * only code that prints messages, debugging code that is switched off, or a plain `return -1;`.
 */
function deadCode(
  nodes: readonly FlowNode[],
  reach: Reachability,
  reportsUnreachableReturn: boolean,
): Diagnostic[] {
  // An unreachable `return` is usually harmless. It is reported only if the function has no
  // reachable `return` and makes a call that returns twice, such as SaveContext.
  const needsReturn = reportsUnreachableReturn && !nodes.some(isReturn) && nodes.some(returnsTwice);
  const isImportant = (node: FlowNode): boolean =>
    isWrite(node) || returnsTwice(node) || (needsReturn && returnsValue(node));
  const seen = new Set<FlowNode>();
  const isNew = (node: FlowNode): boolean => !reach.canRun(node) && !seen.has(node);
  const following = ({ next, skipped }: FlowNode): FlowNode[] =>
    [...next, ...skipped].filter(isNew);

  return nodes.flatMap((lastReachable) => {
    const region = nodesReachableFrom(following(lastReachable), following);
    for (const node of region) seen.add(node);
    const { action } = lastReachable;
    if (action.kind === "constant-test") {
      const call = region.find(isSignificantCall);
      return call ? WARNINGS.disabledByConstant(call.place) : [];
    }
    const cause = action.kind === "call" ? action : null;
    const importantNode = cause && isSignificantCall(lastReachable) && region.find(isImportant);
    if (importantNode)
      return WARNINGS.statementNeverReached(
        importantNode.place,
        cause.name,
        isReturn(importantNode),
      );
    const nodeWithEffect = region.find((node) => isWrite(node) || isSignificantCall(node));
    return nodeWithEffect ? WARNINGS.deadCode(nodeWithEffect.place, cause?.name) : [];
  });
}

/**
 * Warns of each read that no write of its variable can precede. If the read follows a call that
 * returns twice, such as SaveContext, then a write later in the function can precede it.
 */
function readsBeforeSet(
  { entry }: FlowFunction,
  nodes: readonly FlowNode[],
  reach: Reachability,
): Diagnostic[] {
  const variables = new Set<Key>();
  for (const { action } of nodes) if (action.kind === "read") variables.add(action.variable);

  return [...variables].slice(0, MAX_PASSES).flatMap((variable) => {
    const uses = ({ action }: FlowNode): boolean =>
      "variable" in action && action.variable === variable;
    const firstUses = nodesReachableFrom([entry], (node) =>
      uses(node) ? [] : reach.successorsOf(node),
    ).filter(uses);
    const writes = firstUses.filter(({ action }) => action.kind === "write");
    const starts = writes.length > 0 ? [...writes, ...nodes.filter(mayReturnTwice)] : [];
    const maybeSet = new Set(nodesReachableFrom(starts, (node) => reach.successorsOf(node)));
    const { action, place } = firstUses.find((node) => !maybeSet.has(node)) ?? entry;
    return action.kind === "read" ? WARNINGS.readBeforeSet(place, action.name) : [];
  });
}

/**
 * Warns where a function is sure to end without a result. It checks from each point that some run
 * must reach: the entry, each call that returns twice, and both branches of the first comparison of
 * a parameter on each path. A caller can pass any value, so both of those branches are assumed to
 * run.
 */
function missingResults(
  { name, entry }: FlowFunction,
  nodes: readonly FlowNode[],
  reach: Reachability,
): Diagnostic[] {
  const isTest = ({ action }: FlowNode): boolean => action.kind === "parameter-test";
  const firstTests = nodesReachableFrom([entry], (node) =>
    isTest(node) || returnsTwice(node) ? [] : reach.successorsOf(node),
  ).filter(isTest);
  const starts = [entry, ...nodes.filter(returnsTwice), ...firstTests.flatMap(({ next }) => next)];
  const ends = starts.slice(0, MAX_PASSES).flatMap((start) => {
    const returns = nodesReachableFrom([start], (node) => reach.successorsOf(node)).filter(
      isReturn,
    );
    return returns.some(returnsValue) ? [] : returns.slice(-1);
  });
  return [...new Set(ends)].map(({ place }) => WARNINGS.missingResult(place, name));
}
