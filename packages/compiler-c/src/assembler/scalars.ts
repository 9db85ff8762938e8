/** The types of the IR that the assembler knows, and what holds each in WebAssembly. */
import type { ValueType } from "./encoding.ts";

/** This is thrown at a part of the IR that only clang can translate. */
export class NeedsClang extends Error {}

export interface Scalar {
  held: ValueType;
  bits: number;
  /** The instructions that read and write one in memory. */
  load: string;
  store: string;
}

function whole(held: ValueType, bits: number): Scalar {
  return { held, bits, load: `${held}.load`, store: `${held}.store` };
}

/** The high bits of the i32 that holds a narrower integer are always zeros. */
const SCALARS = new Map<string, Scalar>([
  ["i1", { held: "i32", bits: 1, load: "i32.load8_u", store: "i32.store8" }],
  ["i8", { held: "i32", bits: 8, load: "i32.load8_u", store: "i32.store8" }],
  ["i16", { held: "i32", bits: 16, load: "i32.load16_u", store: "i32.store16" }],
  ["i32", whole("i32", 32)],
  ["ptr", whole("i32", 32)],
  ["i64", whole("i64", 64)],
  ["float", whole("f32", 32)],
  ["double", whole("f64", 64)],
]);

export function scalarOf(type: string): Scalar {
  const scalar = SCALARS.get(type);
  if (scalar === undefined) throw new NeedsClang(`The assembler has no type ${type}`);
  return scalar;
}

export function isFloat({ held }: Scalar): boolean {
  return held === "f32" || held === "f64";
}
