import { afterEach, expect, test, vi } from "vitest";
import { installedClang } from "#compiler-c/installed";
import { programOf, run } from "./run-c.ts";

/** The assembler has none of the compiler's built-ins, so this leaves the whole file to clang. */
const NEEDS_CLANG = "int ones (int n) { return __builtin_popcount (n); } int (*kept) () = ones;";

afterEach(() => vi.restoreAllMocks());

async function outputAndRunsOfClang(text) {
  const runs = vi.spyOn(installedClang, "run").mockClear();
  const { output } = run(await programOf(`#include "aux.h"\n${text}`));
  return [output, runs.mock.calls.length];
}

async function expectSameAsClang(text) {
  const [expected, runsOfClang] = await outputAndRunsOfClang(`${text}\n${NEEDS_CLANG}`);
  expect(runsOfClang).toBe(2);
  expect(expected).toContain("System exiting (normal)");
  expect(await outputAndRunsOfClang(text)).toEqual([expected, 1]);
}

const INTEGERS = ["_Bool", "signed char", "unsigned char", "short", "unsigned short", "int"];
const WIDE_INTEGERS = ["unsigned", "long long", "unsigned long long"];
const FLOATS = ["float", "double"];
const ALL_TYPES = [...INTEGERS, ...WIDE_INTEGERS, ...FLOATS];
const COMMON_OPERATIONS = [..."+-*<>", "<=", ">=", "==", "!="].map((sign) => `a ${sign} b`);
const INTEGER_OPERATIONS = [
  ...[..."&|^"].map((sign) => `a ${sign} b`),
  ...[..."/%"].map((sign) => `a ${sign} (b && b != -1 ? b : 3)`),
  ...["a << (b & 7)", "a >> (b & 7)", "~a", "++a", "b--"],
];

test("each operation and conversion gives what clang's own code gives", async () => {
  const functions = ALL_TYPES.map((type, index) => {
    const isFloat = FLOATS.includes(type);
    const own = isFloat ? ["a / b", "a * 0.1f", "b - 2.5"] : INTEGER_OPERATIONS;
    const operations = [...COMMON_OPERATIONS, "-a", "!a", "a ? 4 : -9", ...own];
    // C leaves open what becomes of a float that an integer cannot hold.
    const converted = isFloat ? "(a < 0 || a > 127 ? 2.75 : a)" : "a";
    const casts = ALL_TYPES.map((other) => `(${other}) ${converted}`);
    const results = [...operations, ...casts, "(long long) a"];
    const add = isFloat ? "addFloat" : "add";
    return `void try${index} (${type} a, ${type} b) {
      sum = 0; ${results.map((result) => `${add} (${result});`).join(" ")}
      Printf ("%llx\\n", sum);
    }`;
  });
  await expectSameAsClang(`
    unsigned long long sum;
    long long values[] = { 0, 1, -1, 127, -128, 40000, -2147483648LL, 0x123456789abcLL };
    void add (long long value) { sum = sum * 31 + value; }
    void addFloat (double value) { add (*(long long *) &value << 1); }
    ${functions.join("\n")}
    void Main () {
      for (int i = 0; i < 8; i++) for (int j = 0; j < 8; j++) {
        ${ALL_TYPES.map((_, index) => `try${index} (values[i], values[j]);`).join(" ")}
      }
    }`);
});

test("statics, bit-fields and switches are laid out and run as by clang", async () => {
  await expectSameAsClang(`
    struct __attribute__ ((packed)) Packed { char c; int i; } packed[2] = { { 1, -2 }, { 3, 4 } };
    struct Mixed { char c; double d; short s[3]; float f; char *text; long long big; }
      mixed[3] = { [1] = { 'x', 0.1, { 1, -2 }, 1.5f, "a \\\\ \\"b\\", \\xff", -5000000000LL } };
    struct { int low : 3; unsigned high : 4; short wide; } bits = { -2, 9, -7 };
    int sparse[300] = { 5, 6 }, *inner = &sparse[1], **outer = &inner;
    short *member = &mixed[1].s[1];
    int dense (int n) { switch (n) { case 2: case 3: return 1; case 5: n++; default: return n; } }
    int far (int n) { switch (n) { case -1: return 1; case 4: return 2; case 9000: return 3; } return 0; }
    int wide (long long n) { switch (n) { case 1: return 1; case 1LL << 32: return 2; } return 0; }
    void Main () {
      unsigned char *bytes = (unsigned char *) packed;
      for (int i = 0; i < sizeof packed; i++) Printf ("%x ", bytes[i]);
      for (int i = 1; i < 2; i++) Printf ("%c %a %d %f %s %lld\\n",
        mixed[i].c, mixed[i].d, *member, mixed[i].f, mixed[i].text, mixed[i].big);
      for (int n = -2; n < 7; n++) {
        Printf ("%d %d %d %d ", bits.low++, bits.high--, bits.wide, **outer + inner[-1]);
        Printf ("%d %d %d %d\\n", dense (n), far (n), wide (n), wide ((long long) n << 32));
      }
    }`);
});
