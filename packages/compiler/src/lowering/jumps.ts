/** `break`, `continue` and `return`, each of which runs the `finally` blocks that it leaves. */
import type * as t from "@babel/types";
import { keep, lowerExpression } from "./expression.ts";
import type { Lowering } from "./lowering.ts";
import type { Label } from "./state-machine.ts";
import { lowerStatement } from "./statement.ts";

export type Enclosure =
  | { kind: "loop"; labels: string[]; breakTo: Label; continueTo: Label }
  | { kind: "switch" | "labelled"; labels: string[]; breakTo: Label }
  /** The block begins at `entry`, and then goes to the label in the temporary `next`. */
  | { kind: "finally"; entry: Label; next: string };

export function within(enclosure: Enclosure, { enclosures }: Lowering, lower: () => void): void {
  enclosures.push(enclosure);
  lower();
  enclosures.pop();
}

export function lowerLabelled(node: t.LabeledStatement, outer: string[], lowering: Lowering): void {
  const { name } = node.label;
  const end = lowering.code.newLabel();
  within({ kind: "labelled", labels: [name], breakTo: end }, lowering, () =>
    lowerStatement(node.body, lowering, [...outer, name]),
  );
  lowering.code.mark(end);
}

export function lowerBreakOrContinue(
  node: t.BreakStatement | t.ContinueStatement,
  lowering: Lowering,
): void {
  const name = node.label?.name;
  const isBreak = node.type === "BreakStatement";
  for (const enclosure of lowering.enclosures.toReversed()) {
    if (enclosure.kind === "finally") runFinally(enclosure, lowering);
    else if (name === undefined ? enclosure.kind !== "labelled" : enclosure.labels.includes(name)) {
      if (isBreak) return lowering.code.jump(enclosure.breakTo);
      if (enclosure.kind === "loop") return lowering.code.jump(enclosure.continueTo);
    }
  }
  throw new Error("The parser let a jump without a target through");
}

export function lowerReturn({ argument }: t.ReturnStatement, lowering: Lowering): void {
  const finals = lowering.enclosures.filter((enclosure) => enclosure.kind === "finally");
  const lower = finals.length > 0 || lowering.isConstructor ? keep : lowerExpression;
  const value = argument ? lower(argument, lowering) : "undefined";
  for (const enclosure of finals.reverse()) runFinally(enclosure, lowering);
  if (!lowering.isConstructor) return lowering.code.emit(`return ${value};`);
  // A constructor that is resumed has no `new` round it to supply the object.
  lowering.code.emit(`return $.isObject(${value}) ? ${value} : this;`);
}

function runFinally({ entry, next }: Enclosure & { kind: "finally" }, { code }: Lowering): void {
  const back = code.newLabel();
  code.emit(`${next} = ${back};`);
  code.jump(entry);
  // Not marked: the frame has left the `try`, and must not get its handler back.
  code.emit(`case ${back}:`);
}
