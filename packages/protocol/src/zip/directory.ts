/**
 * Reads the central directory, which lists an archive's entries. PKWARE's APPNOTE.TXT specifies the
 * format.
 */
import { decodeFileName } from "./names.ts";
import { damagedArchiveError } from "./zip-error.ts";

export interface EntryHeader {
  name: string;
  isEncrypted: boolean;
  isLink: boolean;
  /** The compression method. */
  method: number;
  checksum: number;
  /** The uncompressed size. */
  size: number;
  compressed: Uint8Array;
}

const SIGNATURES = {
  localHeader: 0x04034b50,
  header: 0x02014b50,
  end: 0x06054b50,
  zip64Locator: 0x07064b50,
};
const EXTRA_FIELDS = { zip64: 0x0001, unicodeName: 0x7075 };
const END_RECORD_BYTES = 22;
const MAX_COMMENT_BYTES = 0xffff;
const ZIP64_SENTINEL = 0xffffffff;
const UNIX_FILE_TYPE = { mask: 0o170000, link: 0o120000 };

function slice(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (start + length > bytes.length) throw damagedArchiveError("part of it is missing");
  return bytes.subarray(start, start + length);
}

/** Reads a little-endian number of `length` bytes. */
function numberAt(bytes: Uint8Array, start: number, length: number): number {
  if (start + length > bytes.length) throw damagedArchiveError("part of it is missing");
  let value = 0;
  for (let at = start + length - 1; at >= start; at--) value = value * 256 + (bytes[at] ?? 0);
  return value;
}

export function findDirectory(bytes: Uint8Array): { entryCount: number; start: number } {
  const last = bytes.length - END_RECORD_BYTES;
  for (let end = last; end >= Math.max(0, last - MAX_COMMENT_BYTES); end--) {
    if (numberAt(bytes, end, 4) !== SIGNATURES.end) continue;
    if (end < 20 || numberAt(bytes, end - 20, 4) !== SIGNATURES.zip64Locator) {
      return { entryCount: numberAt(bytes, end + 10, 2), start: numberAt(bytes, end + 16, 4) };
    }
    const end64 = numberAt(bytes, end - 12, 8);
    return { entryCount: numberAt(bytes, end64 + 32, 8), start: numberAt(bytes, end64 + 48, 8) };
  }
  throw damagedArchiveError("it was cut short, or is no zip archive");
}

function extraField(fields: Uint8Array, id: number): Uint8Array | null {
  for (let at = 0; at + 4 <= fields.length;) {
    const length = numberAt(fields, at + 2, 2);
    if (numberAt(fields, at, 2) === id) return slice(fields, at + 4, length);
    at += 4 + length;
  }
  return null;
}

function readHeader(bytes: Uint8Array, start: number): { header: EntryHeader; next: number } {
  const field = (offset: number, length: number): number => numberAt(bytes, start + offset, length);
  const name = slice(bytes, start + 46, field(28, 2));
  const extra = slice(bytes, start + 46 + name.length, field(30, 2));

  // The zip64 extra field holds only the values that did not fit in 32 bits, in the order in which
  // they are read below.
  const zip64 = extraField(extra, EXTRA_FIELDS.zip64);
  let zip64FieldsRead = 0;
  const wideField = (offset: number): number =>
    zip64 && field(offset, 4) === ZIP64_SENTINEL
      ? numberAt(zip64, 8 * zip64FieldsRead++, 8)
      : field(offset, 4);
  const size = wideField(24);
  const compressedSize = wideField(20);
  const localHeaderOffset = wideField(42);

  if (numberAt(bytes, localHeaderOffset, 4) !== SIGNATURES.localHeader)
    throw damagedArchiveError("an entry is missing");
  const dataOffset =
    localHeaderOffset +
    30 +
    numberAt(bytes, localHeaderOffset + 26, 2) +
    numberAt(bytes, localHeaderOffset + 28, 2);
  const unicodeName = extraField(extra, EXTRA_FIELDS.unicodeName)?.subarray(5);
  const header = {
    name: decodeFileName(unicodeName?.length ? unicodeName : name, "dos"),
    isEncrypted: (field(8, 2) & 1) === 1,
    isLink: (field(40, 2) & UNIX_FILE_TYPE.mask) === UNIX_FILE_TYPE.link,
    method: field(10, 2),
    checksum: field(16, 4),
    size,
    compressed: slice(bytes, dataOffset, compressedSize),
  };
  return { header, next: start + 46 + name.length + extra.length + field(32, 2) };
}

/**
 * Yields the central directory's headers, until the next bytes are not a header. The count of
 * entries in the end record is ignored, because it may be too low.
 */
export function* headersFrom(bytes: Uint8Array, start: number): Generator<EntryHeader> {
  for (let at = start; numberAt(bytes, at, 4) === SIGNATURES.header;) {
    const { header, next } = readHeader(bytes, at);
    yield header;
    at = next;
  }
}
