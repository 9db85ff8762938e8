/**
 * Translates lowered LLVM IR (the output of lowering/) into WebAssembly, much faster than clang
 * does. It handles pointers, floats, and integers of 1, 8, 16, 32 or 64 bits. A file that uses
 * anything else, such as atomics, compiler built-ins or three-byte bit-fields, is translated by
 * clang.
 */
import { readOperand } from "../ir/syntax.ts";
import type { Types } from "../ir/types.ts";
import { Rejection } from "../rejection.ts";
import { writeConstant } from "./constants.ts";
import {
  OPCODES,
  VALUE_TYPES,
  encodeName,
  opcodeOf,
  withLengthPrefix,
  unsignedLeb128,
  vector,
} from "./encoding.ts";
import { assembleFunction } from "./function.ts";
import { readFunctions, type LoweredFunction } from "./read.ts";
import { NeedsClang, scalarOf } from "./scalars.ts";

const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = { type: 1, import: 2, function: 3, export: 7, code: 10, data: 11 };
const FUNCTION_TYPE = 0x60;
/** In WebAssembly's binary format, this byte marks an import or an export as a function. */
const FUNCTION = 0;
/** An import descriptor: a memory (2), with no maximum (0) and a minimum of 0 pages. */
const MEMORY_OF_ANY_SIZE = [2, 0, 0];

/**
 * A file with more initialised data than this is translated by clang instead, so that the limit on
 * the size of clang's output applies to it.
 */
const MAX_DATA_BYTES = 1 << 20;

/**
 * Returns the WebAssembly module, or null if the IR uses something that only clang can translate.
 */
export function assemble(ir: string, types: Types): Uint8Array | null {
  try {
    return assembleModule(ir, types);
  } catch (thrown) {
    // A Rejection here means that ir/types.ts cannot lay out some type. clang may still be able to.
    if (thrown instanceof NeedsClang || thrown instanceof Rejection) return null;
    throw thrown;
  }
}

function assembleModule(ir: string, types: Types): Uint8Array {
  const all = readFunctions(ir);
  const imported = all.filter(({ blocks }) => blocks.length === 0);
  const defined = all.filter(({ blocks }) => blocks.length > 0);
  // Each function gets its own entry in the type section, with the same index as the function.
  const functions = [...imported, ...defined];
  const indexes = new Map(functions.map((one, index) => [one.name, index]));
  const indexOf = (one: LoweredFunction): number[] =>
    unsignedLeb128(indexes.get(one.name) as number);

  const imports = [
    [...encodeName("env"), ...encodeName("__linear_memory"), ...MEMORY_OF_ANY_SIZE],
    ...imported.map((one) => [
      ...encodeName("env"),
      ...encodeName(one.name.slice(1)),
      FUNCTION,
      ...indexOf(one),
    ]),
  ];
  const exports = defined.flatMap((one) =>
    one.exportName === null ? [] : [[...encodeName(one.exportName), FUNCTION, ...indexOf(one)]],
  );
  const code = defined.map((one) => assembleFunction(one, indexes, types));
  const section = (id: number, items: number[][]): number[] =>
    [id].concat(withLengthPrefix(vector(items)));
  return new Uint8Array(
    MAGIC_AND_VERSION.concat(
      section(SECTIONS.type, functions.map(typeOf)),
      section(SECTIONS.import, imports),
      section(SECTIONS.function, defined.map(indexOf)),
      section(SECTIONS.export, exports),
      section(SECTIONS.code, code),
      section(SECTIONS.data, [staticsDataSegment(ir, types)]),
    ),
  );
}

function typeOf({ parameters, resultType }: LoweredFunction): number[] {
  const listOf = (list: string[]): number[] =>
    vector(list.map((type) => [VALUE_TYPES[scalarOf(type).wasmType]]));
  return [
    FUNCTION_TYPE,
    ...listOf(parameters.map(({ type }) => type)),
    ...listOf(resultType === "void" ? [] : [resultType]),
  ];
}

/** Returns the data segment that initialises the memory from address 0 on. */
function staticsDataSegment(ir: string, types: Types): number[] {
  const [, constant] = /^@statics = global (.*)$/m.exec(ir) ?? [];
  if (constant === undefined) throw new Error("Lowering wrote no statics");
  const { bytes } = types.layout(readOperand(constant).type);
  if (bytes > MAX_DATA_BYTES) throw new NeedsClang("The statics are too large");
  const memory = new Uint8Array(bytes);
  writeConstant(memory, 0, constant, types);
  return [0, ...opcodeOf("i32.const"), 0, OPCODES.end].concat(withLengthPrefix(Array.from(memory)));
}
