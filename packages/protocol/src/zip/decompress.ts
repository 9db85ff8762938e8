import { Inflate, inflateSync } from "fflate";
import type { EntryHeader } from "./directory.ts";
import { damagedArchiveError } from "./zip-error.ts";

export const COMPRESSION_METHODS = { stored: 0, deflated: 8 };

/**
 * Input is inflated in steps of this size. One step inflates to at most 1,032 times its size. So an
 * entry that is larger than its header says is detected after at most 8 MiB of extra output.
 */
const STEP_BYTES = 8 * 1024;
/**
 * Inflating stops after this much input without any output. It is twice the longest stored block,
 * which fflate outputs only once it has the whole block.
 */
const MAX_INPUT_BYTES_WITHOUT_OUTPUT = 128 * 1024;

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

/**
 * Inflates the data in steps. If the output exceeds `size`, `bytes.set` throws a RangeError at
 * once.
 */
function inflateInSteps(compressed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let written = 0;
  let sinceOutput = 0;
  const inflater = new Inflate((piece) => {
    bytes.set(piece, written);
    written += piece.length;
    sinceOutput = piece.length > 0 ? 0 : sinceOutput + STEP_BYTES;
  });
  for (let at = 0; at < compressed.length; at += STEP_BYTES) {
    if (sinceOutput > MAX_INPUT_BYTES_WITHOUT_OUTPUT) break;
    const end = at + STEP_BYTES;
    inflater.push(compressed.subarray(at, end), end >= compressed.length);
  }
  return bytes.subarray(0, written);
}

function inflate(compressed: Uint8Array, size: number): Uint8Array | null {
  // Compressing never doubles the size of data, so the stated size must be false.
  if (compressed.length > 2 * size + 1024) return null;
  try {
    if (compressed.length > STEP_BYTES) return inflateInSteps(compressed, size);
    // Inflating in one call is far quicker for small files. The buffer has one spare byte, which
    // gets filled if the stated size is too low.
    return inflateSync(compressed, { out: new Uint8Array(size + 1) });
  } catch {
    return null;
  }
}

export function decompressEntry({
  name,
  method,
  compressed,
  size,
  checksum,
}: EntryHeader): Uint8Array {
  const bytes = method === COMPRESSION_METHODS.stored ? compressed : inflate(compressed, size);
  if (bytes?.length !== size)
    throw damagedArchiveError(`${name} does not unpack to its stated size`);
  if (crc32(bytes) !== checksum) throw damagedArchiveError(`${name} fails its checksum`);
  return bytes;
}
