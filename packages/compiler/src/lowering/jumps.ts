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
export type EnclosingStatement =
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
export function withEnclosingStatement(
  enclosing: EnclosingStatement,
  { enclosingStatements }: Lowering,
  lower: () => void,
): void {
  enclosingStatements.push(enclosing);
  lower();
  enclosingStatements.pop();
}

export function lowerLabelled(
  node: t.LabeledStatement,
  outerLabels: string[],
  lowering: Lowering,
): void {
  const { name } = node.label;
  const end = lowering.code.newLabel();
  withEnclosingStatement({ kind: "labelled", labels: [name], breakTo: end }, lowering, () =>
    lowerStatement(node.body, lowering, [...outerLabels, name]),
  );
  lowering.code.emitLabel(end);
}

export function lowerBreakOrContinue(
  node: t.BreakStatement | t.ContinueStatement,
  lowering: Lowering,
): void {
  const name = node.label?.name;
  const isBreak = node.type === "BreakStatement";
  const finallyBlocks: Finally[] = [];
  for (const enclosing of lowering.enclosingStatements.toReversed()) {
    if (enclosing.kind === "finally") {
      finallyBlocks.push(enclosing);
      continue;
    }
    const isDestination =
      name === undefined ? enclosing.kind !== "labelled" : enclosing.labels.includes(name);
    const target = isBreak ? enclosing.breakTo : enclosing.kind === "loop" && enclosing.continueTo;
    if (!isDestination || target === false) continue;
    if (finallyBlocks.every((block) => emitJumpThroughFinally(block, target, lowering)))
      lowering.code.jump(target);
    return;
  }
  throw new Error("The parser let a jump without a target through");
}

export function lowerReturn({ argument }: t.ReturnStatement, lowering: Lowering): void {
  const { code, enclosingStatements, isConstructor } = lowering;
  let value = argument ? lowerExpression(argument, lowering) : "undefined";
  for (const enclosing of enclosingStatements.toReversed()) {
    if (enclosing.kind !== "finally") continue;
    code.emit(`${enclosing.result} = ${value};`);
    value = enclosing.result;
    if (!emitJumpThroughFinally(enclosing, "return", lowering)) return;
  }
  if (!isConstructor) return code.return(value);
  // `new` returns `this` implicitly, but a resumed constructor is not called through `new`. So the
  // emitted code returns `this` explicitly.
  const kept = code.storeInTemporary(value);
  code.return(`$.isObject(${kept}) ? ${kept} : this`);
}

/**
 * Emits a jump through one `finally` block. Returns true for the first jump to `destination`, and
 * the caller must then emit the code that continues it.
 */
function emitJumpThroughFinally(
  block: Finally,
  destination: Label | "return",
  { code }: Lowering,
): boolean {
  const existingLabel = block.continuations.get(destination);
  const continuation = existingLabel ?? code.newLabel();
  code.emit(`${block.next} = ${continuation};`);
  code.jump(block.entry);
  if (existingLabel !== undefined) return false;
  block.continuations.set(destination, continuation);
  // `code.emitLabel` is not used, because it would give this label the exception handler of the
  // `try` that has just been left.
  code.emit(`case ${continuation}:`);
  return true;
}
