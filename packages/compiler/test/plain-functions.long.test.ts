import { afterEach, expect, test, vi } from "vitest";
import { compile } from "#compiler";
import { kernelImage } from "#compiler/runtime";
import { kindNamed } from "#kinds";
import { DEFAULT_LIMITS, FileRole, System } from "#umix";
import { CallGraph } from "../src/analysis/call-graph.ts";
import { generateProgram } from "./generate-program.ts";

const ROLE = new FileRole(kindNamed("scheduler"), "solution");
const OTHER_ENTRY_POINTS = ROLE.entryPoints
  .filter(({ name }) => name !== "SchedProc")
  .map(({ name }) => `export function ${name}() { return 1; }`);

/** Calls the SchedProc of a kernel that has nothing else. */
function decide(text, limits) {
  const { code } = compile({ name: "k.ts", text: [text, ...OTHER_ENTRY_POINTS].join("\n") }, ROLE);
  const inputs = { solution: {}, program: "", limits: { ...DEFAULT_LIMITS, ...limits } };
  const system = new System(inputs, () => ({ at: 0, workload: "", state: {} }));
  const calls = Object.fromEntries(ROLE.kind.kernel.calls.map(({ name }) => [name, () => 0]));
  const kernel = system.install(kernelImage(code, ROLE), calls);
  let result;
  const { halt, usage } = system.run(() => {
    system.load(kernel);
    system.enterKernelForInit("SchedProc");
    result = kernel.entryPoint("SchedProc")(0, []);
    system.leaveKernel("tick");
  });
  return { isPlain: code.plainEntryPoints.includes("SchedProc"), outcome: { result, halt, usage } };
}

function decideAs(isShallow, text, limits) {
  vi.spyOn(CallGraph.prototype, "isShallow").mockReturnValue(isShallow);
  return decide(text, limits).outcome;
}

afterEach(() => vi.restoreAllMocks());

test("plain functions do what V8 does, in the same steps as state machines", () => {
  for (let seed = 0; seed < 25; seed++) {
    const body = generateProgram(seed);
    const text = `const pause = () => {}; export function SchedProc() { return (() => { ${body} })(); }`;
    const plain = decideAs(true, text);
    const expected = new Function("pause", `"use strict";${body}`)(() => undefined);
    expect(plain.result, `seed ${seed}`).toBe(expected);
    expect(plain, `seed ${seed}`).toEqual(decideAs(false, text));
  }
});

test.each([
  ["uncaught-exception", "return [].first.pid;", {}],
  ["load-step-limit", "for (;;) {}", {}],
  ["call-depth-limit", "return 1;", { callDepth: 1 }],
])("a plain function halts with %s where a state machine does", (cause, statement, limits) => {
  const text = `function choose() {\n${statement}\n}\nexport function SchedProc() { return choose(); }`;
  const plain = decideAs(true, text, limits);
  expect(plain.halt.cause).toBe(cause);
  expect(plain).toEqual(decideAs(false, text, limits));
});

test("a function is plain unless it can recur, however indirectly", () => {
  const direct = "const down = (n) => (n ? down(n - 1) : 7);";
  const byMethod = "const o = { m: (n) => (n ? o.m(n - 1) : 7) }; const down = (n) => o.m(n);";
  const entryPoint = "export function SchedProc() { return down(2000); }";
  expect(decide(`const down = (n) => Math.min(n, 7); ${entryPoint}`).isPlain).toBe(true);
  for (const text of [direct, byMethod]) {
    const { isPlain, outcome } = decide(text + entryPoint);
    expect([isPlain, outcome.result]).toEqual([false, 7]);
  }
});

test("a variable that is read before its declaration is still caught, through any chain of calls", () => {
  const text = `function read() { return late; } function viaAnother() { return read(); }
    viaAnother(); let late = 1; export function SchedProc() { return read(); }`;
  expect(decide(text).outcome.halt.message).toContain("Cannot access 'late' before initialization");
});
