/** Encodes the pieces of WebAssembly's binary format as lists of bytes. */
import { toUtf8 } from "../bytes.ts";

export const VALUE_TYPES = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c } as const;
export type ValueType = keyof typeof VALUE_TYPES;

/** The type of a block that has no parameters and no results. */
export const EMPTY_BLOCK_TYPE = 0x40;

/** The instructions whose opcode does not depend on a value type. */
export const OPCODES = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  drop: 0x1a,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
} as const;

/** Pairs each of the space-separated `names` with its opcode. The opcodes count up from `first`. */
function numbered(first: number, names: string, prefix: number[] = []): [string, number[]][] {
  return names.split(" ").map((name, index) => [name, [...prefix, first + index]]);
}

function withTypePrefix(type: ValueType, names: string): string {
  return names.replace(/\S+/g, `${type}.$&`);
}

const INTEGER_COMPARISONS = "eqz eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u";
const FLOAT_COMPARISONS = "eq ne lt gt le ge";
const INTEGER_OPERATIONS = "add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u";
const FLOAT_OPERATIONS = "neg ceil floor trunc nearest sqrt add sub mul div";
const CONVERSIONS = "convert_i32_s convert_i32_u convert_i64_s convert_i64_u";
const TRUNCATIONS = "trunc_sat_f32_s trunc_sat_f32_u trunc_sat_f64_s trunc_sat_f64_u";

const TYPED_OPCODES = new Map([
  ...numbered(0x28, "i32.load i64.load f32.load f64.load i32.load8_s i32.load8_u"),
  ...numbered(0x2f, "i32.load16_u"),
  ...numbered(0x36, "i32.store i64.store f32.store f64.store i32.store8 i32.store16"),
  ...numbered(0x41, "i32.const i64.const f32.const f64.const"),
  ...numbered(0x45, withTypePrefix("i32", INTEGER_COMPARISONS)),
  ...numbered(0x50, withTypePrefix("i64", INTEGER_COMPARISONS)),
  ...numbered(0x5b, withTypePrefix("f32", FLOAT_COMPARISONS)),
  ...numbered(0x61, withTypePrefix("f64", FLOAT_COMPARISONS)),
  ...numbered(0x6a, withTypePrefix("i32", INTEGER_OPERATIONS)),
  ...numbered(0x7c, withTypePrefix("i64", INTEGER_OPERATIONS)),
  ...numbered(0x8c, withTypePrefix("f32", FLOAT_OPERATIONS)),
  ...numbered(0x9a, withTypePrefix("f64", FLOAT_OPERATIONS)),
  ...numbered(0xa7, "i32.wrap_i64"),
  ...numbered(0xac, "i64.extend_i32_s i64.extend_i32_u"),
  ...numbered(0xb2, withTypePrefix("f32", `${CONVERSIONS} demote_f64`)),
  ...numbered(0xb7, withTypePrefix("f64", `${CONVERSIONS} promote_f32`)),
  ...numbered(
    0,
    `${withTypePrefix("i32", TRUNCATIONS)} ${withTypePrefix("i64", TRUNCATIONS)}`,
    [0xfc],
  ),
]);

/**
 * Returns the opcode of an instruction that is named as in WebAssembly's text format, such as
 * "i32.add".
 */
export function opcodeOf(name: string): readonly number[] {
  const opcode = TYPED_OPCODES.get(name);
  if (opcode === undefined) throw new Error(`The assembler has no opcode for ${name}`);
  return opcode;
}

export function unsignedLeb128(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsignedLeb128(value >>> 7)];
}

export function signedLeb128(value: bigint): number[] {
  const low = Number(value & 0x7fn);
  return value >= -0x40n && value < 0x40n ? [low] : [low | 0x80, ...signedLeb128(value >> 7n)];
}

export function withLengthPrefix(bytes: readonly number[]): number[] {
  return unsignedLeb128(bytes.length).concat(bytes);
}

/** Returns the items one after another, prefixed with their count. */
export function vector(items: readonly (readonly number[])[]): number[] {
  const bytes = unsignedLeb128(items.length);
  for (const item of items) for (const byte of item) bytes.push(byte);
  return bytes;
}

export function encodeName(text: string): number[] {
  return withLengthPrefix([...toUtf8(text)]);
}
