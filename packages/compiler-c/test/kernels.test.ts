import { describe, expect, test } from "vitest";
import { encodeScript } from "../../../test/support/context-switch.ts";
import { sampleText } from "../../../test/support/samples.ts";
import { compileKernel, kernelOf, run } from "./run-c.ts";

const FORK = { call: "fork" };
const to = (pid) => ({ call: "yield", pid });
const script = (...steps) => encodeScript(steps);

test("a local keeps its last value, and each process has its own", async () => {
  const kernel = await kernelOf(sampleText("pa1/correct/old-style-definition.c"));
  const { kernelEvents } = run(script(FORK, to(2), to(1)), { kernel, kernelEvents: 100 });
  const shown = kernelEvents
    .filter(({ kind }) => /save|second/.test(kind))
    .map(({ kind, pid, position, locals, statics }) => {
      const values = [...locals, ...statics].map(({ name, value }) => `${name}=${value}`);
      return `${kind} in ${pid} at ${position.line}: ${values.join(" ")}`;
    });
  expect(shown.slice(0, 3)).toEqual([
    "save in 1 at 11: p=2 resumed=0 from=1",
    "save in 2 at 11: p=1 resumed=0 from=2",
    "second-return in 1 at 11: p=2 resumed=1 from=2",
  ]);
});

test("each run starts with fresh statics, stacks and heap, even after a halt", async () => {
  const kernel = await kernelOf(`int counter = 5, zero;
    MySwitchContext (p) {
      int unset, *cell = malloc (4);
      Printf ("%d %d %d %d", counter++, zero++, unset++, (*cell)++);
      Panic ("stop");
    }`);
  const outputs = [1, 2].map(() => run(script(to(1)), { kernel }).output);
  expect(outputs[0]).toMatch(/^5 0 0 0\nKernel Panic! stop\n/);
  expect(outputs[1]).toBe(outputs[0]);
});

test("statics are shown by their types and measured in bytes, unused or not", async () => {
  const kernel = await kernelOf(`#include "sys.h"
    static struct { char tag; double weight; int *next; } entry = { -2, 0.5 };
    static unsigned short grid[2][2] = { { 1, 65535 } };
    static CONTEXT table[2];
    static int unused[100];
    void NewContext (int p, CONTEXT *c) { table[p] = *c; malloc (7); }
    int MySwitchContext (int p) { return p; }`);
  const { kernelEvents, usage } = run(script(to(1)), {
    kernel,
    kernelEvents: 1,
    measureStatics: true,
  });
  const byName = (list, key) => Object.fromEntries(list.map((one) => [one.name, one[key]]));
  expect(byName(kernelEvents[0].statics, "value")).toMatchObject({
    entry: "{.tag = -2, .weight = 0.5, .next = NULL}",
    grid: "{{1, 65535}, {0, 0}}",
    table: "{{}, {pid 1}}",
  });
  const sizes = byName(usage.staticSamples.at(-1).sizes, "bytes");
  expect(sizes).toEqual({ entry: 24, grid: 8, table: 88, unused: 400, heap: 7 });
});

test("a step is a call or a turn of a loop", async () => {
  const kernel = await kernelOf(`MySwitchContext (p) {
    GetCurProc ();
    for (int i = 0; i < 10; i++) ;
    return p;
  }`);
  const { usage } = run(script(to(1)), { kernel });
  expect(usage).toMatchObject({ steps: 1 + 1 + 10, busiestPosition: { line: 3 } });
});

test("DPrintf cannot change how a run goes", async () => {
  const kernel = await kernelOf('MySwitchContext (p) { DPrintf ("%s %s %d", p); return p; }');
  const { halt, debugOutput } = run(script(to(1)), { kernel, debugOutput: true });
  expect(halt.cause).toBe("normal");
  expect(debugOutput).toMatchObject([{ text: "(bad pointer) (null) 0" }]);
});

test.each([
  ["later-table-one-short", "bad-memory-access", "Index 10 is outside table", 11],
  ["later-table-in-a-struct", "bad-memory-access", "Index 10 is outside the array", 11],
  ["later-keeps-the-pointer", "restored-stale-context", "valid only during that call", 19],
  ["later-copies-a-pointers-size", "restored-unsaved-context", "only partly copied", 22],
  [
    "saved-in-a-returned-frame",
    "restored-stale-context",
    "the function that saved it has returned",
    16,
  ],
  ["system-call-in-kernel", "system-call-in-kernel", "Getpid() is a system call", 10],
])("%s panics", async (name, cause, message, line) => {
  const kernel = await kernelOf(sampleText(`pa1/wrong/${name}.c`));
  const { halt } = run(script(...Array(9).fill(FORK), to(10), to(1)), { kernel });
  expect(halt).toMatchObject({ cause, side: "kernel", position: { line } });
  expect(halt.message).toContain(message);
});

test("the later edition's skeleton switches as the built-in does", async () => {
  const kernel = await kernelOf(sampleText("pa1/zero/later-untouched-skeleton.c"));
  const steps = [FORK, FORK, to(3), to(1), to(1), to(2)];
  expect(run(script(...steps), { kernel }).trace).toEqual(run(script(...steps)).trace);
});

describe("facts", () => {
  test("follow symbols, in code that can be reached", async () => {
    const { facts } = await compileKernel(`#define GLUE(a, b) a##b
      struct Big { int cells[20]; } one, other;
      int shared, lonely;
      int neverCalled () { return SwitchContext (malloc (1)); }
      int abs (n) { return shared; }
      MySwitchContext (p) {
        one = other; lonely = abs (shared);
        DPrintf ("%d", strlen ("é")); memcpy (&one, &other, 4);
        return GLUE (RefSwitch, Context) (p);
      }`);
    expect(facts.builtinUses).toEqual([{ line: 9, column: 16 }]);
    expect(facts.libraryCalls).toEqual([
      { name: "strlen", position: { line: 8, column: 24 }, atLoad: false, forMessage: true },
      { name: "memcpy", position: { line: 8, column: 39 }, atLoad: false, forMessage: false },
    ]);
    expect(facts.needlessStatics.map(({ name }) => name).sort()).toEqual([
      "lonely",
      "one",
      "other",
    ]);
  });

  test.each([
    ["later-local-copies", "later"],
    ["bits-and-own-names", "handout"],
    ["unused-headers-and-debugging", "handout"],
  ])("%s is of the %s edition", async (name, edition) => {
    expect((await compileKernel(sampleText(`pa1/correct/${name}.c`))).facts.edition).toBe(edition);
  });
});
