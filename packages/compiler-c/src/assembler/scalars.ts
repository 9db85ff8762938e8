/**
 * The LLVM IR types that the assembler (our translator from IR to WebAssembly) supports, and the
 * WebAssembly type that holds each.
 */
import type { ValueType } from "./encoding.ts";

/** The assembler throws this when it meets IR that only clang can translate. */
export class NeedsClang extends Error {}

export interface Scalar {
  wasmType: ValueType;
  bits: number;
  /** The names of the instructions that load and store a value of this type. */
  load: string;
  store: string;
}

function fullWidth(wasmType: ValueType, bits: number): Scalar {
  return { wasmType, bits, load: `${wasmType}.load`, store: `${wasmType}.store` };
}

/** An integer narrower than 32 bits is held in an i32 whose high bits are always zero. */
const SCALARS = new Map<string, Scalar>([
  ["i1", { wasmType: "i32", bits: 1, load: "i32.load8_u", store: "i32.store8" }],
  ["i8", { wasmType: "i32", bits: 8, load: "i32.load8_u", store: "i32.store8" }],
  ["i16", { wasmType: "i32", bits: 16, load: "i32.load16_u", store: "i32.store16" }],
  ["i32", fullWidth("i32", 32)],
  ["ptr", fullWidth("i32", 32)],
  ["i64", fullWidth("i64", 64)],
  ["float", fullWidth("f32", 32)],
  ["double", fullWidth("f64", 64)],
]);

export function scalarOf(type: string): Scalar {
  const scalar = SCALARS.get(type);
  if (scalar === undefined) throw new NeedsClang(`The assembler does not support the type ${type}`);
  return scalar;
}

export function isFloat({ wasmType }: Scalar): boolean {
  return wasmType === "f32" || wasmType === "f64";
}
