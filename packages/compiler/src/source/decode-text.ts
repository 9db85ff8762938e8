/**
 * The characters of the bytes 0x80 to 0x9f in Windows-1252. Some releases of Node decode that
 * encoding as Latin-1, which lacks them.
 */
const WINDOWS_1252_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * This matches a well-formed UTF-8 sequence (RFC 3629), or else a single byte that is not ASCII.
 */
const NON_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

const SAMPLE_BYTES = 512;
const CTRL_Z = 0x1a;

/**
 * Decodes UTF-8, UTF-16, UTF-32 or Windows-1252. UTF-32 is recognised only by its byte-order mark.
 */
export function decodeText(bytes: Uint8Array): string {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, at) => bytes[at] === byte);
  if (startsWith(0xff, 0xfe, 0, 0)) return decodeUtf32(bytes, true);
  if (startsWith(0, 0, 0xfe, 0xff)) return decodeUtf32(bytes, false);
  if (startsWith(0xff, 0xfe) || hasZerosMostlyAt(bytes, 1)) return decodeUtf16(bytes, "utf-16le");
  if (startsWith(0xfe, 0xff) || hasZerosMostlyAt(bytes, 0)) return decodeUtf16(bytes, "utf-16be");
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}

/**
 * Returns whether the zero bytes are mostly at offsets of this parity. That indicates UTF-16,
 * because source is mostly ASCII.
 */
function hasZerosMostlyAt(bytes: Uint8Array, parity: 0 | 1): boolean {
  const zeros = [0, 0];
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  sample.forEach((byte, at) => (zeros[at % 2] = (zeros[at % 2] ?? 0) + Number(byte === 0)));
  const [these = 0, others = 0] = parity === 0 ? zeros : zeros.reverse();
  return these > sample.length / 8 && these > others * 4;
}

function decodeUtf16(bytes: Uint8Array, encoding: "utf-16le" | "utf-16be"): string {
  // A tool that does not know UTF-16 may have appended a one-byte newline or Ctrl-Z, which is
  // dropped.
  const isStray = bytes.length % 2 === 1 && [CTRL_Z, 0x0a].includes(bytes.at(-1) ?? 0);
  return new TextDecoder(encoding).decode(isStray ? bytes.subarray(0, -1) : bytes);
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    const isCharacter = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    text += String.fromCodePoint(isCharacter ? code : 0xfffd);
  }
  return text;
}

/**
 * Decodes each valid UTF-8 sequence as UTF-8, and any other byte as Windows-1252. A file that two
 * editors have saved can mix both.
 */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  const latin1Text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return latin1Text.replace(NON_ASCII, (found, at: number) =>
    found.length > 1
      ? utf8.decode(bytes.subarray(at, at + found.length))
      : (WINDOWS_1252_EXTRAS[found.charCodeAt(0) - 0x80] ?? found),
  );
}
