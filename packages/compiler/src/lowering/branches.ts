/**
 * Lowers `if` and `switch` to jumps between labels.
 *
 *     if (x) f();    if (!x) goto 1; CALL(f); goto 2;
 *     else x = 1;    case 1: x = 1;
 *                    case 2:
 */
import type * as t from "@babel/types";
import { enterBlockAndHoist } from "./block.ts";
import { lowerToTemporary, lowerExpression } from "./expression.ts";
import { withEnclosingStatement } from "./jumps.ts";
import type { Lowering } from "./lowering.ts";
import { lowerStatement } from "./statement.ts";

export function lowerIf({ test, consequent, alternate }: t.IfStatement, lowering: Lowering): void {
  const { code } = lowering;
  const otherwise = code.newLabel();
  code.jumpIf(`!${lowerExpression(test, lowering)}`, otherwise);
  lowerStatement(consequent, lowering);
  if (!alternate) return code.emitLabel(otherwise);

  const end = code.newLabel();
  code.jump(end);
  code.emitLabel(otherwise);
  lowerStatement(alternate, lowering);
  code.emitLabel(end);
}

export function lowerSwitch(node: t.SwitchStatement, lowering: Lowering): void {
  const { code } = lowering;
  const value = lowerToTemporary(node.discriminant, lowering);
  const cases = node.cases.map((clause) => ({ ...clause, label: code.newLabel() }));
  const end = code.newLabel();
  enterBlockAndHoist(
    node,
    cases.flatMap(({ consequent }) => consequent),
    lowering,
  );
  for (const { test, label } of cases) {
    if (test) code.jumpIf(`${value} === ${lowerExpression(test, lowering)}`, label);
  }
  code.jump(cases.find(({ test }) => !test)?.label ?? end);

  withEnclosingStatement({ kind: "switch", labels: [], breakTo: end }, lowering, () => {
    for (const { consequent, label } of cases) {
      code.emitLabel(label);
      for (const statement of consequent) lowerStatement(statement, lowering);
    }
  });
  code.emitLabel(end);
}
