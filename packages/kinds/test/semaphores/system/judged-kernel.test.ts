/** Each rule at its boundary. A scripted kernel gives one answer to each call of a workload. */
import { expect, it } from "vitest";
import { NO_CODE, parseWorkload } from "#umix";
import { grammar } from "../../../semaphores/workload.ts";
import { runWorkload } from "../../../semaphores/system/workloads.ts";

const block = (calls) => calls.Block();
const unblock = (pid) => (calls) => calls.Unblock(pid);
const pass = () => undefined;
const ids = (count) => Array.from({ length: count }, (_, id) => () => id);

function outcomeOf(workload, answers, settings) {
  const left = [...answers];
  const image = (_, calls) => ({
    ...NO_CODE,
    load: pass,
    entryPoint: (name) => () => (name === "InitSem" ? undefined : left.shift()(calls)),
    parameterCount: () => null,
    captureContext: () => ({ resume: pass }),
  });
  const inputs = { solution: { kernel: image }, program: workload, settings };
  const { violation, halt, usage } = runWorkload(inputs, parseWorkload(grammar, workload), image);
  if (violation?.rule === "halts") return halt.cause;
  return violation?.rule ?? usage.remarks.map(({ name }) => `advice: ${name}`)[0] ?? null;
}

const TWO_WAIT = "seminit:0 wait:0@2 wait:0@3 signal:0@1";

it.each([
  ["the last id is 99", "seminit:0", [() => 99], null],
  ["100 is no id", "seminit:0", [() => 100], "ids"],
  ["an id is given once", "seminit:0*2", [() => 7, () => 7], "ids"],
  ["the 101st call is refused", "seminit:0*101", [...ids(100), () => -1], null],
  ["the 100th is not", "seminit:0*100", [...ids(99), () => -1], "ids"],
  ["a start of 2 lets two through", "seminit:2 wait:0*2", [...ids(1), pass, pass], null],
  ["and not three", "seminit:2 wait:0*3", [...ids(1), pass, pass, pass], "lets-through"],
  ["a wait stays blocked at 0", "seminit:0 wait:0@2", [...ids(1), block], null],
  ["but not at 1", "seminit:1 wait:0@2", [...ids(1), block], "lost-wake-up"],
  ["a signal wakes a waiter", TWO_WAIT, [...ids(1), block, block, unblock(2)], null],
  ["it must", TWO_WAIT, [...ids(1), block, block, pass], "lost-wake-up"],
  [
    "another order is advice",
    TWO_WAIT,
    [...ids(1), block, block, unblock(3)],
    "advice: wake-order",
  ],
  [
    "only a blocked process is woken",
    TWO_WAIT,
    [...ids(1), block, block, unblock(4)],
    "unblocks-nobody",
  ],
  [
    "a waiter cannot be woken twice",
    `${TWO_WAIT} signal:0@1`,
    [...ids(1), block, block, unblock(2), unblock(2)],
    "unblocks-nobody",
  ],
  ["only a wait blocks", "seminit:0 signal:0", [...ids(1), block], "blocks-outside-wait"],
])("%s", (_, workload, answers, outcome) => {
  expect(outcomeOf(workload, answers, {})).toBe(outcome);
});

it("another order of waking breaks a rule where the manifest requires one", () => {
  const answers = [...ids(1), block, block, unblock(3)];
  expect(outcomeOf(TWO_WAIT, answers, { requiresOrder: true })).toBe("wake-order");
});
