/** Evaluates the IR's constants. Lowering has already replaced each symbol with its address. */
import { toLatin1 } from "../bytes.ts";
import { readOperand, splitTopLevel, typeIn } from "../ir/syntax.ts";
import { parseArrayType, type Types } from "../ir/types.ts";
import { NeedsClang, isFloat, scalarOf, type Scalar } from "./scalars.ts";

const ZERO = /^(?:false|null|undef|poison|zeroinitializer)$/;
const ADDRESS_CAST = /^(?:inttoptr|ptrtoint) \((?:i32|ptr) (.*) to (?:i32|ptr)\)$/;
/**
 * An index of a getelementptr. It is an i32, or an i64 constant, which clang writes in the
 * initialiser of a static.
 */
const INDEX = /^(?:i32|i64(?= -?\d)) (.*)$/;
const GET_ELEMENT_PTR = /^getelementptr [\w ]*\((.*)\)$/;

/**
 * The offset that a getelementptr adds to its pointer. It is `constant`, plus each variable index
 * (a `register`) multiplied by the size of its element (`bytes`).
 */
export interface Displacement {
  constant: bigint;
  variableIndexes: { register: string; bytes: number }[];
}

export function displacementOf(type: string, indexes: string[], types: Types): Displacement {
  const displacement: Displacement = { constant: 0n, variableIndexes: [] };
  // The first index of a getelementptr treats the pointer as an array of `type`.
  let aggregate = `[0 x ${type}]`;
  for (const index of indexes) {
    const [, value] = INDEX.exec(index) ?? [];
    if (value === undefined)
      throw new NeedsClang(`The assembler does not support the index ${index}`);
    const element = parseArrayType(aggregate)?.element;
    if (element === undefined) {
      const member = types.memberAt(aggregate, Number(value));
      displacement.constant += BigInt(member.offset);
      aggregate = member.type;
    } else {
      const { bytes } = types.layout(element);
      if (value.startsWith("%")) displacement.variableIndexes.push({ register: value, bytes });
      else displacement.constant += integerOf(value, types) * BigInt(bytes);
      aggregate = element;
    }
  }
  return displacement;
}

export function integerOf(text: string, types: Types): bigint {
  if (/^-?\d+$/.test(text)) return BigInt(text);
  if (ZERO.test(text)) return 0n;
  if (text === "true") return 1n;
  const [, address] = ADDRESS_CAST.exec(text) ?? [];
  if (address !== undefined) return integerOf(address, types);
  const [, operands] = GET_ELEMENT_PTR.exec(text) ?? [];
  if (operands === undefined)
    throw new NeedsClang(`The assembler does not support the constant ${text}`);
  const [type = "", pointer = "", ...indexes] = splitTopLevel(operands, ",");
  const { constant } = displacementOf(typeIn(type), indexes, types);
  return integerOf(readOperand(pointer).value, types) + constant;
}

/**
 * Returns the bytes of a float or double constant. The IR writes both as doubles, in decimal if
 * that is exact and otherwise in hexadecimal bits.
 */
export function bytesOfFloat(text: string, { bits }: Scalar): Uint8Array {
  const view = new DataView(new ArrayBuffer(8));
  if (/^0x[\dA-F]+$/.test(text)) view.setBigUint64(0, BigInt(text), true);
  else if (/^-?\d\.\d+e[-+]\d+$/.test(text)) view.setFloat64(0, Number(text), true);
  else if (!ZERO.test(text))
    throw new NeedsClang(`The assembler does not support the constant ${text}`);
  if (bits === 32) view.setFloat32(0, view.getFloat64(0, true), true);
  return new Uint8Array(view.buffer, 0, bits / 8);
}

function bytesOfScalar(text: string, scalar: Scalar, types: Types): Uint8Array {
  if (isFloat(scalar)) return bytesOfFloat(text, scalar);
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, BigInt.asUintN(scalar.bits, integerOf(text, types)), true);
  return new Uint8Array(view.buffer, 0, Math.ceil(scalar.bits / 8));
}

function bytesOfString(text: string): Uint8Array {
  const unescape = (_: string, code: string): string =>
    code === "\\" ? code : String.fromCharCode(parseInt(code, 16));
  return toLatin1(text.slice('c"'.length, -1).replace(/\\(\\|[\dA-F]{2})/g, unescape));
}

/**
 * Writes a constant such as `[2 x i32] [i32 1, i32 2]` into `memory` at `address`. The bytes at
 * that address must already be zero.
 */
export function writeConstant(
  memory: Uint8Array,
  address: number,
  constant: string,
  types: Types,
): void {
  const { type, value } = readOperand(constant);
  if (ZERO.test(value)) return;
  if (value.startsWith('c"')) return memory.set(bytesOfString(value), address);
  if (!/^(?:\[|<?\{)/.test(value))
    return memory.set(bytesOfScalar(value, scalarOf(type), types), address);

  const element = parseArrayType(type)?.element;
  const offsetOf = (index: number): number =>
    element === undefined
      ? types.memberAt(type, index).offset
      : index * types.layout(element).bytes;
  const brackets = value.startsWith("<") ? 2 : 1;
  for (const [index, part] of splitTopLevel(value.slice(brackets, -brackets), ",").entries())
    writeConstant(memory, address + offsetOf(index), part, types);
}
