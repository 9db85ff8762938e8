/** Each rule at its boundary: the last run that keeps it, and the first that breaks it. */
import { describe, expect, it } from "vitest";
import { DEFAULT_PARAMETERS } from "../../../scheduler/kind.ts";
import { Referee } from "../../../scheduler/system/referee.ts";

const times = (count, pid) => Array(count).fill(pid);
const repeat = (count, pids) => Array(count).fill(pids).flat();

/** `shares` has an entry for each process, from pid 1 on. Returns the first rule that is broken. */
function firstBroken(policy, shares, ticks) {
  const broken = [];
  const referee = new Referee(policy, DEFAULT_PARAMETERS, ({ rule }) => broken.push(rule));
  for (const [index, share] of shares.entries()) {
    referee.noteStart(index + 1);
    if (share > 0) referee.checkRequest(referee.recordOf(index + 1), share, 0, true);
  }
  for (const pid of ticks) referee.tick(pid);
  return broken[0] ?? null;
}

/** The first hundred ticks after an event are not steady. */
const SETTLING = repeat(50, [1, 2]);

it.each([
  ["any live process may run", "ARBITRARY", [0, 0], [2, 2, 1], null],
  ["one idle tick is too many", "ARBITRARY", [0, 0], [2, 0], "idle"],
  ["the oldest runs", "FIFO", [0, 0], [1, 1], null],
  ["a younger one must not", "FIFO", [0, 0], [1, 2], "order"],
  ["the youngest runs", "LIFO", [0, 0], [2, 2], null],
  ["an older one must not", "LIFO", [0, 0], [2, 1], "order"],
  ["a wait of 100 ticks is allowed", "ROUNDROBIN", [0, 0], [...times(100, 1), 2], null],
  ["a wait of 101 ticks is not", "ROUNDROBIN", [0, 0], times(101, 1), "starves"],
  ["turns are free until ticks are steady", "ROUNDROBIN", [0, 0], [...SETTLING, 2], null],
  ["two steady ticks go to two processes", "ROUNDROBIN", [0, 0], [...SETTLING, 2, 2], "turns"],
  [
    "50% is kept by 44 ticks of 100",
    "PROPORTIONAL",
    [50, 50],
    [...SETTLING, ...times(44, 1), ...times(56, 2)],
    null,
  ],
  [
    "50% is not kept by 43",
    "PROPORTIONAL",
    [50, 50],
    [...SETTLING, ...times(43, 1), ...times(57, 2)],
    "share",
  ],
  [
    "50% is not kept by 88 ticks of 200",
    "PROPORTIONAL",
    [50, 50],
    [...SETTLING, ...repeat(2, [...times(44, 1), ...times(56, 2)])],
    "share",
  ],
  ["one without a share may wait 109 ticks", "PROPORTIONAL", [99, 0], times(109, 1), null],
  ["it may not wait 110", "PROPORTIONAL", [99, 0], times(110, 1), "starves"],
  ["two without a share may wait 219", "PROPORTIONAL", [99, 0, 0], times(219, 1), null],
  ["they may not wait 220", "PROPORTIONAL", [99, 0, 0], times(220, 1), "starves"],
  ["they may starve once all is reserved", "PROPORTIONAL", [100, 0], times(500, 1), null],
  ["spare ticks may differ by 2", "PROPORTIONAL", [0, 0], [...SETTLING, 1, 1], null],
  ["they may not differ by 3", "PROPORTIONAL", [0, 0], [...SETTLING, 1, 1, 1], "unequal"],
  ["spare time may be idle if all have shares", "PROPORTIONAL", [9, 9], [...SETTLING, 0], null],
  ["it may not if one has none", "PROPORTIONAL", [9, 0], [...SETTLING, 0], "idle"],
])("%s (%s)", (_, policy, shares, ticks, rule) => {
  expect(firstBroken(policy, shares, ticks)).toBe(rule);
});

describe("a process holds 30%, and another 60%", () => {
  it.each([
    [40, true, 0],
    [41, true, -1],
    [1, true, 0],
    [0, true, 0],
    [0, false, -1],
    [-1, true, -1],
  ])("its request for %i, with zeroCancels %s, must return %i", (percent, zeroCancels, due) => {
    const brokenBy = (result) => {
      const broken = [];
      const referee = new Referee("PROPORTIONAL", DEFAULT_PARAMETERS, ({ rule }) =>
        broken.push(rule),
      );
      for (const pid of [1, 2]) {
        referee.noteStart(pid);
        referee.checkRequest(referee.recordOf(pid), 30 * pid, 0, true);
      }
      referee.checkRequest(referee.recordOf(1), percent, result, zeroCancels);
      return broken;
    };
    expect(brokenBy(due)).toEqual([]);
    expect(brokenBy(-1 - due)).toEqual(["request-result"]);
  });
});
