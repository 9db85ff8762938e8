import { describe, expect, test } from "vitest";
import { runSource } from "./run-source.ts";

const program = `export function Main() {
  for (let i = 0; i < 3; i++) {
    if (Fork() === 0) { Printf("%d<%d ", Getpid(), Yield(Getpid() - 1)); Exit(); }
  }
  for (const pid of [4, 1, 3, 2]) Printf("1<%d ", Yield(pid));
}`;
const expected = runSource({ program }).output;

/** `save` must call SaveContext(me) once, and then `after()` each time that it returns. */
const kernelWith = (save, declarations = "") => `
  let from = 0;
  ${declarations}
  export function MySwitchContext(p: number): number {
    const me = (from = GetCurProc());
    let passes = 0;
    const after = () => { if (passes++ === 0) RestoreContext(p); };
    ${save}
    return from;
  }`;

describe("SaveContext returns twice from", () => {
  test.each([
    ["a statement", "SaveContext(me); after();"],
    ["a condition", "if (SaveContext(me) || after()) from = -1;"],
    ["an argument", "after(SaveContext(me));"],
    ["a template", "`${SaveContext(me)} ${after()}`;"],
    ["an array literal", "[...[1], SaveContext(me), after()];"],
    ["a computed key", "({ [SaveContext(me) ?? 'k']: after() });"],
    ["a default value", "const [a = SaveContext(me), { b = after() } = {}] = [];"],
    ["a default parameter", "((a = SaveContext(me)) => after())();"],
    ["a loop's update", "for (let i = 0; ; i = 1, SaveContext(me)) if (i) { after(); break; }"],
    ["a for…of", "for (const pid of [me]) { SaveContext(pid); after(); }"],
    ["a case", "switch (1) { case SaveContext(me): default: after(); }"],
    ["a catch", "try { null.x; } catch { SaveContext(me); after(); }"],
    ["a finally", "try { return -1; } finally { SaveContext(me); after(); return from; }"],
    ["a forEach callback", "[me].forEach((pid) => { SaveContext(pid); after(); });"],
    ["a Map's callback", "new Map([[1, me]]).forEach((pid) => after(SaveContext(pid)));"],
    ["a typed array's callback", "Int8Array.of(me).map((pid) => after(SaveContext(pid)));"],
    ["call, apply and bind", "SaveContext.call.apply(SaveContext.bind(0), [0, me]); after();"],
    ["a constructor", "new (class { constructor() { SaveContext(me); after(); } })();"],
    ["a field", "new (class { #a = SaveContext(me); b = after(); })();"],
    ["a static block", "class A { static { SaveContext(me); after(); } }"],
    ["an optional call", "({ SaveContext })?.SaveContext?.(me); after();"],
    [
      "a thousand helpers down",
      "const down = (n) => (n ? down(n - 1) : after(SaveContext(me))); down(1000);",
    ],
  ])("%s", (_, save) => {
    expect(runSource({ program, kernel: kernelWith(save) }).output).toBe(expected);
  });
});

test("the second return is still inside its try", () => {
  const save = "try { SaveContext(me); after(); throw 1; } catch { return from; } from = -1;";
  expect(runSource({ program, kernel: kernelWith(save) }).output).toBe(expected);
});

test("an exception after the second return reaches a caller's catch", () => {
  const save = "try { (() => { after(SaveContext(me)); throw from; })(); } catch (e) { return e; }";
  expect(runSource({ program, kernel: kernelWith(save) }).output).toBe(expected);
});

test("RestoreContext runs no catch, finally or iterator's return, even from a getter", () => {
  const kernel = kernelWith(
    `SaveContext(me);
     try { for (const _ of closing) ({ get x() { after(); } }).x; }
     catch { from = -1; } finally { if (passes === 1) from = -2; }`,
    `const closing = { [Symbol.iterator]() {
       let n = 0; return { next: () => ({ done: n++ > 0 }), return() { from = -3; return {}; } };
     } };`,
  );
  expect(runSource({ program, kernel }).output).toBe(expected);
});

test.each([
  ["a getter", "({ get x() {\nSaveContext(me); } }).x;"],
  ["a sort comparator", "[1, 2].sort(() => {\nSaveContext(me); });"],
  ["a helper of valueOf", "const f = () => {\nSaveContext(me); }; +{ valueOf: () => f() };"],
  ["a proxy for a built-in", "new Proxy([].sort, {}).call([1, 2], () => {\nSaveContext(me); });"],
])("a save inside %s is refused with its place", (_, save) => {
  expect(runSource({ program, kernel: kernelWith(save) }).halt).toMatchObject({
    cause: "unsupported",
    file: "kernel.ts",
    position: { line: 9, column: 1 },
  });
});

test.each([
  ["saved-another-pid", "\nSaveContext(p);"],
  ["restored-dead-pid", "\nRestoreContext(9);"],
  ["restored-dead-pid", "\nRestoreContext('2');"],
  ["restored-unsaved-context", "\nRestoreContext(p);"],
  ["restored-stale-context", "(() => SaveContext(me))();\nRestoreContext(me);"],
  [
    "restored-stale-context",
    "try { (() => { throw SaveContext(me); })(); } catch {}\nRestoreContext(me);",
  ],
  ["returned-into-exited-process", "\nreturn 1;"],
  ["panic", "try {\nPanic('no'); } finally { Printf('ran'); }"],
  ["uncaught-exception", "try {\nnull.x; } finally { from++; }"],
  ["switch-step-limit", "\nfor (;;) try { continue; } catch {} finally { continue; }"],
  ["call-depth-limit", "const f = () =>\nf(); try { f(); } catch {}"],
])("halts with %s at the kernel's line: %s", (cause, save) => {
  const { halt } = runSource({ program, kernel: kernelWith(save) });
  expect(halt).toMatchObject({ cause, side: "kernel", position: { line: 9 } });
});

test.each([
  ["undefined", "undefined"],
  ["'1'", '"1"'],
  ["1.5", "1.5"],
  ["true", "true"],
  ["1n", "1n"],
  ["({ valueOf() { Printf('ran'); return 1; } })", "an object"],
])("returning %s is a wrong value, never a number, and the run goes on", (value, shown) => {
  const { output } = runSource({
    program: 'export function Main() { const r = Yield(1); Printf("%d %d", r, r == 1); }',
    kernel: `export const MySwitchContext = () => ${value};`,
  });
  expect(output).toBe(`${shown} 0`);
});

test("an endless kernel stops at the same point every time", () => {
  const kernel = "let n = 0; export function MySwitchContext() { for (;;) Printf('%d ', n++); }";
  const { output } = runSource({ program, kernel, limits: { stepsPerSwitch: 9 } });
  expect(output).toMatch(/^0 1 2 3 \nKernel Panic! Step limit reached: 9 steps/);
});

test("kernel events show the locals and statics at both returns", () => {
  const kernel = kernelWith("SaveContext(me); after();");
  const { kernelEvents } = runSource({ program, kernel, kernelEvents: 100 });
  const shown = (kind) => {
    const event = kernelEvents.find((item) => item.kind === kind && item.pid === 1);
    return [...event.locals, ...event.statics].map(({ name, value }) => `${name}=${value}`).join();
  };
  expect(shown("save")).toBe("p=4,me=1,passes=0,from=1");
  expect(shown("second-return")).toBe("p=4,me=1,passes=1,from=2");
});
