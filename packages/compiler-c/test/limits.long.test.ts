import { expect, test } from "vitest";
import { compileProgram, programOf, run } from "./run-c.ts";

const doubling = (first) =>
  `#define A0 ${first}\n` +
  Array.from({ length: 40 }, (_, n) => `#define A${n + 1} A${n} A${n}\n`).join("");

test.each([
  ["a macro that doubles into nothing", `${doubling("")} Main () { A40 }`, /192 MiB of memory/],
  ["a huge initialiser", "int a[1 << 28] = { [0 ... (1 << 28) - 1] = 1 };", /192 MiB of memory/],
  [
    "an expression without end",
    `Main () { return ${"!".repeat(100_000)} 1; }`,
    /nested too deeply/,
  ],
  [
    "too much code",
    `${doubling("x++;")} int x; Main () { A13 }`,
    /at most \d+ machine instructions/,
  ],
  ["too large a file", `/*${" ".repeat(256 * 1024)}*/`, /limit of 262144 bytes/],
])("%s is refused, and the next file compiles", async (_, text, message) => {
  const { errors } = await compileProgram(text);
  expect(errors).toMatchObject([{ code: "source-limit", message: expect.stringMatching(message) }]);
  expect((await compileProgram("Main () { }")).ok).toBe(true);
});

test.each([
  ["char a[2000000000], b[2000000000]; Main () { a[1] = b[2]; }", "memory-limit"],
  ["Main () { char a[2000000000], b[2000000000]; a[1] = b[2] + Getpid (); }", "call-depth-limit"],
  ["Main () { for (;;) malloc (1); }", "memory-limit"],
  ["#pragma clang __debug crash\nMain () { }", "normal"],
])("%j halts as %s", async (text, cause) => {
  expect(run(await programOf(text)).halt.cause).toBe(cause);
});

test("the memory of a process that has exited is used again", async () => {
  const program = await programOf(`char cells[100000];
    Main () { for (int i = 0; i < 5000; i++) { int child = Fork (); if (!child) Exit (); Yield (child); } }`);
  expect(run(program)).toMatchObject({ halt: { cause: "normal" }, usage: { calls: 10_000 } });
});

test("a file compiles to the same code whatever clang has compiled before", () => {
  const text = '#ifdef SEEN\n#error\n#endif\nMain () { Printf ("%d", __COUNTER__); }';
  const first = compileProgram(text);
  expect(first.ok).toBe(true);
  // Enough to fill more than one instance of clang.
  for (let n = 0; n < 40; n++) {
    const other = `#define SEEN\nint a[] = { ${"__COUNTER__,".repeat(100 * n)} 0 }; Main () { }`;
    expect(compileProgram(n === 5 ? "Main ( {" : other).ok).toBe(n !== 5);
    expect(compileProgram(text)).toEqual(first);
  }
});
