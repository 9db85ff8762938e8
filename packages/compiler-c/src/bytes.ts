/** Text as bytes and back, with nothing that a browser lacks. */

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A call takes only so many arguments. */
const CHARACTERS_AT_ONCE = 8192;

export function toUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function fromUtf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

/** Makes one character of each byte. TextDecoder's "latin1" is Windows-1252, which changes some. */
export function fromLatin1(bytes: Uint8Array): string {
  // Text that is all ASCII, as nearly all of clang's is, is the same in UTF-8 and quicker to decode.
  const ascii = fromUtf8(bytes);
  if (ascii.length === bytes.length && !ascii.includes("\ufffd")) return ascii;
  let text = "";
  for (let at = 0; at < bytes.length; at += CHARACTERS_AT_ONCE) {
    text += String.fromCharCode(...bytes.subarray(at, at + CHARACTERS_AT_ONCE));
  }
  return text;
}

/** The inverse of `fromLatin1`. */
export function toLatin1(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
