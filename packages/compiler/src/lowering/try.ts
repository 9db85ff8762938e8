/**
 * Lowers `try` and `throw`. The runtime catches every exception, and resumes the frame at the
 * handler of its current label. In this example, the handler of label 3 is label 1.
 *
 *     try { f(); }        case 3: CALL(f); goto 2;
 *     catch { x = 0; }    case 1: x = 0;
 *                         case 2:
 */
import type * as t from "@babel/types";
import { lowerExpression } from "./expression.ts";
import { withEnclosure } from "./jumps.ts";
import type { Lowering } from "./lowering.ts";
import { assignPattern } from "./pattern.ts";
import type { Label } from "./state-machine.ts";
import { lowerStatement } from "./statement.ts";
import { enterScope } from "./variables.ts";

export function lowerThrow(node: t.ThrowStatement, lowering: Lowering): void {
  const value = lowerExpression(node.argument, lowering);
  lowering.emitPosition(node);
  lowering.code.emit(`throw $.recordThrowSite(${value});`);
}

export function lowerTry({ block, handler, finalizer }: t.TryStatement, lowering: Lowering): void {
  const lowerBlock = (): void => lowerStatement(block, lowering);
  const lowerCaught = (): void =>
    handler ? withCatch(lowering, lowerBlock, () => lowerHandler(handler, lowering)) : lowerBlock();
  if (finalizer) withFinally(lowering, lowerCaught, () => lowerStatement(finalizer, lowering));
  else lowerCaught();
}

function lowerHandler(node: t.CatchClause, lowering: Lowering): void {
  enterScope(lowering.scopes.scopeOf(node), lowering);
  if (node.param) assignPattern(node.param, "$v", lowering);
  lowerStatement(node.body, lowering);
}

function withHandler(handler: Label, { code }: Lowering, lower: () => void): void {
  const outer = code.handler;
  code.handler = handler;
  code.mark(code.newLabel());
  lower();
  code.handler = outer;
}

/**
 * Emits `body` with an exception handler. When the code of `onThrow` starts, the exception is in
 * `$v`.
 */
export function withCatch(lowering: Lowering, body: () => void, onThrow: () => void): void {
  const { code } = lowering;
  const handler = code.newLabel();
  const end = code.newLabel();
  withHandler(handler, lowering, body);
  code.jump(end);
  code.mark(handler);
  onThrow();
  code.mark(end);
}

/**
 * Emits `body`, and then calls `emitFinally` to emit its `finally` block. `emitFinally` is given an
 * expression that is true while an exception is being thrown.
 */
export function withFinally(
  lowering: Lowering,
  body: () => void,
  always: (isThrowing: string) => void,
): void {
  const { code } = lowering;
  const handler = code.newLabel();
  const entry = code.newLabel();
  const rethrow = code.newLabel();
  const end = code.newLabel();
  const next = code.newTemporary();
  const exception = code.newTemporary();
  const result = code.newTemporary();
  withEnclosure({ kind: "finally", entry, next, result, continuations: new Map() }, lowering, () =>
    withHandler(handler, lowering, body),
  );
  code.emit(`${next} = ${end};`);
  code.jump(entry);

  code.mark(handler);
  code.emit(`${exception} = $v; ${next} = ${rethrow};`);
  code.mark(entry);
  always(`${next} === ${rethrow}`);
  code.emit(`$pc = ${next}; continue;`);
  code.mark(rethrow);
  code.emit(`throw ${exception};`);
  code.mark(end);
}
