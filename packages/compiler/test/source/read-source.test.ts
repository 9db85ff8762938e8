import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { readSource } from "../../src/source/index.ts";

const CLEAN = `// Zoë’s kernel – 5 €\nexport function MySwitchContext(p) {\n  return "a b";\n}\n`;

const utf8 = (text) => Buffer.from(text);
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => new Uint8Array(Uint32Array.from(text, (one) => one.codePointAt(0)).buffer);
const windows1252 = (text) =>
  Buffer.from(text.replace("’", "\x92").replace("–", "\x96").replace("€", "\x80"), "latin1");
const read = (bytes, limits?) => readSource("mykernel1.ts", bytes, limits);

describe("a file reads like a clean one", () => {
  test.each([
    ["with a byte-order mark", utf8(`\ufeff${CLEAN}`)],
    ["with two byte-order marks", utf8(`\ufeff\ufeff${CLEAN}`)],
    ["in UTF-16", utf16(`\ufeff${CLEAN}`)],
    ["in UTF-16 without a mark", utf16(CLEAN)],
    ["in big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
    ["in big-endian UTF-16 without a mark", utf16(CLEAN).swap16()],
    ["in UTF-16 with a one-byte Ctrl-Z", Buffer.concat([utf16(`\ufeff${CLEAN}`), utf8("\x1a")])],
    ["in UTF-32", utf32(`\ufeff${CLEAN}`)],
    ["in Windows-1252", windows1252(CLEAN)],
    ["in both encodings", Buffer.concat([utf8(CLEAN.slice(0, 6)), windows1252(CLEAN.slice(6))])],
    ["with CRLF", utf8(CLEAN.replaceAll("\n", "\r\n"))],
    ["with CRLF converted twice", utf8(CLEAN.replaceAll("\n", "\r\r\n"))],
    ["with CR", utf8(CLEAN.replaceAll("\n", "\r"))],
    ["without a final newline", utf8(CLEAN.trimEnd())],
    ["with a Ctrl-Z", utf8(`${CLEAN}\x1a`)],
    ["with a Ctrl-Z on a line of its own", utf8(`${CLEAN}\x1a\r\n`)],
    ["padded with NULs", utf8(CLEAN + "\0".repeat(400))],
    ["with non-breaking spaces", utf8(CLEAN.replaceAll(" ", "\u00a0"))],
    ["with non-breaking spaces in Windows-1252", windows1252(CLEAN.replaceAll(" ", "\u00a0"))],
    ["with zero-width spaces", utf8(CLEAN.replace("Switch", "\u200bSwitch"))],
  ])("%s", (_, bytes) => {
    expect(read(bytes)).toEqual({ ok: true, file: { name: "mykernel1.ts", text: CLEAN } });
  });

  test("though a comment holds control characters or a format's name", () => {
    for (const comment of ["\0\x1b[31m", "%PDF-1.4", "{\\rtf1"]) {
      expect(read(utf8(`// ${comment}\n${CLEAN}`)).ok).toBe(true);
    }
  });
});

describe("what is not source is named", () => {
  test.each([
    ["a zip archive", zipSync({ "mykernel1.ts": strToU8(CLEAN) })],
    ["a Word document", zipSync({ "[Content_Types].xml": strToU8("<Types/>") })],
    ["a gzip archive", gzipSync(CLEAN)],
    ["a PDF document", utf8("%PDF-1.7\n")],
    ["a PDF document", utf8("%PDF-1.7\n".padEnd(300_000))],
    ["RTF", utf8(`{\\rtf1\\ansi ${CLEAN}}`)],
    ["a web page", utf8("\n<!DOCTYPE html><html></html>")],
    ["a picture", Buffer.from("\x89PNG\r\n", "latin1")],
    ["binary data", Uint8Array.from({ length: 999 }, (_, at) => (at * 7 + 1) % 256)],
    ["empty", utf8("")],
    ["empty", utf16("\ufeff \r\n")],
  ])("%s", (cause, bytes) => {
    expect(read(bytes).error).toMatchObject({
      code: "not-source-text",
      message: expect.stringContaining(cause),
    });
  });
});

test("the size limit is exact, named, and can be changed", () => {
  const ofSize = (size) => utf8(CLEAN.replace(/[^\n -~]/g, "").padEnd(size));
  expect(read(ofSize(256 * 1024)).ok).toBe(true);
  expect(read(ofSize(256 * 1024 + 1)).error.message).toContain("256 KiB");
  expect(read(ofSize(200), { bytes: 199 }).error.message).toContain("199 bytes");
});

test("any bytes give an error or well-formed text", () => {
  const marks = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xff, 0xfe, 0, 0]);
  fc.assert(
    fc.property(marks, fc.uint8Array({ maxLength: 40 }), (mark, rest) => {
      const source = read(Uint8Array.from([...mark, ...rest]));
      return !source.ok || (source.file.text.isWellFormed() && !source.file.text.includes("\r"));
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(read(utf32("\ufeffa\ud800")).file.text).toBe("a\ufffd\n");
});
