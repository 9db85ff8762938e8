/**
 * Lowers `if` and `switch` to jumps between labels.
 *
 *     if (x) f();    if (!x) goto 1; CALL(f); goto 2;
 *     else x = 1;    case 1: x = 1;
 *                    case 2:
 */
import type * as t from "@babel/types";
import { openBlock } from "./block.ts";
import { keep, lowerExpression } from "./expression.ts";
import { withEnclosure } from "./jumps.ts";
import type { Lowering } from "./lowering.ts";
import { lowerStatement } from "./statement.ts";

export function lowerIf({ test, consequent, alternate }: t.IfStatement, lowering: Lowering): void {
  const { code } = lowering;
  const otherwise = code.newLabel();
  code.jumpIf(`!${lowerExpression(test, lowering)}`, otherwise);
  lowerStatement(consequent, lowering);
  if (!alternate) return code.mark(otherwise);

  const end = code.newLabel();
  code.jump(end);
  code.mark(otherwise);
  lowerStatement(alternate, lowering);
  code.mark(end);
}

export function lowerSwitch(node: t.SwitchStatement, lowering: Lowering): void {
  const { code } = lowering;
  const value = keep(node.discriminant, lowering);
  const cases = node.cases.map((clause) => ({ ...clause, label: code.newLabel() }));
  const end = code.newLabel();
  openBlock(
    node,
    cases.flatMap(({ consequent }) => consequent),
    lowering,
  );
  for (const { test, label } of cases) {
    if (test) code.jumpIf(`${value} === ${lowerExpression(test, lowering)}`, label);
  }
  code.jump(cases.find(({ test }) => !test)?.label ?? end);

  withEnclosure({ kind: "switch", labels: [], breakTo: end }, lowering, () => {
    for (const { consequent, label } of cases) {
      code.mark(label);
      for (const statement of consequent) lowerStatement(statement, lowering);
    }
  });
  code.mark(end);
}
