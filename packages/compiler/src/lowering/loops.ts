/**
 * Lowers loops. `$.countIteration` counts each iteration as a step. Its last argument is the
 * number of characters emitted for the loop, from which the CPU watchdog computes the time allowed.
 *
 *     while (x)    case 1: $.countIteration($f, 1, 70); if (!x) goto 3;
 *       x--;       x--; goto 1;
 *                  case 3:
 */
import type * as t from "@babel/types";
import { lowerToTemporary, lowerExpression, lowerForEffect } from "./expression.ts";
import { withIteration } from "./iteration.ts";
import { withEnclosingStatement } from "./jumps.ts";
import type { Lowering } from "./lowering.ts";
import { assignPattern } from "./pattern.ts";
import { recordStatement } from "./recording.ts";
import type { Label } from "./state-machine.ts";
import { lowerStatement } from "./statement.ts";
import { copyBoxes, enterScope } from "./variables.ts";

/**
 * The code that one kind of loop emits before and after its body. Either part may leave the loop by
 * jumping to `end`.
 */
interface LoopParts {
  before?: (end: Label, next: Label) => void;
  after?: (end: Label) => void;
}

/**
 * Emits a loop. All kinds of loop use this function, which guarantees that every iteration is
 * counted as a step.
 */
function loop(
  node: t.Loop,
  labels: string[],
  lowering: Lowering,
  { before, after }: LoopParts,
): void {
  const { code } = lowering;
  const top = code.newLabel();
  const next = code.newLabel();
  const end = code.newLabel();
  code.emitLabel(top);
  const site = lowering.site(node);
  const placeholder = code.reserve();
  const charactersBefore = code.codeLength;
  if (lowering.unit.isPreemptible)
    code.suspendIf("$.meter.fuel <= $.meter.alarm && $.tryPreemptAtIteration($f)");
  before?.(end, next);
  const enclosure = { kind: "loop", labels, breakTo: end, continueTo: next } as const;
  withEnclosingStatement(enclosure, lowering, () => lowerStatement(node.body, lowering));
  code.emitLabel(next);
  after?.(end);
  code.jump(top);
  code.fill(placeholder, `$.countIteration($f, ${site}, ${code.codeLength - charactersBefore});`);
  code.emitLabel(end);
}

function exitLoopUnless(test: t.Node | null | undefined, end: Label, lowering: Lowering): void {
  if (!test) return;
  lowering.emitPosition(test);
  recordStatement(lowering);
  lowering.code.jumpIf(`!${lowerExpression(test, lowering)}`, end);
}

export function lowerWhile(node: t.WhileStatement, labels: string[], lowering: Lowering): void {
  loop(node, labels, lowering, { before: (end) => exitLoopUnless(node.test, end, lowering) });
}

export function lowerDoWhile(node: t.DoWhileStatement, labels: string[], lowering: Lowering): void {
  loop(node, labels, lowering, { after: (end) => exitLoopUnless(node.test, end, lowering) });
}

export function lowerFor(node: t.ForStatement, labels: string[], lowering: Lowering): void {
  // A loop variable that a closure captures is kept in a box, `{ value }`. `copyBoxes` gives each
  // iteration its own copy.
  const scope = lowering.scopes.scopeOf(node);
  enterScope(scope, lowering);
  if (node.init) lowerStatement(node.init, lowering);
  copyBoxes(scope, lowering);
  loop(node, labels, lowering, {
    before: (end) => exitLoopUnless(node.test, end, lowering),
    after() {
      copyBoxes(scope, lowering);
      if (!node.update) return;
      lowering.emitPosition(node.update);
      recordStatement(lowering);
      lowerForEffect(node.update, lowering);
    },
  });
}

export function lowerForIn(node: t.ForInStatement, labels: string[], lowering: Lowering): void {
  const { code } = lowering;
  const object = lowerToTemporary(node.right, lowering);
  const keys = code.storeInTemporary(`$.forInKeys(${object})`);
  const index = code.storeInTemporary("0");
  loop(node, labels, lowering, {
    before(end, next) {
      code.jumpIf(`${index} >= ${keys}.length`, end);
      const key = code.storeInTemporary(`${keys}[${index}++]`);
      code.jumpIf(`!$.hasForInKey(${object}, ${key})`, next);
      assignLoopVariable(node, key, lowering);
    },
  });
}

export function lowerForOf(node: t.ForOfStatement, labels: string[], lowering: Lowering): void {
  withIteration(
    lowerToTemporary(node.right, lowering),
    node.right,
    lowering,
    ({ advance, valueTemporary, isDoneTemporary }) => {
      loop(node, labels, lowering, {
        before(end) {
          advance();
          lowering.code.jumpIf(isDoneTemporary, end);
          assignLoopVariable(node, valueTemporary, lowering);
        },
      });
    },
  );
}

function assignLoopVariable(node: t.ForXStatement, value: string, lowering: Lowering): void {
  const { left } = node;
  recordStatement(lowering);
  enterScope(lowering.scopes.scopeOf(node), lowering);
  const target = left.type === "VariableDeclaration" ? left.declarations[0]?.id : left;
  assignPattern(target ?? left, value, lowering);
}
