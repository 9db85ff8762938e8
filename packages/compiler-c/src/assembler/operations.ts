/**
 * Translates LLVM IR instructions, other than jumps, into WebAssembly. Each result is stored in the
 * WebAssembly local that stands for its IR register.
 */
import { splitLastParentheses, typeIn } from "../ir/syntax.ts";
import type { FunctionBody } from "./body.ts";
import { displacementOf } from "./constants.ts";
import { OPCODES } from "./encoding.ts";
import { splitOperands, parseTypedValue, type LoweredLine } from "./read.ts";
import { NeedsClang, isFloat, scalarOf, type Scalar } from "./scalars.ts";

/** WebAssembly's name for each operation and comparison. Those that end in `_s` are signed. */
const WASM_OPERATION_NAMES = new Map(
  Object.entries({
    ...{ add: "add", sub: "sub", mul: "mul", and: "and", or: "or", xor: "xor" },
    ...{ sdiv: "div_s", udiv: "div_u", srem: "rem_s", urem: "rem_u" },
    ...{ shl: "shl", ashr: "shr_s", lshr: "shr_u" },
    ...{ fadd: "add", fsub: "sub", fmul: "mul", fdiv: "div" },
    ...{ "icmp eq": "eq", "icmp ne": "ne" },
    ...{ "icmp slt": "lt_s", "icmp sgt": "gt_s", "icmp sle": "le_s", "icmp sge": "ge_s" },
    ...{ "icmp ult": "lt_u", "icmp ugt": "gt_u", "icmp ule": "le_u", "icmp uge": "ge_u" },
    ...{ "fcmp oeq": "eq", "fcmp une": "ne" },
    ...{ "fcmp olt": "lt", "fcmp ogt": "gt", "fcmp ole": "le", "fcmp oge": "ge" },
  }),
);

const CONVERSION = /^(?:trunc|[sz]ext|fp(?:trunc|ext|to[su]i)|[su]itofp|ptrtoint|inttoptr)$/;
const SIGNED_CONVERSION = /^(?:sext|sitofp|fptosi)$/;

const INT = scalarOf("i32");

/** Writes one instruction. `functions` maps each function's name to its index. */
export function writeOperation(
  body: FunctionBody,
  line: LoweredLine,
  functions: Map<string, number>,
): void {
  const { opcode, result, text } = line;
  if (text.startsWith("atomic "))
    throw new NeedsClang("The assembler does not support atomic accesses");
  if (CONVERSION.test(opcode)) return writeConversion(body, line);
  const [first = "", second = "", third = ""] = splitOperands(text);
  switch (opcode) {
    case "load": {
      const { load, wasmType } = scalarOf(first.replace("volatile ", ""));
      body.writeMemoryAccess(load, body.pushAddress(parseTypedValue(second).value));
      return body.set(result, wasmType);
    }
    case "store": {
      const offset = body.pushAddress(parseTypedValue(second).value);
      return body.writeMemoryAccess(pushTyped(body, first).store, offset);
    }
    case "getelementptr":
      return writeGetElementPtr(body, line);
    case "call":
      return writeCall(body, line, functions);
    case "freeze":
      return body.set(result, pushTyped(body, first).wasmType);
    case "fneg": {
      const { wasmType } = pushTyped(body, first);
      body.writeNamed(`${wasmType}.neg`);
      return body.set(result, wasmType);
    }
    case "select": {
      pushTyped(body, second);
      const { wasmType } = pushTyped(body, third);
      pushTyped(body, first);
      body.writeOpcode(OPCODES.select);
      return body.set(result, wasmType);
    }
    default:
      return writeBinary(body, line, first, second);
  }
}

/** Pushes an operand such as `i32 %a`, and returns its type. */
export function pushTyped(body: FunctionBody, operand: string): Scalar {
  const { type, value } = parseTypedValue(operand);
  const scalar = scalarOf(type);
  body.push(value, scalar);
  return scalar;
}

