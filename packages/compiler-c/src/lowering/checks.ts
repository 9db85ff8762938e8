/** Calls of the runtime's checks, written before the instructions that could go wrong. */
import type { Instruction } from "../ir/read.ts";
import { operandAt, typeIn } from "../ir/syntax.ts";
import { integerBits, readArray } from "../ir/types.ts";
import type { FunctionWriter } from "./writer.ts";

export function checkAccess(writer: FunctionWriter, { opcode, operands }: Instruction): void {
  const [pointerAt, valueAt] = opcode === "load" || opcode === "store" ? [1, 0] : [0, 1];
  const { value } = operandAt(operands, pointerAt);
  checkPointer(
    writer,
    value,
    typeIn(operands[valueAt] ?? ""),
    opcode === "load" ? "read" : "write",
  );
}

export function checkPointer(
  writer: FunctionWriter,
  pointer: string,
  type: string,
  kind: "read" | "write",
): void {
  const bytes = writer.tables.types.accessBytes(type);
  const object = writer.objectAt(pointer);
  if (object && bytes <= object.bytes && (kind === "read" || !object.isConstant)) return;
  const site = writer.addSite({ kind });
  writer.write(`call void @checkAccess(i32 ${site}, ptr ${writer.use(pointer)}, i32 ${bytes})`);
}

/** `array[index]` is a getelementptr with the array's type, a zero, and the index. */
export function checkIndex(writer: FunctionWriter, { operands, result }: Instruction): void {
  const length = readArray(typeIn(operands[0] ?? ""))?.length;
  if (length === undefined || operands.length !== 4 || operands[2] !== "i32 0") return;
  const array = writer.objectAt(operandAt(operands, 1).value)?.variable?.name ?? null;
  // Old C ends a struct with an array of one or none, and allocates more.
  if (length === 0 || (length === 1 && array === null)) return;
  const { type, value } = operandAt(operands, 3);
  if (type !== "i32" || (/^\d+$/.test(value) && Number(value) < length)) return;

  const addressOnly = !writer.usersOf(result).some((user) => reachesInto(user, result));
  const site = writer.addSite({ kind: "index", array, length, addressOnly });
  writer.write(`call void @checkIndex(i32 ${site}, i32 ${writer.use(value)})`);
}

function reachesInto({ opcode, operands, call }: Instruction, pointer: string | null): boolean {
  if (call) return /^@((Save|Restore)Context$|llvm\.memcpy)/.test(call.name);
  const selectsMember = opcode === "getelementptr" && operands.length > 3;
  const isAccess = opcode === "load" || opcode === "store" || selectsMember;
  return isAccess && operandAt(operands, 1).value === pointer;
}

export function checkDivision(writer: FunctionWriter, { opcode, operands }: Instruction): void {
  const [, divisorText = ""] = operands;
  if (/^[1-9]\d*$/.test(divisorText)) return;
  const { type, value } = operandAt(operands, 0);
  const equals = (operand: string, number: bigint): string => {
    const test = writer.compute(`icmp eq ${type} ${writer.use(operand)}, ${number}`);
    return writer.compute(`zext i1 ${test} to i32`);
  };
  const least = -(2n ** BigInt((integerBits(type) ?? 32) - 1));
  const overflows = opcode.startsWith("s")
    ? writer.compute(`and i32 ${equals(value, least)}, ${equals(divisorText, -1n)}`)
    : "0";
  const site = writer.addSite({ kind: "divide" });
  const isByZero = equals(divisorText, 0n);
  writer.write(`call void @checkDivision(i32 ${site}, i32 ${isByZero}, i32 ${overflows})`);
}
