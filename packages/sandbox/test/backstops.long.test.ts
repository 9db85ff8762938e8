import { afterAll, describe, expect, test } from "vitest";
import { WITH_LONG_SWITCH, WITH_MANY_DPRINTFS } from "../../../test/grading/large-kernels.ts";
import { kernelWith } from "../../../test/grading/samples.ts";
import { encodeScript } from "../../../test/support/context-switch.ts";
import { Overrun } from "../src/child/overrun.ts";
import { createSandbox } from "../src/index.ts";

/** Two processes that yield to each other. */
function rally(switches) {
  const yields = Array.from({ length: switches }, (_, at) => ({
    call: "yield",
    pid: 2 - (at % 2),
  }));
  return { program: { kind: "script", script: encodeScript([{ call: "fork" }, ...yields]) } };
}

async function causesIn(sandbox, { bytes }, requests) {
  const options = {
    kind: "context-switch",
    kernel: { name: "k.ts", text: bytes.toString() },
    allowBuiltin: false,
    limits: { cpuMilliseconds: 300, stepsPerRun: 15_000_000 },
    totalCpuMilliseconds: 300,
  };
  const { value } = await sandbox.withSession(options, (session) => session.run(requests));
  return [...new Set(value.map((outcome) => outcome.halt?.cause ?? outcome.status))];
}

describe.each(["isolate", "light"])("in the %s realm", (realm) => {
  const sandbox = createSandbox({ processes: 1, realm });
  afterAll(() => sandbox.close());

  test("a program's counted steps do not count against the CPU backstop", async () => {
    const text = "export function Main() { for (;;) Math.abs(1); }";
    const endless = { program: { kind: "file", file: { name: "p.ts", text } } };
    expect(await causesIn(sandbox, kernelWith(""), [endless])).toEqual(["run-step-limit"]);
  });

  test("a built-in that hangs is stopped after many counted steps too", async () => {
    const hangs = 'if (++n > 500) /(a+)+b/.test("a".repeat(60));';
    const kernel = kernelWith(`for (let i = 0; i < 19_000; i++); ${hangs}`, "let n = 0;");
    expect(await causesIn(sandbox, kernel, [rally(600)])).toEqual(["cpu-limit"]);
  });
});

describe("in an isolate", () => {
  const sandbox = createSandbox({ processes: 1, realm: "isolate" });
  afterAll(() => sandbox.close());

  test.each([
    ["a switch of 3,000 cases", WITH_LONG_SWITCH, [rally(20_000)]],
    ["4,000 DPrintfs", WITH_MANY_DPRINTFS, [rally(1500)]],
    [
      "recursion 11,000 deep",
      kernelWith("down(11_000);", "function down(n) { if (n > 0) down(n - 1); }"),
      [rally(300)],
    ],
    [
      "closures and exceptions",
      kernelWith("for (let i = 0; i < 50; i++) try { (() => { throw i; })(); } catch {}"),
      [rally(2000)],
    ],
    [
      "a large table, which each run makes again",
      kernelWith("", "const table = new Array(1e6).fill(0);"),
      Array(150).fill(rally(2)),
    ],
  ])("a kernel with %s meets no backstop", async (_, kernel, requests) => {
    expect(await causesIn(sandbox, kernel, requests)).toEqual(["normal"]);
  });

  test.each([
    ["makes tables for ever", "for (;;) new Array(1e6).fill(0);"],
    ["spreads a table for ever", "const a = new Array(1e6).fill(0); for (;;) [...a];"],
    ["compares long strings", 'const a = "x".repeat(1e7); for (;;) a + "a" < a + "b";'],
    ["squares a big integer", "for (let x = 3n; ; ) x *= x;"],
  ])("a kernel that %s meets the CPU backstop", async (_, statements) => {
    expect(await causesIn(sandbox, kernelWith(statements), [rally(2)])).toEqual(["cpu-limit"]);
  });
});

describe("an overrun", () => {
  const after = (...intervals) => {
    const overrun = new Overrun();
    for (const [spent, allowed] of intervals) overrun.add(spent, allowed);
    return overrun.milliseconds;
  };

  test("is made up for by later allowances", () => {
    expect(after([100, 0], [30, 90])).toBe(40);
  });

  test("is lessened by no more than two seconds of earlier ones", () => {
    expect(after([30, 90_000], [2100, 0])).toBe(100);
  });
});
