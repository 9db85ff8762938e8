/**
 * Lowers expressions. An expression without calls is left as it is. Before a call, the values
 * computed so far are saved in temporaries, because the function may be suspended and resumed
 * there.
 *
 *     x + f()    $t0 = x; $t1 = CALL(f); … $t0 + $t1
 */
import type * as t from "@babel/types";
import { unsupportedSyntaxError } from "../compile-error.ts";
import { withoutTypes } from "../syntax-tree.ts";
import { lowerAssignment, lowerUpdate } from "./assignment.ts";
import { lowerChain, lowerNew, lowerTaggedTemplate } from "./call.ts";
import { lowerClass } from "./class.ts";
import { lowerFunctionValue } from "./function.ts";
import { lowerArray, lowerObject, lowerTemplate } from "./literals.ts";
import { quote, type Lowering } from "./lowering.ts";
import { lowerBinary, lowerConditional, lowerLogical } from "./operators.ts";
import { lowerSequence, lowerUnary } from "./operators.ts";
import { lowerIdentifier } from "./variables.ts";

/**
 * Emits the calls in an expression, and returns JavaScript for the remainder, which makes no calls.
 * The caller must use that text exactly once, before it emits anything else. `name` is the name
 * that an anonymous function or class gets from where it is assigned.
 */
export function lowerExpression(expression: t.Node, lowering: Lowering, name?: string): string {
  const node = withoutTypes(expression);
  switch (node.type) {
    case "Identifier":
      return lowerIdentifier(node, lowering);
    case "NumericLiteral":
    case "BooleanLiteral":
      return `(${node.value})`;
    case "BigIntLiteral":
      return `(${node.value}n)`;
    case "StringLiteral":
      return quote(node.value);
    case "NullLiteral":
      return "null";
    case "RegExpLiteral":
      return `(/${node.pattern}/${node.flags})`;
    case "ThisExpression":
      return "this";
    case "MetaProperty":
      return "(new.target)";
    case "TemplateLiteral":
      return lowerTemplate(node, lowering);
    case "TaggedTemplateExpression":
      return lowerTaggedTemplate(node, lowering);
    case "ArrayExpression":
      return lowerArray(node.elements, lowering);
    case "ObjectExpression":
      return lowerObject(node, lowering);
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return lowerFunctionValue(node, lowering, name);
    case "ClassExpression":
      return lowerClass(node, lowering, name);
    case "UnaryExpression":
      return lowerUnary(node, lowering);
    case "BinaryExpression":
      return lowerBinary(node, lowering);
    case "LogicalExpression":
      return lowerLogical(node, lowering);
    case "ConditionalExpression":
      return lowerConditional(node, lowering);
    case "SequenceExpression":
      return lowerSequence(node, lowering);
    case "AssignmentExpression":
      return lowerAssignment(node, lowering);
    case "UpdateExpression":
      return lowerUpdate(node, lowering);
    case "MemberExpression":
    case "OptionalMemberExpression":
    case "CallExpression":
    case "OptionalCallExpression":
      return lowerChain(node, lowering).value;
    case "NewExpression":
      return lowerNew(node, lowering);
    default:
      throw unsupportedSyntaxError(node, "This kind of expression");
  }
}

/**
 * Lowers operands from left to right. If a later operand emits code, the earlier ones are first
 * saved in temporaries, since that code could change them.
 */
export function lowerLeftToRight(operands: (() => string)[], { code }: Lowering): string[] {
  const lowered = operands.map((lower) => ({ text: lower(), slot: code.reserve() }));
  return lowered.map(({ text, slot }) => {
    if (!code.hasEmittedSince(slot) || /^\$t\d+$/.test(text)) return text;
    const temporary = code.newTemporary();
    code.fill(slot, `${temporary} = ${text};`);
    return temporary;
  });
}

export function lowerOperands(nodes: t.Node[], lowering: Lowering): string[] {
  return lowerLeftToRight(
    nodes.map((node) => () => lowerExpression(node, lowering)),
    lowering,
  );
}

/** Emits code that evaluates an expression now, and returns the temporary that holds its value. */
export function lowerToTemporary(node: t.Node, lowering: Lowering, name?: string): string {
  const text = lowerExpression(node, lowering, name);
  return /^\$t\d+$/.test(text) ? text : lowering.code.storeInTemporary(text);
}

export function lowerForEffect(node: t.Node, lowering: Lowering): void {
  lowering.code.emit(`(${lowerExpression(node, lowering)});`);
}
