import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { ZipError, ZipReader, isZip } from "../../src/zip/index.ts";

const zipOf = (files, options) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([k, v]) => [k, strToU8(v)])), options),
  );
const contentsOf = (archive, limits) =>
  new ZipReader(limits).open(archive).map((e) => [e.path, Buffer.from(e.read()).toString()]);
const headerIn = (archive) => archive.indexOf("PK\x01\x02");

test.each([0, 9])("files are read at compression level %i, and folders are not listed", (level) => {
  const long = Array.from({ length: 10_000 }, (_, n) => n ** 2).join();
  const archive = zipOf({ "a/": "", "a/núcleo.ts": long, empty: "" }, { level });
  expect(isZip(archive)).toBe(true);
  expect(contentsOf(archive)).toEqual([
    ["a/núcleo.ts", long],
    ["empty", ""],
  ]);
});

test("an archive without entries is an archive", () => {
  expect([isZip(zipOf({})), contentsOf(zipOf({}))]).toEqual([true, []]);
});

test("zip64 is read", () => {
  // Made by `zip -X -fz`.
  const archive = Buffer.from(
    "UEsDBC0AAAAAALEsmF3Hp4s7//////////8EABQAYS50cwEAEAAEAAAAAAAAAAQAAAAAAAAAdGV4dFBLAQIeAy0AAAAAALEsmF3Hp4s7BAAAAP////8EAAwAAAAAAAEAAACkgQAAAABhLnRzAQAIAAQAAAAAAAAAUEsGBiwAAAAAAAAAHgMtAAAAAAAAAAAAAQAAAAAAAAABAAAAAAAAAD4AAAAAAAAAOgAAAAAAAABQSwYHAAAAAHgAAAAAAAAAAQAAAFBLBQYAAAAAAQABAD4AAAD/////AAA=",
    "base64",
  );
  expect(contentsOf(archive)).toEqual([["a.ts", "text"]]);
});

test.each([
  ["../../etc/a.ts", "etc/a.ts"],
  ["/etc/a.ts", "etc/a.ts"],
  ["C:\\Users\\..\\a.ts", "Users/a.ts"],
  ["a/.. /./b.ts", "a/b.ts"],
  ["..", "_"],
])("the name %s cannot lead out", (name, path) => {
  expect(contentsOf(zipOf({ [name]: "" }))).toEqual([[path, ""]]);
});

test.each([
  ["UTF-8 that is not marked", "n\xc3\xbacleo", "núcleo"],
  ["the code page of DOS", "n\xa3cleo M\x81ller Strau\xe1", "núcleo Müller Strauß"],
  ["the code page of Windows", "n\xfacleo Jos\xe9", "núcleo José"],
])("a name in %s is read", (_, stored, name) => {
  const standIn = "x".repeat(stored.length);
  const archive = zipOf({ [standIn]: "" })
    .toString("latin1")
    .replaceAll(standIn, stored);
  expect(contentsOf(Buffer.from(archive, "latin1"))).toEqual([[name, ""]]);
});

test("a Unicode name in an extra field wins", () => {
  const extra = { 0x7075: Buffer.from("\x01....ядро.ts") };
  expect(contentsOf(zipOf({ "____.ts": "" }, { extra }))).toEqual([["ядро.ts", ""]]);
});

test("an archive past a limit is refused before anything is unpacked", () => {
  const archive = zipOf({ a: "12345", b: "12345" });
  const open = (bytes, entries) => () => new ZipReader({ bytes, entries }).open(archive);
  expect(open(10, 2)()).toHaveLength(2);
  expect(open(9, 2)).toThrow("over the limit of 9 bytes");
  expect(open(10, 1)).toThrow("over the limit of 1 entries");
  archive.writeUInt32LE(0, archive.length - 14);
  expect(open(10, 1), "with a false count").toThrow("over the limit of 1 entries");
});

test("the archives that one reader opens share its limits", () => {
  const reader = new ZipReader({ bytes: 8, entries: 10 });
  reader.open(zipOf({ a: "12345" }));
  expect(() => reader.open(zipOf({ a: "12345" }))).toThrow("over the limit");
  expect(reader.open(zipOf({ a: "123" }))).toHaveLength(1);
});

test.each([
  ["a size that is too small", 24, 10, /does not unpack to its stated size/],
  ["a size that is too large", 24, 2000, /does not unpack to its stated size/],
  ["a wrong checksum", 16, 1, /a.ts fails its checksum/],
  ["a password", 8, 1, /protected by a password/],
  ["another compression", 10, 14, /unsupported compression method \(number 14\)/],
])("an entry with %s is refused", (_, offset, value, message) => {
  const archive = zipOf({ "a.ts": "x".repeat(1000) });
  archive.writeUInt16LE(value, headerIn(archive) + offset);
  expect(() => contentsOf(archive)).toThrow(message);
});

test("a download that was cut short says so", () => {
  expect(() => contentsOf(zipOf({ a: "text" }).subarray(0, -5))).toThrow("cut short");
});

test("damage anywhere gives a ZipError or the right content", () => {
  const text = "some text ".repeat(20);
  const whole = zipOf({ a: text, b: text });
  const property = fc.property(fc.nat(whole.length - 1), fc.nat(255), (at, byte) => {
    let contents;
    try {
      contents = contentsOf(Uint8Array.from(whole).with(at, byte));
    } catch (error) {
      return error instanceof ZipError;
    }
    return contents.every(([, content]) => content === text);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test.each(["\n", " ", ".", "../", "a"])("names of the greatest length are read: %j", (unit) => {
  const name = (index) => `${unit.repeat(65_000 / unit.length)}x${index}`;
  const files = Object.fromEntries([0, 1, 2, 3].map((index) => [name(index), new Uint8Array(1)]));
  const paths = new ZipReader().open(zipSync(files)).map(({ path }) => path.slice(-2));
  expect(paths).toEqual(["x0", "x1", "x2", "x3"]);
});
