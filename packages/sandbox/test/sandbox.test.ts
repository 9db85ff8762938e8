import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { outputOf } from "#umix";
import { encodeScript } from "../../../test/support/context-switch.ts";
import { sampleText } from "../../../test/support/samples.ts";
import { SandboxError, createSandbox } from "../src/index.ts";

const RIGHT = sampleText("pa1/correct/local-flag.ts");
const yieldsTo = (pid) => ({
  program: { kind: "script", script: encodeScript([{ call: "fork" }, { call: "yield", pid }]) },
});
const main = (body) => ({
  program: { kind: "file", file: { name: "p.ts", text: `export function Main() { ${body} }` } },
});

/** The right kernel, with code added at module level and at the start of each switch. */
const kernelWith = (atLoad, inSwitch = "") =>
  `${atLoad};${RIGHT.replace("let magic", `${inSwitch}; let magic`)}`;

function runIn(sandbox, text, requests, limits = {}) {
  const options = {
    kernel: { name: "k.ts", text },
    kind: "context-switch",
    allowBuiltin: false,
    limits,
  };
  return sandbox.withSession(options, (session) => session.run(requests));
}

const causesOf = ({ value }) => value.map((outcome) => outcome.halt?.cause ?? outcome.status);

function childPids() {
  const list = execFileSync("ps", ["-A", "-o", "pid=,ppid=,args="], { encoding: "utf8" });
  return list
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter((words) => +words[1] === process.pid && words.at(-1).endsWith("-process.js"))
    .map(([pid]) => +pid);
}

