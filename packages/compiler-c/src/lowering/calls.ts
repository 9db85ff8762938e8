/**
 * Lowers calls. A site is a numbered place in the code (see ../module.ts). Arguments are passed in
 * memory, as on the machines that old C was written for, so a call may pass more or fewer arguments
 * than the function has parameters.
 *
 *     n = f(n);    store i32 %n, ptr %frame    ; the argument
 *                  ret i32 6                   ; site 6 asks the runtime to call f
 *                  after6: %r4 = load i32, ptr RESULT_ADDRESS
 */
import type { Instruction, Signature } from "../ir/read.ts";
import { operandAt, typeIn, unquote, type IrOperand } from "../ir/syntax.ts";
import { integerBits } from "../ir/types.ts";
import { COUNTERS_ADDRESS, type Callee } from "../module.ts";
import { unsupportedFeatureError } from "../rejection.ts";
import { checkPointer } from "./checks.ts";
import { isFixedLocal, placeArguments } from "./frame.ts";
import { CALL_COMPLETE, directCallName, nameOfRegisterShortcut } from "./shortcuts.ts";
import { RESULT_POINTER, pointerTo } from "./tables.ts";
import type { FunctionWriter } from "./writer.ts";

/**
 * The LLVM intrinsics that the runtime implements. Each maps the word after `llvm.` to the
 * runtime's function that is called instead.
 */
const INTRINSIC_ROUTINES = new Map<string, Callee>([
  ["memcpy", "memmove"],
  ["memmove", "memmove"],
  ["memset", "memset"],
  ["stacksave", "stack.save"],
  ["stackrestore", "stack.restore"],
  ["trap", "abort"],
]);
const ARITHMETIC_INTRINSIC =
  /^(ptrmask|fabs|sqrt|abs|ctpop|ctlz|cttz|bswap|fsh[lr]|is|[su](add|sub|mul))$/;
const IGNORED_INTRINSIC = /^(va_end|prefetch|assume)$/;

const plainOperand = (type: string, value: string): IrOperand => ({
  type,
  value,
  byValueType: null,
  isSigned: false,
});

/** Returns the operand `type value`, after extending it to an i32 if it is narrower. */
export function widen(
  writer: FunctionWriter,
  type: string,
  value: string,
  signed: boolean,
): string {
  if ((integerBits(type) ?? 32) >= 32) return `${type} ${value}`;
  return `i32 ${writer.compute(`${signed ? "sext" : "zext"} ${type} ${value} to i32`)}`;
}

/** Writes the code at the top of a function that loads its parameters from the caller's frame. */
export function receiveArguments(writer: FunctionWriter): void {
  const { placed } = placeArguments(writer.definition.operands, writer.tables.types);
  for (const [{ type, value, byValueType }, offset] of placed) {
    const received = writer.compute(`load ${type}, ptr ${writer.offsetFrom("%arguments", offset)}`);
    if (byValueType === null) {
      writer.define(value, received);
    } else {
      writer.define("%original-struct", received);
      copy(writer, value, "%original-struct", writer.tables.types.layout(byValueType).bytes);
    }
  }
}

export function lowerCall(writer: FunctionWriter, call: Signature, result: string | null): void {
  const intrinsic = /^@llvm\.(\w+)/.exec(call.name)?.[1];
  if (intrinsic !== undefined) return lowerIntrinsic(writer, intrinsic, call, result);
  const callee = writer.tables.callee(call.name);
  if (callee === null) {
    // This is an indirect call. The function pointer is passed to the runtime at RESULT_ADDRESS.
    writer.write(`store ptr ${writer.use(call.name)}, ptr ${RESULT_POINTER}`);
  }
  writeCall(writer, callee, call.operands);
  loadResult(writer, call.resultType, result);
}

export function lowerAlloca(writer: FunctionWriter, alloca: Instruction): void {
  if (isFixedLocal(alloca)) return;
  const { bytes } = writer.tables.types.layout(typeIn(alloca.operands[0] ?? ""));
  const sizes = [operandAt(alloca.operands, 1), plainOperand("i32", String(bytes))];
  writeCall(writer, "stack.allocate", sizes);
  loadResult(writer, "ptr", alloca.result);
}

