import { expect, it } from "vitest";
import { Dispatcher } from "../src/dispatcher.ts";
import { NO_CODE, SUSPENDED } from "../src/machine.ts";
import { scheduleFromDeviations } from "../src/schedule.ts";
import { System } from "../src/system.ts";

/** Each program is a list of calls. Returns what was noted, as "name@second", and who was left blocked. */
function play(programs, deviations = []) {
  const system = new System({ program: "" }, () => ({ at: 0, workload: "", state: {} }));
  const dispatcher = new Dispatcher(system, scheduleFromDeviations(deviations), {});
  const noted = [];
  const calls = {
    note: (name) => dispatcher.preemptibleCall(() => noted.push(`${name}@${dispatcher.now}`)),
    block: () => dispatcher.block(() => undefined),
    wake: (pid) => dispatcher.unblock(Number(pid)),
    sleep(seconds) {
      dispatcher.sleep(system.pid, Number(seconds));
      return dispatcher.processes.suspend(() => undefined);
    },
  };
  for (const program of programs) {
    const left = program.split(" ").map((word) => word.split(":"));
    function resume() {
      while (left.length > 0) {
        const [call, argument] = left.shift();
        if (calls[call](argument) === SUSPENDED) return SUSPENDED;
      }
    }
    const process = { ...NO_CODE, resume, dispose() {}, canSuspend: () => true };
    dispatcher.makeReady(dispatcher.processes.add(() => process, resume));
  }
  const blocked = dispatcher.run();
  return [...noted, ...blocked.map((pid) => `blocked:${pid}`)].join(" ");
}

const TWO = ["note:a note:b", "note:c"];

it.each([
  ["the running process goes on, and then the longest ready", TWO, [], "a@0 b@0 c@0"],
  ["a deviation preempts just before its call", TWO, [{ by: 1, point: 2, next: 2 }], "a@0 c@0 b@0"],
  ["one at the first call comes before all", TWO, [{ by: 1, point: 1, next: 2 }], "c@0 a@0 b@0"],
  [
    "one for a process that is not ready is ignored",
    TWO,
    [{ by: 1, point: 2, next: 3 }],
    "a@0 b@0 c@0",
  ],
  ["one by the clock chooses who begins", TWO, [{ by: 0, point: 1, next: 2 }], "c@0 a@0 b@0"],
  ["the clock jumps only when nobody can run", ["sleep:5 note:a", "note:b"], [], "b@0 a@5"],
  ["the earlier sleeper wakes first", ["sleep:5 note:a", "sleep:4 note:b"], [], "b@4 a@5"],
  [
    "equal ones wake as they fell asleep",
    ["sleep:2 sleep:3 note:a", "sleep:5 note:b"],
    [],
    "b@5 a@5",
  ],
  ["a woken process runs after its waker", ["block note:a", "wake:1 note:b"], [], "b@0 a@0"],
  [
    "those that nobody wakes are named",
    ["block", "note:a", "block"],
    [],
    "a@0 blocked:1 blocked:3",
  ],
])("%s", (_, programs, deviations, outcome) => {
  expect(play(programs, deviations)).toBe(outcome);
});