function extendSign(body: FunctionBody, { bits }: Scalar): void {
  if (bits >= 32) return;
  for (const shift of ["i32.shl", "i32.shr_s"]) {
    body.pushInteger(32 - bits);
    body.writeNamed(shift);
  }
}

function clearHighBits(body: FunctionBody, { bits }: Scalar): void {
  if (bits >= 32) return;
  body.pushInteger(2 ** bits - 1);
  body.writeNamed("i32.and");
}

function writeBinary(
  body: FunctionBody,
  { opcode, result }: LoweredLine,
  first: string,
  second: string,
): void {
  const isComparison = opcode === "icmp" || opcode === "fcmp";
  const operation = isComparison ? `${opcode} ${first.slice(0, first.indexOf(" "))}` : opcode;
  const name = WASM_OPERATION_NAMES.get(operation);
  if (name === undefined)
    throw new NeedsClang(`The assembler does not support the operation ${operation}`);
  const scalar = pushTyped(body, first);
  if (name.endsWith("_s")) extendSign(body, scalar);
  body.push(second, scalar);
  if (name.endsWith("_s")) extendSign(body, scalar);
  body.writeNamed(`${scalar.wasmType}.${name}`);
  if (!isComparison) clearHighBits(body, scalar);
  body.set(result, isComparison ? "i32" : scalar.wasmType);
}

/**
 * Returns the name of the WebAssembly conversion between two types, or null if both are held in the
 * same WebAssembly type.
 */
function conversionOf(from: Scalar, to: Scalar, sign: "s" | "u"): string | null {
  if (from.wasmType === to.wasmType) return null;
  if (isFloat(from) && isFloat(to)) return to.wasmType === "f64" ? "promote_f32" : "demote_f64";
  if (isFloat(from)) return `trunc_sat_${from.wasmType}_${sign}`;
  if (isFloat(to)) return `convert_${from.wasmType}_${sign}`;
  return to.wasmType === "i64" ? `extend_i32_${sign}` : "wrap_i64";
}

function writeConversion(body: FunctionBody, { opcode, result, text }: LoweredLine): void {
  const at = text.lastIndexOf(" to ");
  const to = scalarOf(text.slice(at + " to ".length));
  const from = pushTyped(body, text.slice(0, at));
  // A float that is too large for a narrow integer is first converted to an int and then truncated,
  // as gcc does.
  const isSigned = SIGNED_CONVERSION.test(opcode) || (isFloat(from) && to.bits < 32);
  if (isSigned) extendSign(body, from);
  const name = conversionOf(from, to, isSigned ? "s" : "u");
  if (name !== null) body.writeNamed(`${to.wasmType}.${name}`);
  clearHighBits(body, to);
  body.set(result, to.wasmType);
}

function writeGetElementPtr(body: FunctionBody, { result, text }: LoweredLine): void {
  const [type = "", pointer = "", ...indexes] = splitOperands(text);
  const base = parseTypedValue(pointer).value;
  const { constant, variableIndexes } = displacementOf(typeIn(type), indexes, body.types);
  if (variableIndexes.length === 0 && body.defineAsOffset(result as string, base, constant)) return;
  body.push(base, INT);
  for (const { register, bytes } of variableIndexes) {
    body.push(register, INT);
    body.pushInteger(bytes);
    body.writeNamed("i32.mul");
    body.writeNamed("i32.add");
  }
  if (constant !== 0n) {
    body.pushInteger(constant);
    body.writeNamed("i32.add");
  }
  body.set(result, "i32");
}

function writeCall(
  body: FunctionBody,
  { result, text }: LoweredLine,
  functions: Map<string, number>,
): void {
  const [head, list] = splitLastParentheses(text);
  const { type, value: name } = parseTypedValue(head);
  const index = functions.get(name);
  if (index === undefined)
    throw new NeedsClang(`The assembler does not support the function ${name}`);
  for (const argument of splitOperands(list)) pushTyped(body, argument);
  body.writeOpcode(OPCODES.call, index);
  if (type !== "void") body.set(result, scalarOf(type).wasmType);
}
