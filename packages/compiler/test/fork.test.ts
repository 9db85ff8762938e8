import { expect, test } from "vitest";
import { sampleNames, sampleText } from "../../../test/support/samples.ts";
import { runMain, runSource } from "./run-source.ts";

test.each(sampleNames("programs/*.ts"))("%s prints its .out", (path) => {
  const program = sampleText(path).replace(/^import .*/, "");
  const { output } = runSource({ program });
  expect(`${output}\nSystem exiting (normal)\n`).toBe(sampleText(path.replace(/ts$/, "out")));
});

test.each([
  ["a getter", "const r = ({ get x() { return Fork(); } }).x;"],
  ["a sort comparator", "let r; [1, 2].sort(() => (r = Fork()));"],
  ["a map callback", "const [r] = [1].map(() => Fork());"],
  ["a field of a base class", "class A { r = Fork(); } const { r } = new (class extends A {})();"],
  ["an object's toString", "let r; Printf('%s', { toString: () => ((r = Fork()), '') });"],
])("Fork works inside %s", (_, code) => {
  expect(runMain(`${code} Printf("%d:%d ", Getpid(), r);`).output).toBe("1:2 2:0 ");
});

test("Fork and Yield work in module-level code", () => {
  const program = `const r = Fork(); if (r) Yield(r);
    export function Main() { Printf("%d ", Getpid()); }`;
  expect(runSource({ program }).output).toBe("2 1 ");
});

test("a child remembers what its parent saw, not what is true now", () => {
  const { output } = runMain(`
    const parent = Getpid(), self = Yield(1), bad = Yield(0), random = Math.random();
    globalThis.shared = 1;
    if (Fork() === 0) globalThis.shared = 2; else Yield(2);
    Printf("%d %d %d %d %d\\n", parent, self, bad, globalThis.shared, random === Math.random());`);
  expect(output).toBe("Bad pid 0 (out of range), can't schedule\n1 1 -1 2 0\n1 1 -1 1 0\n");
});

test("Exit runs no finally, even from a comparator", () => {
  const { output } = runMain(`
    Fork();
    try { Printf("%d", Getpid()); [1, 2].sort(() => Exit(3)); } catch { Printf("c"); } finally { Printf("f"); }`);
  expect(output).toBe("12");
});

test("two thousand forks fit in the limits, from one parent or in a chain", () => {
  const fromOne = `let sum = 0;
    for (let i = 0; i < 2000; i++) { const c = Fork(); if (c === 0) Exit(); sum += Yield(c) === c; }
    Printf("%d", sum);`;
  expect(runMain(fromOne).output).toBe("2000");
  const chain = 'let n = 0; for (; n < 2000; n++) if (Fork() !== 0) Exit(); Printf("%d", n);';
  expect(runMain(chain).output).toBe("2000");
});

test("copying has a limit of its own, which says so", () => {
  const body = "for (;;) { const c = Fork(); if (c === 0) Exit(); Yield(c); }";
  const { halt } = runMain(body, { limits: { stepsPerRun: 10_000 } });
  expect(halt.message).toMatch(/40,000 steps.*repeating its parent's steps/);
});

test("deep recursion is limited by a count, and can switch at the bottom", () => {
  const sum = "const sum = (n) => (n ? n + sum(n - 1) : Yield(1));";
  expect(runMain(`${sum} Printf("%d", sum(10000));`).output).toBe("50005001");
  expect(runMain(`${sum} sum(1e6);`).halt.cause).toBe("call-depth-limit");
  expect(runMain("({ get x() { return this.x; } }).x;").halt.cause).toBe("call-depth-limit");
});

test("an uncaught exception names its cause, file and line", () => {
  const { output } = runMain(
    `Printf("a");\nconst f = () => {\n  throw new RangeError("big"); };\nf();`,
  );
  expect(output).toBe(
    "a\nKernel Panic! Uncaught RangeError: big (program.ts:3:3)\n\nSystem exiting (abnormal)\n",
  );
  expect(runMain("const o = {}; o.go();").halt.message).toBe(
    "Uncaught TypeError: o.go is not a function",
  );
});
