import { expect, test } from "vitest";
import { DEFAULT_LIMITS, eventsOf, firstDifference, outputOf } from "#umix";
import { runUmix } from "../../../../../test/support/context-switch.ts";
import { builtinKernel } from "../../../context-switch/system/builtin-kernel.ts";
import { decodeScript, encodeScript } from "../../../context-switch/system/script.ts";

/** `f` is Fork, `x` is Exit, and a number is Yield to that pid. */
function run(calls, options = {}) {
  const steps = calls
    .split(" ")
    .map(
      (word) =>
        ({ f: { call: "fork" }, x: { call: "exit" } })[word] ?? { call: "yield", pid: +word },
    );
  expect(decodeScript(encodeScript(steps))).toEqual(steps);
  return runUmix({ program: encodeScript(steps), ...options });
}

const valuesOf = ({ trace }, kind, field) =>
  [...eventsOf(trace)].filter((event) => event.kind === kind).map((event) => event[field]);

/** The built-in switch, with one thing changed. */
const kernelThat = (changes) => (services, calls) => ({
  ...builtinKernel(services, calls),
  ...changes(services),
});

test("pid 1 starts, and the last process ends, without entering the kernel", () => {
  const result = run("x");
  expect(result.usage.calls).toBe(0);
  expect(outputOf(result)).toBe("\nSystem exiting (normal)\n");
});

test("Fork takes the next free pid after the last, wraps round, and fails when none is free", () => {
  const children = valuesOf(run("f 2 x f f f f f f f f f f"), "fork", "child");
  expect(children).toEqual([2, 3, 4, 5, 6, 7, 8, 9, 10, 2, -1]);
});

test("an exit switches to the oldest process, not the lowest pid", () => {
  const exits = valuesOf(run("f 2 x f f f f f f f f f"), "exit", "pid");
  expect(exits).toEqual([2, 1, 3, 4, 5, 6, 7, 8, 9, 10, 2]);
});

test("Yield returns the pid that ran just before, whether it yielded or exited", () => {
  expect(valuesOf(run("f f 2 3 1 1 3 x"), "resume", "value")).toEqual([3, 1, 1, 3, 1]);
});

test("a yield to a bad pid says why, returns -1 and does not enter the kernel", () => {
  const result = run("2 11");
  expect(outputOf(result)).toMatch(/^Bad pid 2 \(no such process\).*\nBad pid 11 \(out of range\)/);
  expect(valuesOf(result, "resume", "value")).toEqual([-1, -1]);
  expect(result.usage.calls).toBe(0);
});

test("the built-in switch is a panic where it is not allowed", () => {
  expect(run("1", { allowBuiltin: false }).halt.cause).toBe("builtin-unavailable");
});

test("the first halt stands, even if the kernel swallows it", () => {
  const kernel = kernelThat((services) => ({
    entryPoint: () => () => {
      expect(() => services.halt("panic", "first")).toThrow();
      return services.halt("normal", "forged");
    },
  }));
  expect(outputOf(run("1", { kernel }))).toBe(
    "\nKernel Panic! first\n\nSystem exiting (abnormal)\n",
  );
});

test("output is limited in bytes, and the trace in events", () => {
  const kernel = kernelThat((services) => ({ load: () => services.print("éé") }));
  const within = (limits) =>
    run("1 1", { kernel, limits: { ...DEFAULT_LIMITS, ...limits } }).halt.cause;
  expect(within({ outputBytes: 4, traceEvents: 7 })).toBe("normal");
  expect(within({ outputBytes: 3 })).toBe("output-limit");
  expect(within({ traceEvents: 6 })).toBe("trace-limit");
});

test.each([2 ** 22 - 1, 2 ** 22, -(2 ** 22) - 1, -(2 ** 31)])(
  "a trace keeps %d a number",
  (value) => {
    const kernel = kernelThat(() => ({ entryPoint: () => () => value }));
    expect(valuesOf(run("1", { kernel }), "resume", "value")).toEqual([value]);
  },
);

test("traces differ at the first event that differs, or where one of them ends", () => {
  const returning = (value) => ({ kernel: kernelThat(() => ({ entryPoint: () => () => value })) });
  const { trace } = run("1");
  expect(firstDifference(trace, run("1", returning(1)).trace)).toBe(-1);
  for (const wrong of [2, "1", 1.5, undefined, 2 ** 32 + 1]) {
    expect(firstDifference(trace, run("1", returning(wrong)).trace)).toBe(2);
    expect(firstDifference(trace, run("1", returning(wrong)).trace, "resume")).toBe(-1);
  }
  expect(firstDifference(run("f 2").trace, run("f 2", returning(2)).trace, "resume")).toBe(3);
  expect(firstDifference(run("1", returning("a")).trace, run("1", returning("b")).trace)).toBe(2);
  expect(firstDifference(trace, { ...trace, words: trace.words.slice(0, 2) })).toBe(2);
});
