/**
 * Writes run-time checks before the instructions that could fault, such as a division or a memory
 * access. A failed check reports its site, which is a numbered place in the code, to the runtime.
 *
 *     9 / a    %r9 = icmp eq i32 %a, 0
 *              br i1 %r9, label %failed1, label %passed1
 *              failed1: ret i32 1    ; site 1 is the fault
 *              passed1: … sdiv i32 9, %a
 */
import type { FileRole } from "#umix";
import type { Instruction } from "../ir/read.ts";
import { operandAt, typeIn, unquote } from "../ir/syntax.ts";
import { integerBits, parseArrayType } from "../ir/types.ts";
import { ACCESS_ADDRESS, REGION_ADDRESS, type Fault } from "../module.ts";
import { writeHook } from "./recording.ts";
import { RESULT_POINTER, pointerTo } from "./tables.ts";
import type { FunctionWriter } from "./writer.ts";

/**
 * Lowers a load, a store or an atomic operation. It adds a pointer check, and the calls (hooks)
 * that report the access when the run is recorded.
 */
export function lowerAccess(
  writer: FunctionWriter,
  { opcode, operands, result }: Instruction,
): void {
  const [pointerAt, valueAt] = opcode === "load" || opcode === "store" ? [1, 0] : [0, 1];
  const kind = opcode === "load" ? "read" : "write";
  const pointer = operandAt(operands, pointerAt).value;
  const { side, kind: assignmentKind } = writer.tables.role;
  const type = typeIn(operands[valueAt] ?? "");
  const bytes = writer.tables.types.accessBytes(type);
  if (side === "program" && assignmentKind.preempts && !writer.isPrivate(pointer))
    writePreemptionPoint(writer, pointer, { isWrite: kind === "write", bytes });
  const checkedPointer = checkPointer(writer, pointer, type, kind);
  const loweredOperands = operands.map((operand, at) =>
    at === pointerAt ? operand.replace(pointer, () => checkedPointer) : writer.use(operand),
  );
  const line = `${opcode} ${loweredOperands.join(", ")}`;
  writeHook(writer, kind === "read" ? "read" : "willWrite", checkedPointer, bytes);
  if (result === null) writer.write(line);
  else writer.define(result, writer.compute(line));
  if (kind === "write") writeHook(writer, "wrote");
}

/**
 * Writes `if (pointer - region < regionBytes) suspend();`, so that a process can be preempted
 * before it accesses shared memory.
 */
function writePreemptionPoint(
  writer: FunctionWriter,
  pointer: string,
  access: { isWrite: boolean; bytes: number },
): void {
  const name = `site${writer.tables.sites.length}`;
  const address = writer.compute(`ptrtoint ptr ${writer.use(pointer)} to i32`);
  const [start, bytes] = [0, 4].map((offset) =>
    writer.compute(`load i32, ptr ${pointerTo(REGION_ADDRESS + offset)}`),
  );
  const isShared = writer.compute(
    `icmp ult i32 ${writer.compute(`sub i32 ${address}, ${start}`)}, ${bytes}`,
  );
  writer.write(`br i1 ${isShared}, label %${name}.shared, label %${name}.access`);
  writer.write(`${name}.shared:`);
  writer.write(`store i32 ${address}, ptr ${pointerTo(ACCESS_ADDRESS)}`);
  writer.suspend({ kind: "shared", ...access });
  writer.write(`br label %${name}.access`);
  writer.startBlock(`${name}.access`);
}

/**
 * Writes the check of an access through `pointer`, and returns the pointer to use. No check is
 * needed if the pointer is known to lie inside a variable.
 */
export function checkPointer(
  writer: FunctionWriter,
  pointer: string,
  type: string,
  kind: "read" | "write",
): string {
  const bytes = writer.tables.types.accessBytes(type);
  const target = writer.targetOf(pointer);
  if (target && bytes <= target.bytes && (kind === "read" || !target.isConstant))
    return writer.use(pointer);
  const site = writer.addSite({ kind: "access" });
  const accessArguments = `ptr ${writer.use(pointer)}, i32 ${bytes}, i32 ${Number(kind === "write")}`;
  return writer.compute(`call ptr @access(i32 ${site}, ${accessArguments})`);
}

/**
 * Lowers a getelementptr. For `aggregate.member` and `aggregate[index]`, its operands are the type
 * of `aggregate`, its address, a zero, and the member or index. An array's index is checked.
 */
