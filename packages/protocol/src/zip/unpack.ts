import { Inflate, inflateSync } from "fflate";
import type { EntryHeader } from "./directory.ts";
import { damaged } from "./zip-error.ts";

export const METHODS = { stored: 0, deflated: 8 };

/**
 * Input is inflated in steps of this size. Deflate expands data 1,032 times at most, so an entry
 * that understates its size is stopped within 8 MiB.
 */
const STEP_BYTES = 8 * 1024;
/**
 * Inflating stops after this much input without any output. It is twice the longest stored block,
 * which fflate outputs only once it has the whole block.
 */
const MOST_BYTES_WITHOUT_OUTPUT = 128 * 1024;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) {
    crc = (crc >>> 8) ^ (CRC_TABLE[(crc ^ (bytes[at] ?? 0)) & 0xff] ?? 0);
  }
  return ~crc >>> 0;
}

/** Throws as soon as the data exceeds `size`. */
function inflateInSteps(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let written = 0;
  let sinceOutput = 0;
  const inflater = new Inflate((piece) => {
    bytes.set(piece, written);
    written += piece.length;
    sinceOutput = piece.length > 0 ? 0 : sinceOutput + STEP_BYTES;
  });
  for (let at = 0; at < packed.length; at += STEP_BYTES) {
    if (sinceOutput > MOST_BYTES_WITHOUT_OUTPUT) break;
    const end = at + STEP_BYTES;
    inflater.push(packed.subarray(at, end), end >= packed.length);
  }
  return bytes.subarray(0, written);
}

function inflate(packed: Uint8Array, size: number): Uint8Array | null {
  // Compressing never doubles the size of data, so the stated size must be false.
  if (packed.length > 2 * size + 1024) return null;
  try {
    if (packed.length > STEP_BYTES) return inflateInSteps(packed, size);
    // Inflating in one call is far quicker for small files. The buffer has one spare byte, which
    // gets filled if the stated size is too low.
    return inflateSync(packed, { out: new Uint8Array(size + 1) });
  } catch {
    return null;
  }
}

export function unpack({ name, method, packed, size, checksum }: EntryHeader): Uint8Array {
  const bytes = method === METHODS.stored ? packed : inflate(packed, size);
  if (bytes?.length !== size) throw damaged(`${name} does not unpack to its stated size`);
  if (crc32(bytes) !== checksum) throw damaged(`${name} fails its checksum`);
  return bytes;
}
