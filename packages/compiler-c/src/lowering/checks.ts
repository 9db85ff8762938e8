/** Checks, written before the instructions that could go wrong. */
import type { Instruction } from "../ir/read.ts";
import { operandAt, typeIn } from "../ir/syntax.ts";
import { integerBits, readArray } from "../ir/types.ts";
import type { Fault } from "../module.ts";
import { RESULT_POINTER } from "./tables.ts";
import type { FunctionWriter } from "./writer.ts";

export function checkAccess(writer: FunctionWriter, { opcode, operands }: Instruction): void {
  const [pointerAt, valueAt] = opcode === "load" || opcode === "store" ? [1, 0] : [0, 1];
  const kind = opcode === "load" ? "read" : "write";
  checkPointer(writer, operandAt(operands, pointerAt).value, typeIn(operands[valueAt] ?? ""), kind);
}

/** Asks the runtime, unless the pointer is known to lead into a variable. */
export function checkPointer(
  writer: FunctionWriter,
  pointer: string,
  type: string,
  kind: "read" | "write",
): void {
  const bytes = writer.tables.types.accessBytes(type);
  const target = writer.targetOf(pointer);
  if (target && bytes <= target.bytes && (kind === "read" || !target.isConstant)) return;
  const site = writer.addSite({ kind: "access" });
  const what = `ptr ${writer.use(pointer)}, i32 ${bytes}, i32 ${Number(kind === "write")}`;
  writer.write(`call void @checkAccess(i32 ${site}, ${what})`);
}

/** `whole.member` and `whole[index]` are a getelementptr with the whole's type, a zero, and one more. */
export function checkSelection(writer: FunctionWriter, instruction: Instruction): void {
  const { operands, result } = instruction;
  if (operands.length !== 4 || operands[2] !== "i32 0") return;
  const { types } = writer.tables;
  const type = typeIn(operands[0] ?? "");
  const whole = writer.targetOf(operandAt(operands, 1).value);
  const { bytes } = types.layout(type);
  const array = readArray(type);

  let part: string | undefined;
  if (array === null) {
    part = types.members(type)[Number(operandAt(operands, 3).value)];
  } else {
    const variable = whole?.bytes === bytes ? whole.variable : null;
    const name = variable?.shape.kind === "array" ? variable.name : null;
    if (checkIndex(writer, instruction, name, array.length)) part = array.element;
  }
  if (part === undefined || result === null || whole === undefined || whole.bytes < bytes) return;
  writer.setTarget(result, { ...whole, bytes: types.layout(part).bytes, variable: null });
}

/** Gives whether the element is now sure to be inside the array. */
function checkIndex(
  writer: FunctionWriter,
  { operands, result }: Instruction,
  array: string | null,
  length: number,
): boolean {
  const { type, value } = operandAt(operands, 3);
  // Old C ends a struct with an array of one or none, and allocates more.
  if (type !== "i32" || length === 0 || (length === 1 && array === null)) return false;
  if (/^\d+$/.test(value) && Number(value) < length) return true;

  // A loop may take the address just outside an array, as long as it does not look there.
  const margin = writer.usersOf(result).some((user) => reachesInto(user, result)) ? 0 : 1;
  const index = writer.use(value);
  const shifted = writer.compute(`add i32 ${index}, ${margin}`);
  const limit = Math.min(length + 2 * margin, 2 ** 31 - 1);
  failIf(writer, `icmp uge i32 ${shifted}, ${limit}`, { kind: "bad-index", array, length }, index);
  return margin === 0;
}

function reachesInto({ opcode, operands, call }: Instruction, pointer: string | null): boolean {
  if (call) return /^@((Save|Restore)Context$|llvm\.memcpy)/.test(call.name);
  const selectsPart = opcode === "getelementptr" && operands.length > 3;
  const isAccess = opcode === "load" || opcode === "store" || selectsPart;
  return isAccess && operandAt(operands, 1).value === pointer;
}

export function checkDivision(writer: FunctionWriter, { opcode, operands }: Instruction): void {
  const [, divisor = ""] = operands;
  if (/^[1-9]\d*$/.test(divisor)) return;
  const { type, value } = operandAt(operands, 0);
  const equals = (operand: string, number: bigint): string =>
    `icmp eq ${type} ${writer.use(operand)}, ${number}`;
  failIf(writer, equals(divisor, 0n), { kind: "division-by-zero" });
  if (opcode.startsWith("u")) return;
  const isLeast = writer.compute(equals(value, -(2n ** BigInt((integerBits(type) ?? 32) - 1))));
  const isByMinusOne = writer.compute(equals(divisor, -1n));
  failIf(writer, `and i1 ${isLeast}, ${isByMinusOne}`, { kind: "division-overflow" });
}

function failIf(writer: FunctionWriter, condition: string, fault: Fault, index?: string): void {
  const site = writer.addSite(fault);
  writer.write(`br i1 ${writer.compute(condition)}, label %failed${site}, label %passed${site}`);
  writer.write(`failed${site}:`);
  if (index !== undefined) writer.write(`store i32 ${index}, ptr ${RESULT_POINTER}`);
  writer.write(`ret i32 ${site}`);
  writer.write(`passed${site}:`);
}