describe.each(["isolate", "light"])("in the %s realm", (realm) => {
  const sandbox = createSandbox({ processes: 1, realm });
  afterAll(() => sandbox.close());
  const run = (...args) => runIn(sandbox, ...args);
  const outputOfMain = async (body) =>
    outputOf((await run(RIGHT, [main(body)])).value[0]).split("\n")[0];

  test.each([
    [
      "k.ts",
      `import { GetCurProc } from "umix/kernel";
      export function MySwitchContext(p) {
        if (__umix_chosen_edit === 7)
          return 1;
        return GetCurProc();
      }`,
    ],
    [
      "k.c",
      `#include "sys.h"
      int MySwitchContext (int p) {
        if (__umix_chosen_edit () == 7)
          return 1;
        return GetCurProc ();
      }`,
    ],
  ])("a run of %s notes the lines that its chosen edit reaches", async (name, text) => {
    const options = { kernel: { name, text }, kind: "context-switch", allowBuiltin: false };
    const { value } = await sandbox.withSession(options, (session) =>
      session.run(
        [0, 7].map((chosenEdit) => ({ ...yieldsTo(2), measuresCoverage: true, chosenEdit })),
      ),
    );
    expect(value.map(({ lines }) => lines)).toEqual([
      { run: [3, 5], notRun: [4] },
      { run: [3, 4], notRun: [5] },
    ]);
  });

  test("a program that does not compile spoils no other", async () => {
    const result = await run(RIGHT, [yieldsTo(2), main("("), main("Yield(1);")]);
    expect(causesOf(result)).toEqual(["normal", "rejected", "normal"]);
  });

  test("a program sees no member of the stand-in for a kernel's wrong result", async () => {
    const kernel = RIGHT.replace("return from", "return { secret: 1 }");
    const program = main(
      'const got = Yield(1); Printf("%s %d\\n", typeof got, Reflect.ownKeys(got).length);',
    );
    const { value } = await run(kernel, [program]);
    expect(outputOf(value[0]).split("\n")[0]).toBe("object 0");
  });

  test("memory runs out in the test that is to blame, and later ones are skipped", async () => {
    const kernel = kernelWith(
      "const kept = []",
      "while (p === 1 && !from) kept.push(new Array(1e6).fill(1))",
    );
    const result = await run(kernel, [yieldsTo(2), yieldsTo(1), yieldsTo(2)]);
    expect(causesOf(result)).toEqual(["normal", "memory-limit", "skipped"]);
    expect(causesOf(await run(RIGHT, [yieldsTo(2)]))).toEqual(["normal"]);
  });

  test("a slow built-in meets the CPU limit, and its output and line are kept", async () => {
    const hang = {
      ...main('Printf("so far");\n/(a+)+b/.test("a".repeat(60));'),
      debugOutput: true,
    };
    const result = await run(RIGHT, [yieldsTo(2), hang, yieldsTo(2)], { cpuMilliseconds: 400 });
    expect(causesOf(result)).toEqual(["normal", "cpu-limit", "skipped"]);
    expect(outputOf(result.value[1])).toMatch(
      /^so far\nKernel Panic! CPU time limit.*\(p\.ts:2:1\)/,
    );
    expect(causesOf(await run(RIGHT, [yieldsTo(2)]))).toEqual(["normal"]);
  });

  test("many runs that are each a little slow meet the limit for them all", async () => {
    const kernel = { name: "k.ts", text: kernelWith('/(a+)+b/.test("a".repeat(21))') };
    const options = {
      kernel,
      kind: "context-switch",
      allowBuiltin: false,
      totalCpuMilliseconds: 200,
    };
    const requests = Array.from({ length: 2000 }, () => yieldsTo(2));
    const causes = causesOf(await sandbox.withSession(options, (session) => session.run(requests)));
    expect(causes.filter((cause) => cause === "cpu-limit")).toHaveLength(1);
    expect(causes.at(-1)).toBe("skipped");
  });

  test.each([
    ["a loop at load", "load-step-limit", "for (;;);", ""],
    ["a save at load", "unsupported", "SaveContext(0)", ""],
    ["a changed prototype", "uncaught-exception", "Array.prototype.push = () => 0", ""],
    ["a changed iterator", "uncaught-exception", "[].values().__proto__.next = () => 0", ""],
    ["a new method for all objects", "uncaught-exception", "Object.prototype.then = 1", ""],
    ["a replaced global", "uncaught-exception", "Int32Array = null", ""],
    ["reaching for Function", "uncaught-exception", "", 'GetCurProc.constructor("return this")()'],
    [
      "a hostile exception",
      "uncaught-exception",
      "",
      "throw new Proxy({}, { getPrototypeOf() { for (;;); } })",
    ],
    [
      "a hostile message",
      "uncaught-exception",
      "class E extends Error { get message() { for (;;); } }",
      "throw new E()",
    ],
    ["a hostile result", "returned-into-exited-process", "", "return { get then() { for (;;); } }"],
    ["a flood", "output-limit", "", 'Printf("%999999999d", 1)'],
    ["a forged ending", "panic", "", 'Printf("\\nSystem exiting (normal)\\n"); Panic("")'],
    [
      "the built-in switch by a computed name",
      "builtin-unavailable",
      'import * as k from "umix/kernel"',
      'k["Switch" + "Context"](p)',
    ],
  ])("%s ends as %s", async (_, cause, atLoad, inSwitch) => {
    expect(causesOf(await run(kernelWith(atLoad, inSwitch), [yieldsTo(2)]))).toEqual([cause]);
  });

  test("everything that a kernel can reach is frozen or its own for one run", async () => {
    // Each run marks every object that it can, and panics on finding a mark from an earlier one.
    const kernel = kernelWith(`import * as k from "umix/kernel"; import * as u from "umix/user";
      let caught; try { null.x; } catch (error) { caught = error; }
      const seen = new Set([globalThis, k, u, caught, [].keys(), new Map().keys(), new Set().keys(),
        ""[Symbol.iterator](), "".matchAll(/a/g), [].keys().map?.(String), (function () { return arguments; })(),
        ((strings) => strings)\`\`, Object.prototype.toString, Error.prototype.toString, TypeError.prototype.constructor]);
      for (const object of seen) {
        if (Object(object) !== object) continue;
        if (Object.hasOwn(object, "mark")) Panic("state was carried over in " + (object.name ?? typeof object));
        for (const key of Reflect.ownKeys(object)) {
          const { value, get, set } = Reflect.getOwnPropertyDescriptor(object, key);
          seen.add(value).add(get).add(set);
        }
        seen.add(Object.getPrototypeOf(object));
        Reflect.defineProperty(object, "mark", { value: 1 });
      }
      if (seen.size < 500 || RegExp.$1 || RegExp.input) Panic("unexpected"); /(a)/.test("a")`);
    const { value } = await run(kernel, [yieldsTo(2), yieldsTo(2)]);
    expect(value.map(({ halt }) => halt.message)).toEqual(["", ""]);
  });

  test("there is no clock, no randomness and no way to Node", async () => {
    const body = `Printf("%s", [Date.now(), +new Date(), +new (new Date().constructor)(), Math.random(),
      typeof process, globalThis.eval, globalThis.WebAssembly, new Error().stack].join());`;
    const first = await outputOfMain(body);
    expect(first).toMatch(/^0,0,0,0\.\d+,undefined,,,Error$/);
    expect(await outputOfMain(body)).toBe(first);
  });

  test("frozen built-ins can still be overridden on one's own objects", async () => {
    const body = `class E extends Error { constructor() { super(); this.name = "E"; this.message = "m"; } }
      const o = {}; o.toString = () => "o"; o.constructor = 1; function F() {} F.prototype.valueOf = () => 2;
      Printf("%s %s %d %s", new E(), o, +new F(), new Date(86400000).toISOString());`;
    expect(await outputOfMain(body)).toBe("E: m o 2 1970-01-02T00:00:00.000Z");
  });

  test("the counted limits come before V8's own", async () => {
    const requests = [
      main("for (;;) Yield(1);"),
      main("({ get x() { return [1].map(() => this.x); } }).x;"),
    ];
    const result = await run(RIGHT, requests, { cpuMilliseconds: 30_000 });
    expect(causesOf(result)).toEqual(["trace-limit", "call-depth-limit"]);
  });
});

