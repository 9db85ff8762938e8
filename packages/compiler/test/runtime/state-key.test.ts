import { expect, test } from "vitest";
import { compile } from "#compiler";
import { DEFAULT_LIMITS, FileRole, SUSPENDED, System } from "#umix";
import { kind } from "../../../../test/support/context-switch.ts";
import { programImage } from "../../src/runtime/process.ts";

const role = new FileRole({ ...kind, preempts: true }, "program");

/** Returns the state key of a process at its first Yield, after `Main(argument)`. */
function keyAtYield(text, argument) {
  const { code } = compile({ name: "program.ts", text }, role);
  const machine = new System({ limits: DEFAULT_LIMITS }, () => null);
  const calls = Object.fromEntries(kind.program.calls.map(({ name }) => [name, () => SUSPENDED]));
  const process = programImage(code, role)({ machine, calls, wantsStateKeys: true });
  process.call("Main", [argument]);
  return process.stateKey();
}

test("a value that only a setter has captured is part of the state key", () => {
  const text = `import { Yield } from "umix/user";
    const create = (total) => Object.defineProperty({}, "add", { set: (n) => { total += n; } });
    let counter;
    export function Main(start) { counter = create(start); Yield(1); }`;
  expect(keyAtYield(text, 1)).toBe(keyAtYield(text, 1));
  expect(keyAtYield(text, 1)).not.toBe(keyAtYield(text, 2));
});
