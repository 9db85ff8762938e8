/** Decodes a roster's bytes into text whose lines end in "\n". */
import { isUtf8 } from "node:buffer";
import { CourseError } from "../course-error.ts";
import { quote } from "../wording.ts";
import { decodeAs, guessCodePage } from "./legacy-encoding.ts";
import { lineAt, normaliseNewlines } from "./lines.ts";

export interface DecodedText {
  text: string;
  /** The code page, if it had to be guessed. */
  guessedCodePage: string | null;
}

export const SAVE_AS_CSV = 'Save it from your spreadsheet as "CSV UTF-8".';

const OTHER_FORMATS: [signature: string, name: string][] = [
  ["\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password"],
  ["%PDF", "a PDF"],
  ["{\\rtf", "rich text"],
  ["\x1f\x8b", "compressed"],
  ["\xff\xfe\0\0", "in UTF-32"],
  ["\0\0\xfe\xff", "in UTF-32"],
];

/** Recognises UTF-16 by its byte-order mark, or by a zero in every second byte. */
function detectUtf16(start: string): string | null {
  if (start.startsWith("\xff\xfe") || /^([^\0]\0){2}/.test(start)) return "utf-16le";
  if (start.startsWith("\xfe\xff") || /^(\0[^\0]){2}/.test(start)) return "utf-16be";
  return null;
}

function decodeStrictly(encoding: string, bytes: Uint8Array): string {
  try {
    return decodeAs(encoding, bytes);
  } catch (error) {
    const message =
      error instanceof RangeError
        ? `${quote(encoding)} is not a known encoding. Try one such as windows-1250 or shift_jis.`
        : `The roster is not in ${encoding}, or it is damaged. ${SAVE_AS_CSV}`;
    throw new CourseError("invalid", message);
  }
}

/**
 * Decodes a file that is not valid UTF-8, by guessing its code page. Any line that is valid UTF-8
 * is read as UTF-8, because the rows may have been pasted together from two files.
 */
function decodeLegacy(bytes: Uint8Array): DecodedText {
  const raw = normaliseNewlines(Buffer.from(bytes).toString("latin1"));
  const bytesOf = (text: string): Buffer => Buffer.from(text, "latin1");
  const accentedLines = /^.*[\x80-\xff].*/gm;
  const legacy = (raw.match(accentedLines) ?? []).filter((line) => !isUtf8(bytesOf(line)));
  const guessedCodePage = guessCodePage(bytesOf(legacy.join("\n")));
  if (guessedCodePage === null) {
    throw new CourseError(
      "invalid",
      `Line ${lineAt(raw, raw.indexOf(legacy[0] ?? ""))} of the roster is in neither Unicode nor ` +
        `a Western encoding. ${SAVE_AS_CSV} Or import it again and specify its encoding, such as windows-1251.`,
    );
  }
  // These code pages have one byte for each character, so an offset in `raw` is also one in
  // `asLegacy`.
  const asLegacy = decodeAs(guessedCodePage, bytesOf(raw));
  const text = raw.replace(accentedLines, (line, offset: number) =>
    isUtf8(bytesOf(line)) ? bytesOf(line).toString() : asLegacy.slice(offset, offset + line.length),
  );
  return { text, guessedCodePage };
}

export function decodeRoster(bytes: Uint8Array, namedEncoding?: string): DecodedText {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const otherFormat = OTHER_FORMATS.find(([signature]) => start.startsWith(signature));
  if (otherFormat !== undefined) {
    throw new CourseError("invalid", `This file is ${otherFormat[1]}. ${SAVE_AS_CSV}`);
  }
  const encoding = detectUtf16(start) ?? namedEncoding ?? (isUtf8(bytes) ? "utf-8" : null);
  if (encoding === null && bytes.includes(0)) {
    throw new CourseError("invalid", `This file is not text. ${SAVE_AS_CSV}`);
  }
  const { text, guessedCodePage } =
    encoding === null
      ? decodeLegacy(bytes)
      : { text: decodeStrictly(encoding, bytes), guessedCodePage: null };
  // DOS programs end a file with Ctrl-Z, and concatenated files have a byte-order mark in the
  // middle.
  const withoutEndMark = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return { text: normaliseNewlines(withoutEndMark.replaceAll("\ufeff", "")), guessedCodePage };
}
