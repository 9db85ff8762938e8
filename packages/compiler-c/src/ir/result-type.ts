import type { Instruction } from "./read.ts";
import { operandAt, splitTopLevel, typeIn } from "./syntax.ts";
import type { Types } from "./types.ts";

export const CASTS: ReadonlySet<string> = new Set(
  "trunc zext sext fptrunc fpext fptoui fptosi uitofp sitofp ptrtoint inttoptr bitcast".split(" "),
);

export function resultType({ opcode, operands, call }: Instruction, types: Types): string {
  const first = operands[0] ?? "";
  if (call) return call.resultType;
  if (CASTS.has(opcode)) return splitTopLevel(first, " ").at(-1) ?? "void";
  switch (opcode) {
    case "alloca":
    case "getelementptr":
      return "ptr";
    case "icmp":
    case "fcmp":
      return "i1";
    case "select":
    case "atomicrmw":
      return operandAt(operands, 1).type;
    case "cmpxchg":
      return `{ ${operandAt(operands, 1).type}, i1 }`;
    case "extractvalue":
      return types.memberTypes(typeIn(first))[Number(operands[1])] ?? "void";
    default:
      return typeIn(first);
  }
}
