/**
 * Lowers calls and property accesses. They share a file because `a.b()` passes `a` as `this`, and
 * one `?.` can skip a chain of both. In the emitted code, `$` is the runtime, `$f` is the frame,
 * and `$v` is the last call's result. `$.leaving` is true while the process is being suspended.
 *
 *     o.m(x)    $t0 = o; $t1 = $t0.m;
 *               $f.pc = 1; $v = $.call($t1, $t0, [x]); if ($.leaving) return;
 *               case 1: $t2 = $v;
 */
import type * as t from "@babel/types";
import { arithmeticNameOf } from "../analysis/call-graph.ts";
import { apiNameOf } from "../analysis/callees.ts";
import { isCall, isMember, withoutTypes } from "../syntax-tree.ts";
import { lowerLeftToRight, lowerToTemporary, lowerExpression } from "./expression.ts";
import { lowerArray } from "./literals.ts";
import { quote, escapeName, type Lowering } from "./lowering.ts";
import { readHookPrefix, propertyCell, recordCall, recordWrite } from "./recording.ts";
import type { CellArguments } from "./recording.ts";
import type { Label } from "./state-machine.ts";
import type { Lvalue } from "./variables.ts";

type Member = t.MemberExpression | t.OptionalMemberExpression;
type Call = t.CallExpression | t.OptionalCallExpression;

/** The lowered value of one link in a chain such as `a.b(c).d`. */
interface Link {
  value: string;
  /** The `this` that a call of `value` gets. */
  self: string;
  /**
   * In code that is compiled for recording, the variable or property that `value` reads. The caller
   * must emit the call that records this read (see `readHookPrefix`).
   */
  cell?: CellArguments;
}

/**
 * `skip` is the label to jump to when a `?.` finds null or undefined. `forCall` is true if the link
 * will be called, so that its `self` is needed.
 */
interface Chain {
  skip: Label | null;
  forCall: boolean;
}

const isOptional = (node: t.Node): boolean => node.type.startsWith("Optional");

export function lowerChain(node: t.Node, lowering: Lowering, forCall: boolean = false): Link {
  return withSkip(node, "undefined", lowering, (skip) =>
    lowerLink(node, { skip, forCall }, lowering),
  );
}

export function lowerDelete(node: Member, lowering: Lowering): string {
  return withSkip(node, "true", lowering, (skip) => {
    const { value, cell } = lowerMember(node, { skip, forCall: false }, lowering);
    return { value: recordWrite(cell, `(delete ${value})`, lowering), self: "undefined" };
  }).value;
}

/**
 * Lowers a property that is assigned to. Its object and key go into temporaries, so that reading
 * and writing it does not evaluate them twice.
 */
export function memberLvalue(node: t.MemberExpression, lowering: Lowering): Lvalue {
  const object = node.object.type === "Super" ? "super" : lowerToTemporary(node.object, lowering);
  const key = node.computed ? lowerToTemporary(node.property, lowering) : null;
  const lvalue = {
    guard: "",
    text: object + (key === null ? dotAccess(node.property) : `[${key}]`),
    cell: propertyCell(object, key ?? nonComputedKeyOf(node), lowering),
  };
  if (!mayBeShared(node, lowering)) return lvalue;
  const property = { object, key: key ?? nonComputedKeyOf(node) };
  return {
    ...lvalue,
    emitPreemptionPoint: (isWrite) => lowering.emitPreemptionPoint(node, property, isWrite),
  };
}

function mayBeShared({ object, property }: Member, { unit }: Lowering): boolean {
  return unit.isPreemptible && object.type !== "Super" && property.type !== "PrivateName";
}

function nonComputedKeyOf({ property }: Member): string {
  if (property.type === "PrivateName") return quote(`#${escapeName(property.id.name)}`);
  return quote((property as t.Identifier).name);
}

/** Lowers an optional chain with `lower`. If a `?.` skips the rest, its value is `ifSkipped`. */
function withSkip(
  node: t.Node,
  ifSkipped: string,
  { code }: Lowering,
  lower: (skip: Label | null) => Link,
): Link {
  if (!isOptional(node)) return lower(null);
  const result = code.newTemporary();
  const skip = code.newLabel();
  const end = code.newLabel();
  const { value, self } = lower(skip);
  code.emit(`${result} = ${value};`);
  code.jump(end);
  code.emitLabel(skip);
  code.emit(`${result} = ${ifSkipped};`);
  code.emitLabel(end);
  return { value: result, self };
}

function lowerLink(node: t.Node, chain: Chain, lowering: Lowering): Link {
  if (isMember(node)) {
    const { value, self, cell } = lowerMember(node, chain, lowering);
    return { value: cell === undefined ? value : `(${readHookPrefix(cell)}${value})`, self };
  }
  const value = isCall(node) ? lowerCall(node, chain, lowering) : lowerExpression(node, lowering);
  return { value, self: "undefined" };
}

/**
 * Lowers `head`, the expression before the `.` or `(` of `link`. It is part of the same optional
 * chain, unless it is in parentheses.
 */
function lowerHead(head: t.Node, link: Member | Call, chain: Chain, lowering: Lowering): Link {
  const node = withoutTypes(head);
  const { code } = lowering;
  const continues = isOptional(link) && head.extra?.parenthesized !== true;
  const lowered = continues
    ? lowerLink(node, chain, lowering)
    : lowerChain(node, lowering, chain.forCall);
  if (link.optional !== true || chain.skip === null) return lowered;
  const value = code.storeInTemporary(lowered.value);
  code.jumpIf(`${value} == null`, chain.skip);
  return { ...lowered, value };
}

