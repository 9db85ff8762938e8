/**
 * Reads and writes C strings. In the runtime they are JavaScript strings with one character for
 * each byte, and are decoded only for printing.
 */
import type { Caller } from "./caller.ts";

/**
 * The maximum number of bytes that are passed to String.fromCharCode at once. It is also the
 * maximum length of a string in debug output.
 */
const CHUNK_BYTES = 4096;

/**
 * Reads a string up to its NUL, but at most `maxBytes` bytes. Halts if the string runs past the end
 * of its object.
 */
export function readString(processor: Caller, address: number, maxBytes = Infinity): string {
  const { space } = processor;
  const accessibleBytes = Math.max(space.accessibleBytesAt(address, false), 0);
  const bytes = space.bytes.subarray(address, address + Math.min(accessibleBytes, maxBytes));
  const nul = bytes.indexOf(0);
  if (nul < 0 && accessibleBytes < maxBytes)
    processor.fault(space.describeFault(address + accessibleBytes, false));
  return fromBytes(processor, nul < 0 ? bytes : bytes.subarray(0, nul));
}

/**
 * Reads a string for debug output. Debug output must never change a run's behaviour, so this
 * function never halts the run, and charges no steps.
 */
export function peekString({ space }: Caller, address: number, maxBytes = CHUNK_BYTES): string {
  const accessibleBytes = space.accessibleBytesAt(address, false);
  if (accessibleBytes <= 0) return "(bad pointer)";
  const bytes = space.bytes.subarray(
    address,
    address + Math.min(accessibleBytes, maxBytes, CHUNK_BYTES),
  );
  return String.fromCharCode(...bytes).replace(/\0[^]*/, "");
}

function fromBytes(processor: Caller, bytes: Uint8Array): string {
  processor.charge(bytes.length * SINGLE_BYTE_COST);
  let text = "";
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    text += Reflect.apply(
      String.fromCharCode,
      null,
      bytes.subarray(at, at + CHUNK_BYTES),
    ) as string;
  }
  return text;
}

/** Handling one byte at a time takes about as long as copying this many bytes in bulk. */
export const SINGLE_BYTE_COST = 64;

/** Writes the bytes of `text`. It does not append a NUL. */
export function writeBytes(processor: Caller, address: number, text: string): void {
  address = processor.access(address, text.length, true);
  processor.charge(text.length * SINGLE_BYTE_COST);
  const { bytes } = processor.space;
  for (let at = 0; at < text.length; at++) bytes[address + at] = text.charCodeAt(at);
}

/** Decodes a string of bytes as UTF-8. Bytes that are not valid UTF-8 are read as Latin-1. */
export function decodeUtf8(text: string): string {
  return text.replace(/[\xc2-\xf4][\x80-\xbf]+/g, (sequence) => {
    try {
      return decodeURIComponent(sequence.replace(/./g, (c) => `%${c.charCodeAt(0).toString(16)}`));
    } catch {
      return sequence;
    }
  });
}
