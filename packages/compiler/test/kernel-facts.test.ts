import { describe, expect, test } from "vitest";
import { compileKernel } from "#compiler";
import { KERNEL_IMPORT, runMain } from "./run-source.ts";

const factsOf = (text) => compileKernel({ name: "k.ts", text }).facts;
const entry = (body) => `export function MySwitchContext(p: number) { ${body} }`;
const usageOf = (kernel, yields = 1) =>
  runMain(`for (let i = 0; i < ${yields}; i++) Yield(1);`, { kernel, measureStatics: true }).usage;

test.each([
  [1, `import { SwitchContext as go } from "umix/kernel"; ${entry("return go(p);")}`],
  [1, `import * as k from "umix/kernel"; ${entry('return (k as any)["SwitchContext"](p);')}`],
  [1, `const go = SwitchContext; ${entry("")}`],
  [1, `const go = (p) => SwitchContext(p); ${entry("go(p);")}`],
  [1, 'export { SwitchContext as MySwitchContext } from "umix/kernel";'],
  [0, `import { SwitchContext } from "umix/kernel"; type T = typeof SwitchContext; ${entry("")}`],
  [0, `function SwitchContext() {} ${entry("SwitchContext();")}`],
  [0, `function neverCalled(p) { return SwitchContext(p); } ${entry("")}`],
])("finds %d uses of the built-in switch in %s", (count, text) => {
  expect(factsOf(text).builtinSwitchUses).toHaveLength(count);
});

test("the source shows the library calls that a switch can reach, run or not", () => {
  const text = `const table = make(); function make() { return new Array(11); }
    const show = () => JSON.stringify(table);
    ${entry("if (p < 0) Math.abs(p); console.log(String(p), show());")}`;
  expect(factsOf(text).libraryCalls.map(({ name, forMessage }) => [name, forMessage])).toEqual([
    ["Math.abs", false],
    ["String", true],
  ]);
});

test("a run shows library calls under any name, and tells loading and messages apart", () => {
  const kernel = `const list = new Array(2).fill(0), { abs } = Math, own = { push() {} };
    const show = () => list.join();
    ${entry("abs(p); own.push(); list['in' + 'dexOf'](1); DPrintf(show()); for (const [] of [[]]);")}`;
  const calls = usageOf(kernel).libraryCalls;
  expect(calls.map((call) => [call.name, call.atLoad, call.forMessage])).toEqual([
    ["new Array", true, false],
    ["Array.prototype.fill", true, false],
    ["Math.abs", false, false],
    ["Array.prototype.indexOf", false, false],
    ["Array.prototype.join", false, true],
  ]);
});

describe("growth is seen in", () => {
  test.each([
    ["an array", "const a = [];", "a[a.length] = p;"],
    ["a string", "let s = '';", "s += p;"],
    ["a list", "let head = null;", "head = { next: head };"],
    ["a Map", "const m = new Map();", "m.set(m.size, p);"],
    [
      "a closure",
      "const add = (() => { const a = []; return () => (a[a.length] = 1); })();",
      "add();",
    ],
    ["a chain of closures", "let f = null;", "const last = f; f = () => (last, p);"],
    [
      "a private field",
      "const o = new (class { #a = []; add() { this.#a[this.#a.length] = 1; } })();",
      "o.add();",
    ],
    ["a function's property", "function f() {} f.s = '';", "f.s += p;"],
    ["globalThis", "globalThis.s = '';", "globalThis.s += p;"],
  ])("%s", (_, statics, body) => {
    const totals = usageOf(statics + entry(body), 256).staticSamples.map(({ sizes }) =>
      sizes.reduce((sum, { bytes }) => sum + bytes, 0),
    );
    expect(totals[2] - totals[1]).toBeGreaterThanOrEqual(256 - 64);
  });
});

test("weighing the statics runs none of the kernel's code", () => {
  const kernel = `const o = { get a() { Panic("ran"); } };
    const proxy = new Proxy({}, { ownKeys() { Panic("ran"); }, getPrototypeOf() { Panic("ran"); } });
    ${entry("console.log(o, proxy); return p;")}`;
  const options = { kernel, measureStatics: true, kernelEvents: 9, debugOutput: true };
  expect(runMain("Yield(1);", options).halt.cause).toBe("normal");
});

test("steps are counted for calls and turns, and the busiest line is named", () => {
  const usage = usageOf(entry("GetCurProc();\nfor (let i = 0; i < 9; i++);"), 2);
  expect(usage).toMatchObject({ switches: 2, steps: 24, busiestPosition: { line: 2 } });
});

test.each([
  [["me"], "me = from = GetCurProc(); let done = 0; SaveContext(me); if (done++) return from;"],
  [["flag"], "flag = 0; from = GetCurProc(); SaveContext(from); if (flag) return from; flag = 1;"],
  [[], "from = GetCurProc(); let done = 0; SaveContext(from); if (done++) return from;"],
  [[], "if (p) me = 1; SaveContext(me);"],
  [[], "me = me + 1;"],
])("advises on %j in %s", (names, body) => {
  const text = `${KERNEL_IMPORT} let me, from, flag; ${entry(`${body} RestoreContext(p);`)}`;
  expect(factsOf(text).needlessStatics.map(({ name }) => name)).toEqual(names);
});
