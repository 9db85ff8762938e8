import { readdirSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { DEFAULT_LIMITS } from "#umix";
import { samplePath, sampleText } from "../../../test/support/samples.ts";
import { kernelOf, programOf, run } from "./run-c.ts";

const NORMAL = "\nSystem exiting (normal)\n";
const samples = readdirSync(samplePath("programs")).filter((n) => n.endsWith(".c"));

test.each(samples)("%s prints its .out, every time and under a C kernel too", async (name) => {
  const program = await programOf(sampleText(`programs/${name}`));
  const kernel = await kernelOf(sampleText("pa1/correct/later-memcpy.c"));
  const expected = sampleText(`programs/${name.replace(/c$/, "out")}`);
  expect(run(program).output).toBe(expected);
  expect(run(program, { kernel }).output).toBe(expected);
  expect(run(program, { kernel }).output).toBe(expected);
});

test("printf is buffered in each process, and Fork copies the buffer", async () => {
  const program = await programOf(`#include <stdio.h>
    Main () {
      printf ("twice\\n");
      Printf ("first\\n");
      if (Fork ()) { puts ("parent"); fflush (stdout); Printf ("flushed\\n"); exit (0); }
      setbuf (stdout, NULL);
      putchar ('!');
      fprintf (stderr, "debug %d", 1);
      Printf ("\\n");
    }`);
  const { output, debugOutput } = run(program, { debugOutput: true });
  expect(output).toBe(`first\ntwice\nparent\nflushed\ntwice\n!\n${NORMAL}`);
  expect(debugOutput).toMatchObject([{ text: "debug 1" }]);
});

test("Yield gives no pid when the kernel returned no value", async () => {
  const kernel = await kernelOf(sampleText("pa1/wrong/no-return-value.c"));
  const program = await programOf('Main () { Printf ("%d", Yield (1)); }');
  expect(run(program, { kernel }).output).toBe(`-2147483648${NORMAL}`);
});

describe("a fault halts the run, and names its line", () => {
  const FAULTS = [
    ["table[ten] = 1;", "Index 10 is outside table, which has 10 elements"],
    ["table[10] = 1;", "Index 10 is outside table, which has 10 elements"],
    ["p = table; p[ten]++;", "Index 10 is outside table, which has 10 elements"],
    ["p = table; p[9 - ten]++;", "Index -1 is outside table, which has 10 elements"],
    ["local[ten - 7] = 1;", "Index 3 is outside local, which has 3 elements"],
    ["p = local; p[3] = 1;", "Index 3 is outside local, which has 3 elements"],
    ["grid[0][ten - 8] = 1;", "Index 2 is outside the array, which has 2 elements"],
    ["p = &table[ten]; *p = 1;", "Index 10 is outside table, which has 10 elements"],
    ["p = &table[ten * ten];", "Index 100 is outside table, which has 10 elements"],
    ["both.first[ten] = 1;", "Index 10 is outside the array, which has 10 elements"],
    ["{ int sized[ten]; sized[ten] = 1; }", "outside every variable"],
    ["memset (table, 0, 41);", "past the end of table, which has 40 bytes"],
    ['strcpy (local, "twelve bytes");', "past the end of local, which has 12 bytes"],
    ["ten = *p;", "Read through a null pointer"],
    ["p[3] = 1;", "Write through a null pointer"],
    ["*(int *) -8 = 1;", "Write at the address 0xfffffff8"],
    ['Printf ("%s", 1 << 30);', "Read at the address 0x40000000"],
    ["((void (*) ()) p) ();", "Call through a null pointer"],
    ["((void (*) ()) table) ();", "does not point to a function"],
    ['p = "text"; *p = 0;', "Write to a string literal"],
    ["p = malloc (8); p[2] = 1;", "past the end of the 8 bytes allocated at line"],
    ["p = malloc (8); free (p); ten = *p;", "has been freed"],
    ["p = malloc (8); free (p); free (p);", "has been freed already"],
    ["free (table);", "that malloc did not return"],
    ["ten /= ten - 10;", "Division by zero"],
    ["ten = (1 << 31) / (9 - ten);", "overflows"],
    ["assert (ten == 9);", "Assertion failed: ten == 9"],
    ["{ char huge[ten << 20]; }", "Stack overflow: the limit is 8192 KiB"],
    ["Main ();", "Stack overflow: the limit is 12000 nested calls"],
    ["for (;;) ;", "Step limit reached"],
    ["for (;;) memset (big, 0, sizeof big);", "Step limit reached"],
    ["for (;;) malloc (1 << 20);", "Memory limit reached: 64 MiB"],
    ["calloc (1 << 20, 1 << 20);", "Memory limit reached: 64 MiB"],
    ["malloc (20 << 20); for (;;) Fork ();", "Memory limit reached: 64 MiB"],
  ];
  const HEAD = `#include <assert.h>
    int table[10], grid[2][2], big[10000], which = -1;
    struct { int first[10], second[10]; } both;
    void Main () {
      int ten = 10, local[3], *p = 0;
      if (which < 0) which = Yield (1);
      switch (which) {\n`;
  const firstLine = HEAD.split("\n").length;

  let program;
  beforeAll(async () => {
    const cases = FAULTS.map(([code], index) => `case ${index}: ${code} break;`);
    program = await programOf(`${HEAD}${cases.join("\n")} } }`);
  });

  // Compiling is slow, so there is one program, and the kernel tells it which fault to commit.
  const answering = (value) => () => ({
    load: () => undefined,
    entryPoint: () => () => value,
    busiestPosition: () => null,
    libraryCalls: () => [],
  });

  test.each(FAULTS.map((fault, index) => [...fault, index]))("%s", (_, message, index) => {
    const limits = { ...DEFAULT_LIMITS, stepsPerRun: 2_000_000 };
    const { halt } = run(program, { kernel: answering(index), limits });
    expect(halt.message).toContain(message);
    expect(halt).toMatchObject({ side: "program", position: { line: firstLine + index } });
  });
});
