/**
 * Lowers array, object and template literals. Their parts are first evaluated in order.
 *
 *     [x, f()]    $t0 = x; $t1 = CALL(f); … [$t0, $t1]
 */
import type * as t from "@babel/types";
import { staticKeyName, requireStaticKeyName } from "../syntax-tree.ts";
import { lowerLeftToRight, lowerExpression } from "./expression.ts";
import { lowerMethod } from "./function.ts";
import { quote, type Lowering } from "./lowering.ts";
import { closeOver } from "./variables.ts";

/** Lowers an array literal, or the arguments of a call as an array. */
export function lowerArray(elements: (t.Node | null)[], lowering: Lowering): string {
  const values = lowerLeftToRight(
    elements.map((node) => () => {
      if (node === null) return "undefined";
      if (node.type !== "SpreadElement") return lowerExpression(node, lowering);
      return `[...${lowerExpression(node.argument, lowering)}]`;
    }),
    lowering,
  );
  const items = elements.map((node, index) => {
    if (node === null) return ",";
    return `${node.type === "SpreadElement" ? "..." : ""}${values[index]},`;
  });
  return `[${items.join(" ")}]`;
}

export function lowerTemplate(
  { quasis, expressions }: t.TemplateLiteral,
  lowering: Lowering,
): string {
  const values = lowerLeftToRight(
    expressions.map((node) => () => `\`\${${lowerExpression(node, lowering)}}\``),
    lowering,
  );
  const parts = quasis.map(({ value }, index) => {
    return `${quote(value.cooked ?? "")} + ${values[index] ?? '""'}`;
  });
  return `(${parts.join(" + ")})`;
}

export function lowerObject({ properties }: t.ObjectExpression, lowering: Lowering): string {
  const operands = lowerLeftToRight(
    properties.flatMap((property) => [
      () => computedKey(property, lowering),
      () => propertyValue(property, lowering),
    ]),
    lowering,
  );
  const members = properties.map((property, index) => {
    const [key, value] = operands.slice(index * 2, index * 2 + 2);
    if (property.type === "SpreadElement") return `...${value}`;
    const name = property.computed ? `[${key}]` : quote(requireStaticKeyName(property.key));
    if (property.type === "ObjectMethod") return lowerMethod(property, name, lowering);
    // Only `__proto__: x` sets the prototype; the shorthand makes an ordinary property.
    return `${property.shorthand ? `[${name}]` : name}: ${value}`;
  });
  const methods = properties
    .filter(({ type }) => type === "ObjectMethod")
    .map((method) => lowering.scopes.scopeOf(method).procedure);
  return closeOver(`({ ${members.join(", ")} })`, methods, lowering);
}

type Property = t.ObjectExpression["properties"][number];

function computedKey(property: Property, lowering: Lowering): string {
  if (property.type === "SpreadElement" || !property.computed) return "undefined";
  return `$.propertyKey(${lowerExpression(property.key, lowering)})`;
}

function propertyValue(property: Property, lowering: Lowering): string {
  if (property.type === "ObjectMethod") return "undefined";
  if (property.type === "SpreadElement") {
    return `({ ...${lowerExpression(property.argument, lowering)} })`;
  }
  return lowerExpression(property.value, lowering, staticKeyName(property.key, property.computed));
}
