/** Each rule at its boundary. A story says what a package does, and no C code runs. */
import { expect, it } from "vitest";
import { System } from "#umix";
import { Monitor } from "../../../threads/system/monitor.ts";

const PACKAGE = ["MyCreateThread", "MyYieldThread", "MySchedThread", "MyExitThread", "MyGetThread"];
const THREAD_FUNCTION = PACKAGE.length;
const FRAME_BYTES = 100;

function ruleBrokenBy(story) {
  const system = new System({ program: "" }, () => ({ at: 0, workload: "", state: {} }));
  const words = new Int32Array(2);
  const processor = {
    depth: 0,
    space: { words },
    calleeAt: (index) => index,
    isInSolution: () => false,
  };
  const monitor = new Monitor(system, processor, new Map(PACKAGE.entries()), PACKAGE.length);
  /** By thread: the frame of its function, and that of the call of the package that it is in. */
  const threads = new Map();
  let running;

  function push(functionIndex, parent, depth, args) {
    const frame = {
      functionIndex,
      parent,
      argumentsAddress: 0,
      depthBelow: depth,
      reservationLineBeforePush: 0,
    };
    words.set(args);
    processor.depth = depth + FRAME_BYTES;
    monitor.onCall(frame, false);
    return frame;
  }
  const actions = {
    start(id, depth, argument = 0) {
      if (running) monitor.beforeJump();
      running = { frame: push(THREAD_FUNCTION, running?.call ?? null, depth, [argument]), depth };
      threads.set(id, running);
    },
    call(name, ...args) {
      running.call = push(PACKAGE.indexOf(name), running.frame, running.depth, args);
    },
    returnTo(id, result) {
      monitor.beforeJump();
      running = threads.get(id);
      processor.depth = running.depth + FRAME_BYTES;
      monitor.onReturn(running.call, result);
    },
    exitProcess: () => monitor.onExit(),
  };
  const { violation } = system.run(() => {
    for (const [action, ...args] of [["start", 0, 0], ...story]) actions[action](...args);
  });
  return violation?.rule ?? null;
}

const create = (id) => [
  ["call", "MyCreateThread", THREAD_FUNCTION, 0],
  ["returnTo", 0, id],
];
const createNine = [1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap(create);
const yieldToNew = [...create(1), ["call", "MyYieldThread", 1]];
const inThreadOne = [...yieldToNew, ["start", 1, 1000]];
/** Thread 1 exits, the ids go round, and the id 1 is given again. */
const reuseOne = [
  ...createNine,
  ["call", "MyYieldThread", 1],
  ["start", 1, 1000],
  ["call", "MyExitThread"],
  ["start", 2, 2000],
  ["call", "MyCreateThread", THREAD_FUNCTION, 0],
  ["returnTo", 2, 1],
  ["call", "MyYieldThread", 1],
];

it.each([
  ["the first new thread is 1", create(1), null],
  ["and not 2", create(2), "ids"],
  ["a tenth is refused", [...createNine, ...create(-1)], null],
  ["and gets no id", [...createNine, ...create(0)], "ids"],
  ["a thread knows its id", [...inThreadOne, ["call", "MyGetThread"], ["returnTo", 1, 1]], null],
  ["and no other", [...inThreadOne, ["call", "MyGetThread"], ["returnTo", 1, 0]], "running-id"],
  [
    "a yield to no thread fails",
    [
      ["call", "MyYieldThread", 1],
      ["returnTo", 0, -1],
    ],
    null,
  ],
  [
    "a yield names the yielder",
    [...inThreadOne, ["call", "MyYieldThread", 0], ["returnTo", 0, 1]],
    null,
  ],
  [
    "and not -1",
    [...inThreadOne, ["call", "MyYieldThread", 0], ["returnTo", 0, -1]],
    "yield-result",
  ],
  ["but may after a sched", [...inThreadOne, ["call", "MySchedThread"], ["returnTo", 0, -1]], null],
  [
    "it must return something",
    [...inThreadOne, ["call", "MySchedThread"], ["returnTo", 0]],
    "yield-result",
  ],
  [
    "a sched passes over its caller",
    [...inThreadOne, ["call", "MySchedThread"], ["returnTo", 1]],
    "wrong-thread",
  ],
  ["a thread starts with its argument", [...yieldToNew, ["start", 1, 1000, 7]], "wrong-start"],
  ["stacks may touch", [...yieldToNew, ["start", 1, FRAME_BYTES]], null],
  ["but not share a byte", [...yieldToNew, ["start", 1, FRAME_BYTES - 1]], "stacks-overlap"],
  ["a reused id starts where it did", [...reuseOne, ["start", 1, 1000]], null],
  ["and not a byte deeper", [...reuseOne, ["start", 1, 1001]], "stack-not-reused"],
  ["the last exit ends the process", [["call", "MyExitThread"], ["exitProcess"]], null],
  [
    "an earlier one does not",
    [...create(1), ["call", "MyExitThread"], ["exitProcess"]],
    "ends-early",
  ],
])("%s", (_, story, rule) => {
  expect(ruleBrokenBy(story)).toBe(rule);
});
