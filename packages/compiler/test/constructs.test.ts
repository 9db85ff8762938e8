import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { runSource } from "./run-source.ts";

/** Module-level code that ends by setting `result`. V8 runs it too, with the types stripped. */
const SAMPLES = {
  enums: `enum A { X, Y = 5, Z, S = "s", "a-b" = Y << 1 } enum A { More = 20 }
    result = [A, A[5], K.Q]; const enum K { P = 1, Q }`,
  namespaces: `namespace N { export let n = 1; const hidden = 2; export function f() { return n++ + hidden; }
    export namespace M { export const z = n; } } namespace A.B { export class C {} }
    namespace Types { export type T = 1; } result = [N.f(), N.n, N.M.z, A.B.C.name, "hidden" in N];`,
  types: `interface I { a: number } type T<U> = U[]; declare const gone: number;
    function f(x: number): number; function f(this: any, x: any, y?: any) { return arguments.length; }
    abstract class A implements I { declare d: string; abstract m(): void; a!: number; [k: string]: any }
    let v = <any>1; (v as any)++; v! += 1; result = [(f<any> satisfies any)(1), f.length, v];`,
  "parameter properties": `class A { constructor(public a: number, private b = a + 1) {} }
    class B extends A { c = 3; constructor(readonly d: number) { super(d); } } result = new B(1);`,
  "classes of built-ins": `class E extends Error { code = 7; constructor() { super("m"); this.name = "E"; } }
    class L extends Array {} class M extends Map { size2 = this.size; }
    result = [String(new E()), new E().code, L.of(1).map((x) => x) instanceof L, new M([[1, 2]]).size2];`,
  "class members": `let k = 0; class A { static #n = 1; static [k++] = A.#n; [k++] = 2; get g() { return this.#m(); }
    #m() { return new.target; } static has(o) { return #m in o; } static { var z = 4; this.z = z; } }
    result = [A[0], new A(), new A().g, A.has(new A()), A.has({}), A.z, Object.keys(A)];`,
  "constructors that return": `class A { constructor(o) { return o; } } function F() { this.a = 1; return 5; }
    result = [new A([1]), new A(undefined), new F(), typeof F];`,
  names: `const a = () => {}, b = class {}, { c = function () {} } = {}; let d; d = () => {};
    const e = function own() { return own.name; };
    result = [a.name, b.name, c.name, d.name, e(), [() => {}][0].name, { m: () => {} }.m.name];`,
  "names like ours": `const $ = 1, $f = 2, $v = function $pc() { return typeof $pc; }, é = 3, è = 4;
    class $parent extends Object { #$fields = $f; x = this.#$fields; }
    result = [$, $v(), new $parent(), é, è];`,
  "the dead zone": `const errors = []; const attempt = (f) => { try { f(); } catch (e) { errors.push(e.name); } };
    attempt(() => late); attempt(() => { late = 1; }); attempt(() => typeof late); attempt(() => new C());
    attempt(() => { switch (1) { case 0: let x; case 1: x = 1; } }); attempt(() => { let y = y; });
    let late = 1; class C {} result = errors;`,
  hoisting: `result = [f(), v]; function f() { return g(); function g() { return 1; } } var v = 2;
    { function f() {} } result.push(f(), ((a) => { var a; return a; })(3),
      ((a, b = () => a) => { var a = 2; return [a, b()]; })(1));`,
  "closures in loops": `const fs = []; for (let i = 0, j = () => i; i < 2; i++) { class C { v = i; }
    function g() { return i; } fs.push(j, g, () => new C().v, { m() { return i; } }.m); }
    result = fs.map((f) => f());`,
  objects: `const base = { m() { return 1; } }, __proto__ = 5;
    const o = { __proto__: base, m() { return super.m() + 1; }, 1e3: 1, 0x10: 2 };
    const d = { a: 1, b: { c: 2 } }; delete d.a; delete d?.b.c; delete d.x?.y;
    result = [o.m(), o, Object.keys({ __proto__ }), d, (o?.m)(), o.none?.a!.b];`,
  "for…in": `const o = { a: 1, b: 2, c: 3 }; result = []; let key;
    for (key in o) { delete o.b; result.push(key); } for (const k in null) result.push(k);`,
  callbacks: `const holes = [1, , 3]; result = [holes.map((x) => x * 2), holes.findIndex((x) => !x),
    holes.reduceRight((a, b) => a + "" + b), [...Int8Array.of(1, 2).filter((x) => x > 1)],
    Array.from(new Set("ab"), (c, i) => c + i), ["1", "2"].map(Number), [[1], 2].flatMap((x) => x),
    [].map.call("ab", (c) => c + c), [1].map(function () { return this; }, 7)];`,
  "branches on values that are nearly equal": `const values = [undefined, null, 0, "", "0", false, NaN, 1];
    const id = (x) => x, pick = (a, b) => { switch (a) { case id(b): return "same"; } };
    result = values.map((v) => { let [p, q, r] = [v, v, v];
      const { d = id("d") } = { d: v }, [e = id("e")] = [v];
      return [v ?? id("?"), v || id("|"), v && id("&"), v ? id("y") : id("n"), p ??= id("p"),
        q ||= id("q"), r &&= id("r"), d, e, ((f = id("f")) => f)(v), v?.toString(id(10)),
        values.map((w) => pick(v, w))].map(String); });`,
  operators: `result = [(-2) ** 2, 2 ** -1, 1 - -1, String(1n << 70n), 1e999 > 1, /a\\/b/u.source,
    (0, typeof undeclared), null ?? (0 || 2), String.raw\`\\u\${1}\`, "\\ud800".length];`,
};

test.each(Object.entries(SAMPLES))("%s", (_, source) => {
  const script = `let result; ${source}`;
  const { code } = transformSync(`"use strict"; ${script}`, { loader: "ts" });
  const expected = new Function(`"use strict"; ${code}; return JSON.stringify(result);`)();
  const program = `${script}; export function Main() { Printf("%s", JSON.stringify(result)); }`;
  expect(runSource({ program }).output).toBe(expected);
});

test("assigning to a constant is an exception, not a refusal", () => {
  const program = "const c = 1; export function Main() { c = 2; }";
  expect(runSource({ program }).halt.message).toMatch(/Assignment to constant variable 'c'/);
});
