/**
 * `break`, `continue` and `return`, each of which runs the `finally` blocks that it leaves.
 *
 *     try { break; }        $t0 = 9; goto 5; case 9: goto 3;
 *     finally { x = 0; }    case 5: x = 0; goto $t0;
 */
import type * as t from "@babel/types";
import { lowerExpression } from "./expression.ts";
import type { Lowering } from "./lowering.ts";
import type { Label } from "./state-machine.ts";
import { lowerStatement } from "./statement.ts";

export type Enclosure =
  | { kind: "loop"; labels: string[]; breakTo: Label; continueTo: Label }
  | { kind: "switch" | "labelled"; labels: string[]; breakTo: Label }
  | Finally;

interface Finally {
  kind: "finally";
  /** The block begins at `entry`, and then goes to the label in the temporary `next`. */
  entry: Label;
  next: string;
  /** The temporary that holds a value being returned meanwhile. */
  result: string;
  /** For each destination, the label from which the way there goes on. Jumps share these. */
  ways: Map<Label | "return", Label>;
}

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
  const finals: Finally[] = [];
  for (const enclosure of lowering.enclosures.toReversed()) {
    if (enclosure.kind === "finally") {
      finals.push(enclosure);
      continue;
    }
    const isMeant =
      name === undefined ? enclosure.kind !== "labelled" : enclosure.labels.includes(name);
    const target = isBreak ? enclosure.breakTo : enclosure.kind === "loop" && enclosure.continueTo;
    if (!isMeant || target === false) continue;
    if (finals.every((block) => runFinally(block, target, lowering))) lowering.code.jump(target);
    return;
  }
  throw new Error("The parser let a jump without a target through");
}

export function lowerReturn({ argument }: t.ReturnStatement, lowering: Lowering): void {
  const { code, enclosures, isConstructor } = lowering;
  let value = argument ? lowerExpression(argument, lowering) : "undefined";
  for (const enclosure of enclosures.toReversed()) {
    if (enclosure.kind !== "finally") continue;
    code.emit(`${enclosure.result} = ${value};`);
    value = enclosure.result;
    if (!runFinally(enclosure, "return", lowering)) return;
  }
  if (!isConstructor) return code.return(value);
  // A constructor that is resumed has no `new` round it to supply the object.
  const kept = code.keep(value);
  code.return(`$.isObject(${kept}) ? ${kept} : this`);
}

/** True if this is the first jump to `destination`, whose caller must emit the rest of the way. */
function runFinally(block: Finally, destination: Label | "return", { code }: Lowering): boolean {
  const known = block.ways.get(destination);
  const back = known ?? code.newLabel();
  code.emit(`${block.next} = ${back};`);
  code.jump(block.entry);
  if (known !== undefined) return false;
  block.ways.set(destination, back);
  // Not marked: the frame has left the `try`, and must not get its handler back.
  code.emit(`case ${back}:`);
  return true;
}
