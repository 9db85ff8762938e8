/**
 * Lowers classes. A class stays a JavaScript class, but its field initialisers move into two
 * generated methods, one for instance fields and one for static fields. There they can be suspended
 * like any other code.
 *
 *     class A {     class A {
 *       v = f();      constructor() { … $.call(this.#$fields, this, []) … }
 *     }               #$fields() { … CALL(f) … }
 *                   }
 */
import type * as t from "@babel/types";
import type { Procedure } from "../analysis/scope.ts";
import { staticKeyName, isTypeOnly, requireStaticKeyName } from "../syntax-tree.ts";
import { lowerStatements } from "./block.ts";
import { lowerConstructor } from "./constructor.ts";
import { lowerToTemporary, lowerExpression } from "./expression.ts";
import { assemble, lowerMethod, withFunctionName } from "./function.ts";
import { Lowering, quote, escapeName } from "./lowering.ts";
import { propertyCell, recordStatement, recordWrite } from "./recording.ts";
import { closeOver } from "./variables.ts";

type Member = t.ClassBody["body"][number];
type Field = t.ClassProperty | t.ClassPrivateProperty;

/**
 * The parent class and the computed keys are evaluated before the class, and passed to it as
 * parameters. This maps each parameter's name to the temporary that holds its value.
 */
type Inputs = Map<string, string>;

export function lowerClass(node: t.Class, outer: Lowering, name: string = ""): string {
  const { code, scopes } = outer;
  const members = node.body.body.filter((member) => !isTypeOnly(member));
  const inputs: Inputs = new Map();
  if (node.superClass) inputs.set("$parent", lowerToTemporary(node.superClass, outer));
  const keys = new Map(members.map((member) => [member, lowerKey(member, inputs, outer)]));

  const initialisers = scopes.initialisers.get(node);
  if (initialisers === undefined) throw new Error("A class has no scope");
  const fields = members.filter((member) => isField(member) && !member.static);
  const statics = members.filter(
    (item) => item.type === "StaticBlock" || (isField(item) && item.static),
  );
  const initialiser = (list: Member[], procedure: Procedure): string =>
    lowerInitialiser(node, list, keys, new Lowering(outer.unit, procedure));

  const body = [
    lowerConstructor(node, fields.length > 0, outer),
    ...[...keys].map(([member, key]) => lowerMember(member, key, outer)),
    fields.length > 0
      ? `#$fields() { ${initialiser(fields, initialisers.instance.procedure)} }`
      : "",
    statics.length > 0
      ? `static #$statics() { ${initialiser(statics, initialisers.static.procedure)} }
         static { $.staticInitialiser = this.#$statics; }`
      : "",
    outer.unit.isKernel || outer.unit.isPreemptible
      ? exposePrivateFieldsToRuntime(members, keys)
      : "",
    outer.unit.isRecorded ? exposePrivateFieldsToRecorder(members, keys) : "",
  ];
  const heritage = node.superClass ? "extends $parent" : "";
  const text = `class ${escapeName(node.id?.name ?? "")} ${heritage} { ${body.join("\n")} }`;
  const definition = node.id ? `(${text})` : withFunctionName(text, name);
  const classExpression = `((${[...inputs.keys()].join(", ")}) => ${definition})(${[...inputs.values()].join(", ")})`;
  const procedures = [
    ...Object.values(initialisers).map((scope) => scope.procedure),
    ...members.filter(isMethod).map((method) => scopes.scopeOf(method).procedure),
  ];
  const result = code.storeInTemporary(closeOver(classExpression, procedures, outer));
  if (statics.length > 0) code.call(`$.call($.staticInitialiser, ${result}, [])`);
  return result;
}

function isField(member: Member): member is Field {
  return member.type === "ClassProperty" || member.type === "ClassPrivateProperty";
}

function isMethod(member: Member): member is t.ClassMethod | t.ClassPrivateMethod {
  return member.type === "ClassMethod" || member.type === "ClassPrivateMethod";
}

/** Returns a member's key: `#name` for a private member, and otherwise an expression. */
function lowerKey(member: Member, inputs: Inputs, outer: Lowering): string {
  if (!isField(member) && !isMethod(member)) return "";
  const { key } = member;
  if (key.type === "PrivateName") return `#${escapeName(key.id.name)}`;
  if (!("computed" in member && member.computed)) return quote(requireStaticKeyName(key));
  const name = `$k${inputs.size}`;
  inputs.set(name, outer.code.storeInTemporary(`$.propertyKey(${lowerExpression(key, outer)})`));
  return name;
}

function lowerMember(member: Member, key: string, outer: Lowering): string {
  const prefix = "static" in member && member.static ? "static " : "";
  if (member.type === "ClassPrivateProperty") return `${prefix}${key};`;
  if (!isMethod(member) || member.kind === "constructor") return "";
  return prefix + lowerMethod(member, member.computed ? `[${key}]` : key, outer);
}

function lowerInitialiser(
  node: t.Class,
  members: Member[],
  keys: Map<Member, string>,
  lowering: Lowering,
): string {
  for (const member of members) {
    lowering.emitPosition(member);
    if (member.type === "StaticBlock") lowerStatements(member, member.body, lowering);
    if (!isField(member)) continue;
    recordStatement(lowering);
    const key = keys.get(member);
    if (key === undefined) throw new Error("A field's key has not been lowered");
    const isPrivate = member.type === "ClassPrivateProperty";
    const name = isPrivate ? key : staticKeyName(member.key, member.computed);
    const value = member.value ? lowerExpression(member.value, lowering, name) : "undefined";
    const definition = isPrivate ? `this.${key} = ${value}` : `$.define(this, ${key}, ${value})`;
    const cell = propertyCell("this", isPrivate ? quote(key) : key, lowering);
    lowering.code.emit(`${recordWrite(cell, definition, lowering)};`);
  }
  return assemble(node, lowering, "method", `(fields of ${node.id?.name ?? "a class"})`);
}

function privateFieldsIn(members: Member[], keys: Map<Member, string>): string[] {
  return members.flatMap((member) =>
    member.type === "ClassPrivateProperty" ? (keys.get(member) ?? []) : [],
  );
}

/**
 * Returns a static block that lets the step-through viewer show the class's private fields by name.
 */
function exposePrivateFieldsToRecorder(members: Member[], keys: Map<Member, string>): string {
  const fields = privateFieldsIn(members, keys).map(
    (name) => `...(${name} in holder ? [[${quote(name)}, holder.${name}]] : [])`,
  );
  if (fields.length === 0) return "";
  return `static { $p.tables.addPrivateFieldReader((holder) => [${fields.join(", ")}]); }`;
}

/**
 * Returns a static block that lets the runtime read the class's private fields, to measure and
 * compare state.
 */
function exposePrivateFieldsToRuntime(members: Member[], keys: Map<Member, string>): string {
  const names = privateFieldsIn(members, keys);
  if (names.length === 0) return "";
  const values = names.map((name) => `...(${name} in holder ? [holder.${name}] : [])`).join(", ");
  return `static { $.registerHiddenValues(this, (holder) => [${values}]); }`;
}
