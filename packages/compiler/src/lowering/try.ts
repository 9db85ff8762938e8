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
import { withEnclosingStatement } from "./jumps.ts";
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
  const lowerTryAndCatch = (): void =>
    handler ? withCatch(lowering, lowerBlock, () => lowerHandler(handler, lowering)) : lowerBlock();
  if (finalizer) withFinally(lowering, lowerTryAndCatch, () => lowerStatement(finalizer, lowering));
  else lowerTryAndCatch();
}

function lowerHandler(node: t.CatchClause, lowering: Lowering): void {
  enterScope(lowering.scopes.scopeOf(node), lowering);
  if (node.param) assignPattern(node.param, "$v", lowering);
  lowerStatement(node.body, lowering);
}

function withHandler(handler: Label, { code }: Lowering, lower: () => void): void {
  const outer = code.handler;
  code.handler = handler;
  code.emitLabel(code.newLabel());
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
  code.emitLabel(handler);
  onThrow();
  code.emitLabel(end);
}

/**
 * Emits `body`, and then calls `emitFinally` to emit its `finally` block. `emitFinally` is given an
 * expression that is true while an exception is being thrown.
 */
export function withFinally(
  lowering: Lowering,
  body: () => void,
  emitFinally: (isThrowing: string) => void,
): void {
  const { code } = lowering;
  const handler = code.newLabel();
  const finallyLabel = code.newLabel();
  const rethrow = code.newLabel();
  const end = code.newLabel();
  const labelAfterFinally = code.newTemporary();
  const exception = code.newTemporary();
  const pendingReturnValue = code.newTemporary();
  withEnclosingStatement(
    {
      kind: "finally",
      entry: finallyLabel,
      next: labelAfterFinally,
      result: pendingReturnValue,
      continuations: new Map(),
    },
    lowering,
    () => withHandler(handler, lowering, body),
  );
  code.emit(`${labelAfterFinally} = ${end};`);
  code.jump(finallyLabel);

  code.emitLabel(handler);
  code.emit(`${exception} = $v; ${labelAfterFinally} = ${rethrow};`);
  code.emitLabel(finallyLabel);
  emitFinally(`${labelAfterFinally} === ${rethrow}`);
  code.emit(`$pc = ${labelAfterFinally}; continue;`);
  code.emitLabel(rethrow);
  code.emit(`throw ${exception};`);
  code.emitLabel(end);
}
