import { expect, it } from "vitest";
import { stepOut, stepOver, toLine, toSwitch } from "../../src/viewer/moves.ts";
import { Playback } from "../../src/viewer/playback.ts";

const write = (before, after) => [{ name: "n", table: 0, key: "n", before, after }];

/** `lines` are those of the frames, the outermost first. */
function entry(pid, lines, more = {}) {
  const stack = lines.map((line) => ({ name: "f", file: 0, line, locals: 1 }));
  const line = lines.at(-1) ?? null;
  return { at: 0, pid, file: line && 0, line, stack, statics: 0, reads: [], changes: [], ...more };
}

const entries = [
  entry(1, [10]),
  entry(1, [10, 3], { changes: write("0", "1") }),
  entry(1, [10, 4], { event: { kind: "blocks" } }),
  entry(2, [20], { changes: write("1", "2") }),
  entry(2, [21]),
  entry(1, [10, 5]),
  entry(1, [11]),
];
const playback = new Playback({
  kind: "semaphores",
  files: [{ isSolution: true }],
  tables: [{ cells: [["n", "0"]] }, { cells: [] }],
  entries,
});

it.each([
  ["over a call, and the other processes within it", stepOver, 0, 1, 6],
  ["back over it", stepOver, 6, -1, 0],
  ["out of a call", stepOut, 1, 1, 6],
  ["back out of it", stepOut, 5, -1, 0],
  ["to the next switch", toSwitch, 0, 1, 3],
  ["back to the last one", toSwitch, 6, -1, 5],
  ["nowhere past the last", toSwitch, 5, 1, null],
])("the viewer steps %s", (_, move, from, direction, target) => {
  expect(move(entries, from, direction)).toBe(target);
});

it("it runs to a line that is ahead, and else back to it", () => {
  expect([toLine(entries, 0, 0, 21), toLine(entries, 6, 0, 3), toLine(entries, 0, 0, 99)]).toEqual([
    4,
    1,
    null,
  ]);
});

it("memory is as it was after an entry, in whatever order entries are visited", () => {
  expect([4, 0, 3, 2].map((index) => playback.cellsOf(0, index).get("n"))).toEqual([
    "2",
    "0",
    "2",
    "1",
  ]);
  expect([6, 2, 0].map((index) => playback.lastWriter(0, "n", index))).toEqual([3, 1, null]);
});

it("a blocked process keeps its kernel stack, and one whose call has returned does not", () => {
  const linesAt = (index) =>
    playback.stacksAt(index).map(({ pid, frames }) => [pid, frames.map(({ line }) => line)]);
  expect(linesAt(4)).toEqual([
    [1, [10, 4]],
    [2, [21]],
  ]);
  expect(linesAt(5)).toEqual([[1, [10, 5]]]);
});