export function lowerGetElementPtr(writer: FunctionWriter, instruction: Instruction): void {
  const { operands, result } = instruction;
  let pointer = writer.compute(`getelementptr ${writer.use(operands.join(", "))}`);
  if (operands.length !== 4 || operands[2] !== "i32 0") return writer.define(result, pointer);
  const { types } = writer.tables;
  const type = typeIn(operands[0] ?? "");
  const aggregate = writer.targetOf(operandAt(operands, 1).value);
  const { bytes } = types.layout(type);
  const array = parseArrayType(type);
  let memberType: string | undefined;
  if (array === null) {
    memberType = types.memberTypes(type)[Number(operandAt(operands, 3).value)];
  } else {
    const variable = aggregate?.bytes === bytes ? aggregate.variable : null;
    const name = variable?.shape.kind === "array" ? variable.name : null;
    const checked = checkIndex(writer, instruction, pointer, { ...array, name });
    pointer = checked.pointer;
    if (checked.isInside) memberType = array.element;
  }
  writer.define(result, pointer);
  if (
    memberType === undefined ||
    result === null ||
    aggregate === undefined ||
    aggregate.bytes < bytes
  )
    return;
  writer.setTarget(result, { ...aggregate, bytes: types.layout(memberType).bytes, variable: null });
}

/**
 * Writes the bounds check of an array index. Returns the pointer to use, and whether that is now
 * sure to point at an element of the array.
 */
function checkIndex(
  writer: FunctionWriter,
  { operands, result }: Instruction,
  pointer: string,
  { name, length, element }: { name: string | null; length: number; element: string },
): { pointer: string; isInside: boolean } {
  const { tables } = writer;
  const { type, value } = operandAt(operands, 3);
  const users = writer.usersOf(result);
  // Old C code ends a struct with an array of length 0 or 1, and allocates more elements for it.
  // Such an array is not checked.
  const isOpenEnded = length === 0 || (length === 1 && name === null);
  const isOnlyCastToInteger =
    tables.toleratesOutOfBoundsIndexes && users.every(({ opcode }) => opcode === "ptrtoint");
  if (type !== "i32" || isOpenEnded || isOnlyCastToInteger) return { pointer, isInside: false };
  if (/^\d+$/.test(value) && Number(value) < length) return { pointer, isInside: true };
  // Code may compute the address one element outside an array, as loops do, provided that it does
  // not access that element.
  const margin = users.some((user) => dereferences(user, result, tables.role)) ? 0 : 1;
  const index = writer.use(value);
  const shifted = writer.compute(`add i32 ${index}, ${margin}`);
  const isOutside = `icmp uge i32 ${shifted}, ${Math.min(length + 2 * margin, 2 ** 31 - 1)}`;
  const fault: Fault = { kind: "bad-index", array: name, length };
  if (!tables.toleratesOutOfBoundsIndexes) {
    failIf(writer, isOutside, fault, index);
    return { pointer, isInside: margin === 0 };
  }

  // This kind of assignment lets the run continue after a stray (out-of-bounds) index. The
  // runtime's `strayIndex` redirects the access to a scratch buffer.
  const { bytes } = tables.types.layout(element);
  tables.scratchBytes = Math.max(tables.scratchBytes, bytes);
  const site = writer.addSite(fault);
  writer.write(`br label %check${site}\ncheck${site}:`);
  writer.write(
    `br i1 ${writer.compute(isOutside)}, label %stray${site}, label %passed${site}\nstray${site}:`,
  );
  const diverted = writer.compute(`call ptr @strayIndex(i32 ${site}, i32 ${index}, i32 ${bytes})`);
  writer.write(`br label %passed${site}\npassed${site}:`);
  const chosen = writer.compute(
    `phi ptr [ ${pointer}, %check${site} ], [ ${diverted}, %stray${site} ]`,
  );
  return { pointer: chosen, isInside: margin === 0 };
}

/** Returns whether the instruction may access what `pointer` points at, or selects a part of it. */
function dereferences(
  { opcode, operands, call }: Instruction,
  pointer: string | null,
  role: FileRole,
): boolean {
  if (call)
    return (
      call.name.startsWith("@llvm.memcpy") ||
      role.traitsOf(unquote(call.name)).dereferencesPointers === true
    );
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
  const isMinimum = writer.compute(equals(value, -(2n ** BigInt((integerBits(type) ?? 32) - 1))));
  const isByMinusOne = writer.compute(equals(divisor, -1n));
  failIf(writer, `and i1 ${isMinimum}, ${isByMinusOne}`, { kind: "division-overflow" });
}

function failIf(writer: FunctionWriter, condition: string, fault: Fault, index?: string): void {
  const site = writer.addSite(fault);
  writer.write(`br i1 ${writer.compute(condition)}, label %failed${site}, label %passed${site}`);
  writer.write(`failed${site}:`);
  if (index !== undefined) writer.write(`store i32 ${index}, ptr ${RESULT_POINTER}`);
  writer.write(`ret i32 ${site}`);
  writer.write(`passed${site}:`);
}
