import type { Timeline, TimelineStep } from "#protocol";
import { describe, expect, it } from "vitest";
import { kernelStateAt } from "./kernel-state.ts";
import { alignRows, lanesOf } from "./rows.ts";
import { strokesOf } from "./strokes.ts";

const KERNEL_KINDS = ["enter", "save", "restore", "second-return", "return"];

function step(
  at: number,
  pid: number,
  kind: TimelineStep["kind"],
  more: Partial<TimelineStep> = {},
): TimelineStep {
  const inKernel = KERNEL_KINDS.includes(kind);
  return {
    at,
    pid,
    kind,
    inKernel,
    value: null,
    text: kind,
    line: null,
    locals: [],
    statics: [],
    ...more,
  };
}

const from = (value: number) => [{ name: "from", value: String(value) }];

const opening = [step(0, 1, "start"), step(1, 1, "fork", { value: 2 }), step(2, 1, "yield")];
const timeline: Timeline = {
  program: "there and back",
  expected: [
    ...opening,
    step(3, 2, "start"),
    step(4, 2, "exit"),
    step(5, 1, "resume"),
    step(6, 1, "exit"),
  ],
  actual: [
    ...opening,
    step(3, 1, "enter"),
    step(3, 1, "save", { line: 6, locals: from(1) }),
    step(3, 1, "restore", { line: 9, locals: from(1) }),
    step(3, 2, "start"),
    step(4, 2, "exit"),
    step(5, 2, "enter"),
    step(5, 2, "restore", { line: 9, locals: from(2), statics: from(2) }),
    step(5, 1, "second-return", { line: 6, locals: from(1), statics: from(7) }),
    step(5, 1, "return", { line: 7, statics: from(7) }),
    step(5, 1, "resume"),
  ],
  firstDifference: 5,
};
const rows = alignRows(timeline);

const drawn = (steps: (TimelineStep | null)[], kind: string) =>
  strokesOf(steps)
    .filter((stroke) => stroke.kind === kind)
    .map(({ from, to }) => `P${from.pid}@${from.row} P${to.pid}@${to.row}`);

describe("rows", () => {
  it("puts the same moments side by side, with the kernel's steps before theirs", () => {
    expect(rows.slice(2, 7).map((row) => [row.expected?.kind, row.actual?.kind])).toEqual([
      ["yield", "yield"],
      [undefined, "enter"],
      [undefined, "save"],
      [undefined, "restore"],
      ["start", "start"],
    ]);
  });

  it("marks one row as the first difference, and goes on where only one run does", () => {
    expect(rows.flatMap((row, index) => (row.isFirstDifference ? index : []))).toEqual([12]);
    expect(rows.at(-1)).toMatchObject({ expected: { kind: "exit" }, actual: null });
  });

  it("gives a lane to a child that never runs, and none to a Fork that failed", () => {
    const actual = [
      step(0, 1, "fork", { value: 10 }),
      step(1, 1, "fork", { value: -1 }),
      step(2, 2, "start"),
    ];
    expect(lanesOf({ ...timeline, expected: [], actual })).toEqual([1, 2, 10]);
  });
});

describe("strokes", () => {
  const actual = rows.map((row) => row.actual);

  it("draws an arrow for each switch, and ties a second return to its save", () => {
    expect(drawn(actual, "switch")).toEqual(["P1@5 P2@6", "P2@9 P1@10"]);
    expect(drawn(actual, "context")).toEqual(["P1@4 P1@10"]);
  });

  it("stays in the kernel while the kernel prints", () => {
    const steps = [
      step(0, 1, "start"),
      step(1, 1, "yield"),
      step(2, 1, "print"),
      step(3, 1, "resume"),
      step(4, 1, "print"),
    ];
    expect(drawn(steps, "run")).toEqual(["P1@0 P1@1", "P1@3 P1@4"]);
  });

  it("leaves a gap in the lane of a pid that is used again", () => {
    const steps = [
      step(0, 2, "exit"),
      step(1, 1, "resume"),
      step(2, 1, "fork", { value: 2 }),
      step(3, 1, "halt"),
    ];
    expect(drawn(steps, "life").sort()).toEqual(["P1@-1 P1@3", "P2@-1 P2@0", "P2@2 P2@3"]);
  });
});

describe("the kernel's state", () => {
  it("compares locals within a process, and statics across processes", () => {
    expect(kernelStateAt(rows, 10)).toMatchObject({
      pid: 1,
      locals: [{ value: "1", was: undefined }],
      statics: [{ value: "7", was: "2" }],
    });
  });

  it("shows at the first difference the line that returned, and says how old its locals are", () => {
    expect(kernelStateAt(rows, 12)).toMatchObject({
      line: 7,
      localsAsOfLine: 6,
      locals: [{ value: "1" }],
    });
  });

  it("has no line and no locals while a process runs its own code", () => {
    expect(kernelStateAt(rows, 7)).toMatchObject({ line: null, pid: null, locals: [] });
  });
});