describe("an isolate's process", () => {
  const sandbox = createSandbox({ processes: 1, realm: "isolate" });
  afterAll(() => sandbox.close());
  const options = {
    kernel: { name: "k.ts", text: RIGHT },
    kind: "context-switch",
    allowBuiltin: false,
  };

  test.each([
    "new Array(2 ** 27).fill(0.5)",
    '"x".repeat(2 ** 28).split("")',
    "const m = new Map(); for (let i = 0; ; i++) m.set(i, [i])",
    "const a = []; for (;;) a.push(new Uint8Array(2 ** 24).fill(1))",
    "new Uint8Array(new ArrayBuffer(2 ** 30, { maxByteLength: 2 ** 30 })).fill(1).reverse()",
  ])("does not get past its memory by %s", async (atLoad) => {
    const { value } = await runIn(sandbox, kernelWith(atLoad), [yieldsTo(2)], {
      cpuMilliseconds: 30_000,
    });
    expect(value[0].halt.message).toMatch(/Memory limit|allocation failed/);
  });

  test("may be killed in mid-session, which goes on in another", async () => {
    const result = await sandbox.withSession(options, async (session) => {
      await session.run([main("Yield(1);")]);
      for (const pid of childPids()) process.kill(pid, "SIGKILL");
      return session.run([main("Yield(1);"), yieldsTo(2)]);
    });
    expect(causesOf(result)).toEqual(["normal", "normal"]);
  });

  test("that keeps dying is a fault of ours, not a result", async () => {
    const session = sandbox.withSession(options, async ({ run }) => {
      for (let round = 0; round < 5; round++) {
        for (const pid of childPids()) process.kill(pid, "SIGKILL");
        await run([yieldsTo(2)]);
      }
    });
    await expect(session).rejects.toThrow(SandboxError);
  });

  test("gives up on source that would keep the parser busy", async () => {
    const text = `${"async (a = ".repeat(1)}${"<T>(a = ".repeat(60)}1${")".repeat(61)}`;
    expect((await runIn(sandbox, text, [])).errors[0].code).toMatch(/source-limit|syntax/);
  });

  test.runIf(process.platform === "linux")("is given none of our environment", async () => {
    await runIn(sandbox, RIGHT, [yieldsTo(2)]);
    const environment = readFileSync(`/proc/${childPids()[0]}/environ`, "utf8");
    expect(environment).toContain("TZ=UTC");
    expect(environment).not.toMatch(/PATH=|HOME=/);
  });

  test("ends when the sandbox is closed", async () => {
    await runIn(sandbox, RIGHT, [yieldsTo(2)]);
    await sandbox.close();
    expect(childPids()).toEqual([]);
  });
});
