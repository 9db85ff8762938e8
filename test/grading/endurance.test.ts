import { afterAll, expect, it } from "vitest";
import { createEngine } from "#engine";

import { createSandbox } from "#sandbox";
import { prepareTests } from "../../packages/kinds/context-switch/judge/suite.ts";
import { sampleBytes } from "../support/samples.ts";
import { cKernelWith, kernelWith, pa1 } from "./samples.ts";

const engine = createEngine({ processes: 1 });
const sandbox = createSandbox({ processes: 1, realm: "isolate" });
afterAll(() => Promise.all([engine.close(), sandbox.close()]));

const grade = (kernel) => engine.grade({ grader: pa1, seed: "a secret", ...kernel });
const walk = (await prepareTests(sandbox, pa1, "a secret")).find((test) => test.endurance);

async function stateChanges({ fileName, bytes }) {
  const kernel = { name: fileName, text: bytes.toString() };
  const { value } = await sandbox.withSession(
    { kind: "context-switch", kernel, allowBuiltin: false },
    (session) => session.run([{ program: walk.program, ...walk.options }]),
  );
  expect(value[0].halt.cause).toBe("normal");
  return value[0].usage.stateChanged;
}

it.each([
  "local-flag.ts",
  "table-per-pid.ts",
  "shared-flag-reset.ts",
  "self-yield-shortcut.ts",
  "switch-in-helper.ts",
  "bound-method.ts",
  "closure-as-static.ts",
  "checks-itself-with-a-closure.ts",
  "old-style-definition.c",
  "later-memcpy.c",
])("spares %s, which holds only pids and flags", async (fileName) => {
  const bytes = sampleBytes(`pa1/correct/${fileName}`);
  expect(await stateChanges({ fileName, bytes })).toBe(false);
});

it.each([
  ["in flags alone", "for (let i = 0; (bits[i] = !bits[i]) === false; ) i++;", "const bits = [];"],
  ["in a closure", "next();", "const next = ((n) => () => n++)(0);"],
  [
    "in a private field",
    "c.next();",
    "class C { #n = 0; next() { this.#n++; } } const c = new C();",
  ],
  ["behind this", "next();", "class C { n = 0; next = () => this.n++; } const { next } = new C();"],
  ["behind bind", "next();", "const next = function () { this.n++; }.bind({ n: 0 });"],
  [
    "behind arguments",
    "next();",
    "const next = (function () { return () => arguments[0]++; })(0);",
  ],
  ["in a bound argument", "next();", "const next = ((o) => o.n++).bind(null, { n: 0 });"],
  ["in a chain of closures", "const old = last; last = () => old;", "let last = null;"],
  ["on a function", "MySwitchContext.n = (MySwitchContext.n ?? 0) + 1;", ""],
  ["in an iterator", "const [next] = all;", "const all = new Array(99999).keys();"],
  ["of one pid's turns", "if (p === 7) n++;", "let n = 0;"],
  ["of yields to oneself in a row", "n = p === GetCurProc() ? n + 1 : 0;", "let n = 0;"],
  ["of how long a process has waited", "n = p === 7 ? 0 : n + 1;", "let n = 0;"],
])("sees a count %s", async (_, statements, declarations) => {
  expect(await stateChanges(kernelWith(statements, declarations))).toBe(true);
});

it.each([
  ["in a static", "static int n; n++;", ""],
  ["in a local that is never set", "int n; n++;", ""],
  ["on the heap", "if (!n) n = malloc (4); ++*n;", "#include <stdlib.h>\nint *n;"],
])("sees a count in C %s", async (_, statements, declarations) => {
  expect(await stateChanges(cKernelWith(statements, declarations))).toBe(true);
});

it.each([
  ["switches", "if (n[0]++ === 65535) return 0;"],
  ["one process's switches", "if (n[p]++ === 65535) return 0;"],
  ["new pids", "if (p === (GetCurProc() % 10) + 1 && n[0]++ === 65535) return 0;"],
  [
    "how long a process waits",
    "n[0]++; if (n[p] && ((n[0] - n[p]) & 65535) > 65e3) return 0; n[from] = n[0];",
  ],
])("fails a kernel with a 16-bit count of %s", async (_, statements) => {
  const report = await grade(kernelWith(statements, "const n = new Uint16Array(11);"));
  const failed = report.tests.filter(({ status }) => status !== "passed");
  expect(failed.map(({ name }) => name)).toEqual(["twenty thousand switches"]);
});

it("fails a kernel in C with a 16-bit count", async () => {
  const report = await grade(cKernelWith("static unsigned short n; if (++n == 0) return 0;"));
  expect(report.diagnosis.id).toBe("wears-out");
});

it("gives full marks to a kernel whose count does no harm, and whose checks are slow", async () => {
  const statements = `n++; const check = () => console.assert(p > 0, "no pid"); check();`;
  expect((await grade(kernelWith(statements, "let n = 0;"))).score).toBe(100);
});
