/**
 * Lowers `break`, `continue` and `return`. Each first runs the `finally` blocks that it jumps out
 * of.
 *
 *     try { break; }        $t0 = 9; goto 5; case 9: goto 3;
 *     finally { x = 0; }    case 5: x = 0; goto $t0;
 */
import type * as t from "@babel/types";
import { lowerExpression } from "./expression.ts";
import type { Lowering } from "./lowering.ts";
import type { Label } from "./state-machine.ts";
import { lowerStatement } from "./statement.ts";

/** A statement that a jump can target, or must pass through. */
export type Enclosure =
  | { kind: "loop"; labels: string[]; breakTo: Label; continueTo: Label }
  | { kind: "switch" | "labelled"; labels: string[]; breakTo: Label }
  | Finally;

interface Finally {
  kind: "finally";
  /**
   * The block begins at the label `entry`. When it ends, it jumps to the label that is in the
   * temporary `next`.
   */
  entry: Label;
  next: string;
  /** The temporary that holds the return value while the block runs. */
  result: string;
  /**
   * For each destination of a jump, the label at which that jump continues after this block. Jumps
   * to the same destination share the label.
   */
  continuations: Map<Label | "return", Label>;
}

/** Calls `lower` while `enclosing` is the innermost loop, switch, label or `finally`. */
export function withEnclosure(
  enclosure: Enclosure,
  { enclosures }: Lowering,
  lower: () => void,
): void {
  enclosures.push(enclosure);
  lower();
  enclosures.pop();
}

export function lowerLabelled(node: t.LabeledStatement, outer: string[], lowering: Lowering): void {
  const { name } = node.label;
  const end = lowering.code.newLabel();
  withEnclosure({ kind: "labelled", labels: [name], breakTo: end }, lowering, () =>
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
    const isDestination =
      name === undefined ? enclosure.kind !== "labelled" : enclosure.labels.includes(name);
    const target = isBreak ? enclosure.breakTo : enclosure.kind === "loop" && enclosure.continueTo;
    if (!isDestination || target === false) continue;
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
  // `new` returns `this` implicitly, but a resumed constructor is not called through `new`. So the
  // emitted code returns `this` explicitly.
  const kept = code.keep(value);
  code.return(`$.isObject(${kept}) ? ${kept} : this`);
}

/**
 * Emits a jump through one `finally` block. Returns true for the first jump to `destination`, and
 * the caller must then emit the code that continues it.
 */
function runFinally(block: Finally, destination: Label | "return", { code }: Lowering): boolean {
  const known = block.continuations.get(destination);
  const back = known ?? code.newLabel();
  code.emit(`${block.next} = ${back};`);
  code.jump(block.entry);
  if (known !== undefined) return false;
  block.continuations.set(destination, back);
  // `code.emitLabel` is not used, because it would give this label the exception handler of the
  // `try` that has just been left.
  code.emit(`case ${back}:`);
  return true;
}