function lowerMember(node: Member, { skip, forCall }: Chain, lowering: Lowering): Link {
  const key = (): string => (node.computed ? lowerExpression(node.property, lowering) : "");
  const access = (text: string): string => (node.computed ? `[${text}]` : dotAccess(node.property));
  if (node.object.type === "Super") return { value: `super${access(key())}`, self: "this" };

  const object = (): string => {
    const { value } = lowerHead(node.object, node, { skip, forCall: false }, lowering);
    return forCall ? lowering.code.storeInTemporary(value) : value;
  };
  const [self = "", keyText = ""] = lowerLeftToRight([object, key], lowering);
  const isShared = mayBeShared(node, lowering);
  if (forCall || !(isShared || lowering.unit.isRecorded))
    return { value: self + access(keyText), self };
  const { code } = lowering;
  const property = {
    object: code.storeInTemporary(self),
    key: node.computed ? code.storeInTemporary(keyText) : nonComputedKeyOf(node),
  };
  if (isShared) lowering.emitPreemptionPoint(node, property, false);
  return {
    value: property.object + access(property.key),
    self: property.object,
    cell: propertyCell(property.object, property.key, lowering),
  };
}

function dotAccess(property: t.Node): string {
  if (property.type === "PrivateName") return `.#${escapeName(property.id.name)}`;
  return `.${(property as t.Identifier).name}`;
}

/**
 * Lowers a call. In a kernel, the steps of a printing call are marked as debug output, which counts
 * towards the limits but not against efficiency.
 */
function lowerCall(node: Call, chain: Chain, lowering: Lowering): string {
  const { code, unit } = lowering;
  if (!unit.isKernel || !unit.messageCode.isPrinting(node))
    return lowerAnyCall(node, chain, lowering);
  const before = code.storeInTemporary("$.beginDebugOutput()");
  const result = lowerAnyCall(node, chain, lowering);
  code.emit(`$.endDebugOutput(${before});`);
  return result;
}

function lowerAnyCall(node: Call, { skip }: Chain, lowering: Lowering): string {
  const { code } = lowering;
  if (node.callee.type === "Super") return lowerSuperCall(node, lowering);

  const hasSpread = node.arguments.some(({ type }) => type === "SpreadElement");
  const result = hasSpread ? undefined : lowerKnownCall(node, lowering);
  if (result !== undefined) return result;
  const { value, self } = lowerHead(node.callee, node, { skip, forCall: true }, lowering);
  const callee = code.storeInTemporary(value);
  return recordCall(
    { callee, self, args: lowerArray(node.arguments, lowering) },
    (args) => emitCall(node, `$.call(${callee}, ${self}, ${args})`, lowering),
    lowering,
  );
}

/**
 * Emits a direct call, without `$.call`, if the callee is known at compile time. Otherwise it emits
 * nothing and returns undefined.
 */
function lowerKnownCall(node: Call, lowering: Lowering): string | undefined {
  const { code, scopes, unit } = lowering;
  const lowerArguments = (): string =>
    node.arguments.map((one) => lowerToTemporary(one, lowering)).join(", ");
  const callDirectly = (callee: string): string =>
    emitCall(node, `($.direct = true, ${callee}(${lowerArguments()}))`, lowering);

  const apiName = apiNameOf(node.callee, scopes);
  if (apiName !== undefined && !(apiName in unit.constants))
    return callDirectly(lowering.apiValue(apiName));
  if (unit.callGraph.resolveCallee(node.callee))
    return callDirectly(lowerToTemporary(node.callee, lowering));
  const arithmeticName = arithmeticNameOf(node.callee, scopes);
  // Code for recording needs its hooks around every call of a built-in, so it takes the general
  // path.
  if (arithmeticName === undefined || unit.isRecorded) return undefined;
  const args = lowerArguments();
  lowering.emitPosition(node, node.callee);
  code.emit(`$.beginArithmeticCall(${quote(arithmeticName)});`);
  return code.storeInTemporary(`${arithmeticName}(${args})`);
}

function emitCall(node: Call | t.NewExpression, call: string, lowering: Lowering): string {
  lowering.emitPosition(node, node.callee);
  lowering.code.call(call);
  return lowering.code.storeInTemporary("$v");
}

function lowerSuperCall(node: Call, lowering: Lowering): string {
  const args = lowering.code.storeInTemporary(lowerArray(node.arguments, lowering));
  lowering.emitPosition(node, node.callee);
  emitSuperCall(args, lowering);
  return "this";
}

/**
 * Emits `super(...args)`. If that call was suspended, `this` is still unbound, and a second
 * `super()` binds it. See Runtime.enterDerived.
 */
export function emitSuperCall(args: string, lowering: Lowering): void {
  const { code } = lowering;
  const isBound = code.storeInTemporary("false");
  code.call(`($.beforeSuper($parent), super(...${args}))`, `${isBound} = true; `);
  code.emit(`if (!${isBound}) { $.finishedInstance = $v; super(); }`);
  lowering.afterSuper?.(lowering);
}

export function lowerNew(node: t.NewExpression, lowering: Lowering): string {
  const callee = lowerToTemporary(node.callee, lowering);
  const args = lowerArray(node.arguments, lowering);
  return emitCall(node, `$.construct(${callee}, ${args})`, lowering);
}

export function lowerTaggedTemplate(node: t.TaggedTemplateExpression, lowering: Lowering): string {
  const { code } = lowering;
  const { value, self } = lowerChain(withoutTypes(node.tag), lowering, true);
  const tag = code.storeInTemporary(value);
  const raw = node.quasi.quasis.map((part) => part.value.raw).join("${0}");
  const values = lowerArray(node.quasi.expressions, lowering);
  lowering.emitPosition(node, node.tag);
  code.call(`$.call(${tag}, ${self}, [((strings) => strings)\`${raw}\`, ...${values}])`);
  return code.storeInTemporary("$v");
}
