/**
 * Recognises files that are not source code, such as archives and documents, which students turn in
 * by mistake.
 */

interface Format {
  name: string;
  hint: string;
}

const UNPACK = "Unpack it, and use the source file itself.";
const PLAIN_TEXT = "Write the code in a code editor, which saves plain text.";
const WRONG_FILE = "Check that this is the right file.";

/** Each pattern is matched against the first bytes of a file, with one character for each byte. */
/* eslint-disable no-control-regex */
const BINARY_FORMATS: [RegExp, string, string][] = [
  [/^PK\x03\x04[^]*(\[Content_Types\]\.xml|word\/)/, "a Word document (a zip file)", PLAIN_TEXT],
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, "a zip archive", UNPACK],
  [/^\x1f\x8b/, "a gzip archive", UNPACK],
  [/^[^]{257}ustar(\0| {2}\0)/, "a tar archive", UNPACK],
  [/^(7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY)/, "a compressed archive", UNPACK],
  [/^(\xef\xbb\xbf)?\s*%PDF-/, "a PDF document", PLAIN_TEXT],
  [/^\xd0\xcf\x11\xe0/, "a Word document", PLAIN_TEXT],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, "a picture", PLAIN_TEXT],
  [/^(\x7fELF|\xcf\xfa\xed\xfe|MZ\x90\0|\0asm)/, "a compiled program", WRONG_FILE],
  [/^\0\x05\x16\x07/, "a macOS metadata file", WRONG_FILE],
  [/^b0VIM/, "Vim's swap file", WRONG_FILE],
];
const CONTROL_CHARACTERS = /[\0-\x08\x0e-\x1a\x1c-\x1f]/g;
/* eslint-enable no-control-regex */

const HEAD_BYTES = 512;

export function recogniseBinaryFormat(bytes: Uint8Array): Format | null {
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));
  const found = BINARY_FORMATS.find(([signature]) => signature.test(head));
  return found ? { name: found[1], hint: found[2] } : null;
}

/** Returns the format of decoded text that is not source code, or null if it may be source. */
export function recogniseNonSourceText(text: string): Format | null {
  const head = text.trimStart().slice(0, HEAD_BYTES);
  if (head.startsWith("{\\rtf")) {
    const hint = `${PLAIN_TEXT} In TextEdit, choose Format, Make Plain Text.`;
    return { name: "a rich text (RTF) document", hint };
  }
  if (/^<(!doctype html|html[\s>])/i.test(head)) {
    return {
      name: "a web page (HTML)",
      hint: "You saved a web page instead of the source file. Download the raw file.",
    };
  }
  // A few control characters, as in a comment or a string, do not make a file binary.
  const controls = text.match(CONTROL_CHARACTERS)?.length ?? 0;
  const isBinary = controls > text.length / 16 && !/\b(function|int|void)\s+\w+\s*\(/.test(text);
  return isBinary ? { name: "binary data", hint: WRONG_FILE } : null;
}
