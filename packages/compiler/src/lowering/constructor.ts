/**
 * Lowers constructors, including TypeScript's parameter properties.
 *
 *     constructor(public v) {}    constructor($a0) { … v = $a0; this["v"] = v; return this; … }
 */
import type * as t from "@babel/types";
import { Procedure } from "../analysis/scope.ts";
import { emitSuperCall } from "./call.ts";
import { assemble, lowerBody, lowerParameters, beginFunction } from "./function.ts";
import { Lowering, quote } from "./lowering.ts";
import { propertyCell, recordWrite } from "./recording.ts";
import { expressionFor } from "./variables.ts";

/**
 * Returns the JavaScript source of the class's lowered constructor. One is generated if the source
 * has none, so that `new` always enters compiled code.
 */
export function lowerConstructor(owner: t.Class, hasFields: boolean, outer: Lowering): string {
  const node = owner.body.body.find(
    (member): member is t.ClassMethod =>
      member.type === "ClassMethod" && member.kind === "constructor",
  );
  const lowering = node
    ? beginFunction(node, outer)
    : new Lowering(outer.unit, new Procedure(null));
  const properties = node?.params.filter((param) => param.type === "TSParameterProperty") ?? [];
  const emitFieldInitialisers = (current: Lowering): void => {
    for (const property of properties) assignParameterProperty(property, current);
    if (hasFields) current.code.call("$.call(this.#$fields, this, [])");
  };
  const isDerived = Boolean(owner.superClass);
  lowering.isConstructor = true;
  lowering.afterSuper = emitFieldInitialisers;

  // Fields are initialised before default parameters are evaluated, unless some parameters are
  // properties, which the fields may read.
  if (!isDerived && properties.length === 0) emitFieldInitialisers(lowering);
  const parameters = node ? lowerParameters(node, lowering) : "...$args";
  if (!isDerived && properties.length > 0) emitFieldInitialisers(lowering);
  if (node) lowerBody(node, lowering);
  else if (isDerived) emitSuperCall("$args", lowering);

  const kind = isDerived ? "derived constructor" : "method";
  return `constructor(${parameters}) { ${assemble(node ?? owner, lowering, kind, `new ${owner.id?.name ?? "class"}`)} }`;
}

function assignParameterProperty({ parameter }: t.TSParameterProperty, lowering: Lowering): void {
  const name = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
  const binding = lowering.scopes.declarations.get(name);
  if (binding === undefined) return;
  const key = quote(binding.name);
  const assignment = `this[${key}] = ${expressionFor(binding, lowering)}`;
  lowering.code.emit(`${recordWrite(propertyCell("this", key, lowering), assignment, lowering)};`);
}