function lowerIntrinsic(
  writer: FunctionWriter,
  intrinsic: string,
  { name, resultType, operands }: Signature,
  result: string | null,
): void {
  const [first = "", second = ""] = operands.map(({ value }) => value);
  const routine = INTRINSIC_ROUTINES.get(intrinsic);
  if (routine !== undefined) {
    writeCall(writer, routine, operands);
    loadResult(writer, resultType, result);
  } else if (ARITHMETIC_INTRINSIC.test(intrinsic)) {
    const list = operands.map(({ type, value }) => `${type} ${writer.use(value)}`).join(", ");
    writer.define(result, writer.compute(`call ${resultType} ${name}(${list})`));
  } else if (intrinsic === "va_start") {
    const { bytes } = placeArguments(writer.definition.operands, writer.tables.types);
    const list = checkPointer(writer, first, "ptr", "write");
    writer.write(`store ptr ${writer.offsetFrom("%arguments", bytes)}, ptr ${list}`);
  } else if (intrinsic === "va_copy") {
    copy(writer, first, second, writer.tables.types.layout("ptr").bytes);
  } else if (!IGNORED_INTRINSIC.test(intrinsic)) {
    throw unsupportedFeatureError(
      `this built-in of the compiler (${unquote(name)})`,
      writer.position,
    );
  }
}

function copy(writer: FunctionWriter, to: string, from: string, bytes: number): void {
  writeCall(writer, "memmove", [
    plainOperand("ptr", to),
    plainOperand("ptr", from),
    plainOperand("i32", `${bytes}`),
  ]);
}

function writeCall(writer: FunctionWriter, callee: Callee | null, operands: IrOperand[]): void {
  const { placed, bytes } = placeArguments(operands, writer.tables.types);
  for (const [{ type, value, isSigned }, offset] of placed) {
    const argument = widen(writer, type, writer.use(value), isSigned);
    writer.write(`store ${argument}, ptr ${writer.offsetFrom("%frame", offset)}`);
  }
  const shortcut = callee === null ? null : shortcutTo(writer, callee, bytes);
  const counter = shortcut === null ? null : writer.tables.newCounter("call");
  const action = { kind: "call", callee, argumentBytes: bytes, counter } as const;
  if (callee === null || counter === null) return writer.suspend(action);
  writer.tables.calleesWithShortcuts.add(callee);
  writer.suspend(action, (site) => {
    const counterAt = pointerTo(COUNTERS_ADDRESS + 4 * counter);
    const next = writer.compute(
      `call i32 ${shortcut}(ptr %frame, ptr %frame.end, i32 ${site}, ptr ${counterAt})`,
    );
    const isComplete = writer.compute(`icmp eq i32 ${next}, ${CALL_COMPLETE}`);
    writer.write(`br i1 ${isComplete}, label %after${site}, label %leave${site}`);
    writer.write(`leave${site}:`);
    return next;
  });
}

/**
 * Returns the name of this call's shortcut, if it has one. A shortcut is a generated function that
 * makes the call without leaving WebAssembly (see shortcuts.ts).
 */
function shortcutTo(writer: FunctionWriter, callee: Callee, argumentBytes: number): string | null {
  const { role } = writer.tables;
  // With longjmp, only the runtime can allocate a frame (see runtime/jumping-processor.ts), so no
  // call has a shortcut.
  if (role.kind.c.allowsSetjmp) return null;
  if (typeof callee === "number") return writer.frame.canGrow ? null : directCallName(callee);
  const { shortcut } = role.traitsOf(callee);
  if (shortcut === undefined || (shortcut.kind === "set" && argumentBytes === 0)) return null;
  return nameOfRegisterShortcut(callee);
}

function loadResult(writer: FunctionWriter, type: string, result: string | null): void {
  if (result === null) return;
  writer.define(result, writer.compute(`load ${type}, ptr ${RESULT_POINTER}`));
}
