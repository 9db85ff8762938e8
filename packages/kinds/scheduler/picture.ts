/**
 * Draws which process ran in each of the latest ticks, and each process's actual share beside the
 * share that it should get.
 */
import { formatWithCommas, pluralise } from "#umix";
import { distinctAscending } from "../lists.ts";
import { Canvas, axisLabels, type Painter } from "../picture.ts";
import { RECENT_TICKS, type Scene } from "./scene.ts";

const NAME_WIDTH = 72;
const LANE_HEIGHT = 24;
const HEAD_HEIGHT = 22;
const AXIS_HEIGHT = 22;
const MIN_TICK_WIDTH = 2;
/** In a picture narrower than this, the shares go under the ticks and not beside them. */
const MIN_SIDE_BY_SIDE_WIDTH = 760;
const SHARES_WIDTH = 330;
const PERCENT_LABEL_WIDTH = 134;

type Process = Scene["processes"][number];

const nameOf = (pid: number): string => (pid === 0 ? "idle" : `process ${pid}`);
const middleOf = (top: number, lane: number): number =>
  top + HEAD_HEIGHT + (lane + 0.5) * LANE_HEIGHT;

function drawTicks(
  canvas: Canvas,
  scene: Scene,
  pids: number[],
  right: number,
  isAtViolation: boolean,
): void {
  const room = right - NAME_WIDTH;
  const fitting = Math.min(RECENT_TICKS, Math.floor(room / MIN_TICK_WIDTH));
  const shown = scene.recentTicks.slice(-fitting);
  // The number of columns grows in a few big jumps, so that a short run gets wide ticks and the
  // scale seldom changes.
  const columns =
    [20, 50, 100].find((count) => count >= shown.length && count < fitting) ?? fitting;
  const first = scene.ticks - shown.length;
  const xOf = (tick: number): number => NAME_WIDTH + ((tick - first) * room) / columns;
  const bottom = HEAD_HEIGHT + pids.length * LANE_HEIGHT;

  canvas.text(0, HEAD_HEIGHT / 2, "Process running in each tick", "start", "plain");
  for (const tick of axisLabels(first, first + columns - 1, room / 90)) {
    canvas.line(xOf(tick), HEAD_HEIGHT, xOf(tick), bottom + 4);
    canvas.text(xOf(tick), bottom + AXIS_HEIGHT / 2 + 3, formatWithCommas(tick), "middle");
  }
  for (const [lane, pid] of pids.entries()) canvas.text(0, middleOf(0, lane), nameOf(pid));
  for (const [offset, pid] of shown.entries()) {
    const width = room / columns;
    const y = middleOf(0, pids.indexOf(pid)) - 8;
    const isWrong = isAtViolation && offset === shown.length - 1;
    const area = { x: xOf(first + offset), y, width: width > 4 ? width - 1 : width, height: 16 };
    canvas.box(area, isWrong ? "fault" : pid === 0 ? "waiting" : "active");
  }
}

/**
 * Returns the percentage of the CPU that the process should get, or null if the policy does not
 * promise a percentage.
 */
function expectedPercentOf({ policy, processes }: Scene, { share }: Process): number | null {
  if (policy === "ROUNDROBIN") return 100 / processes.length;
  if (policy !== "PROPORTIONAL") return null;
  if (share > 0) return share;
  const reserved = processes.reduce((sum, one) => sum + one.share, 0);
  return (100 - reserved) / processes.filter((one) => one.share === 0).length;
}

/**
 * Returns the ticks over which shares are measured. They are the recent ticks in which the grader
 * checks shares or, before that check starts, all ticks since the last fork, exit or request.
 */
function measuredTicks({ recentTicks, windowTicks, ticksSinceEvent }: Scene): number[] {
  const count = windowTicks > 0 ? windowTicks : ticksSinceEvent;
  return count === 0 ? [] : recentTicks.slice(-count);
}

function percentagesOf(
  scene: Scene,
  process: Process,
): { actualPercent: number; expectedPercent: number | null } {
  const ticks = measuredTicks(scene);
  const actualPercent =
    (100 * ticks.filter((pid) => pid === process.pid).length) / Math.max(1, ticks.length);
  return { actualPercent, expectedPercent: expectedPercentOf(scene, process) };
}

function describeShare(scene: Scene, process: Process): string {
  const { actualPercent, expectedPercent } = percentagesOf(scene, process);
  const start = `Process ${process.pid} has had ${formatWithCommas(actualPercent)}% of the time`;
  return expectedPercent === null
    ? `${start}.`
    : `${start}, and should get ${formatWithCommas(expectedPercent, 1)}%.`;
}

function drawShares(
  canvas: Canvas,
  scene: Scene,
  pids: number[],
  { left, right, top }: { left: number; right: number; top: number },
): void {
  const room = right - left - PERCENT_LABEL_WIDTH;
  const title = `Share of the last ${pluralise(measuredTicks(scene).length, "tick")}`;
  canvas.text(top === 0 ? left : 0, top + HEAD_HEIGHT / 2, title, "start", "plain");
  for (const process of scene.processes) {
    const y = middleOf(top, pids.indexOf(process.pid));
    const { actualPercent, expectedPercent } = percentagesOf(scene, process);
    if (top > 0) canvas.text(0, y, nameOf(process.pid));
    canvas.box({ x: left, y: y - 6, width: room, height: 12 }, "muted");
    canvas.box({ x: left, y: y - 6, width: (room * actualPercent) / 100, height: 12 }, "active");
    if (expectedPercent !== null) {
      const mark = left + (room * expectedPercent) / 100;
      canvas.line(mark, y - 10, mark, y + 10, "plain");
    }
    const targetLabel =
      expectedPercent === null ? "" : `, target ${formatWithCommas(expectedPercent, 1)}%`;
    canvas.text(
      left + room + 8,
      y,
      `${formatWithCommas(actualPercent)}%${targetLabel}`,
      "start",
      "plain",
    );
  }
}

export const paint: Painter<Scene> = ({ scene, isAtViolation }, width) => {
  const live = scene.processes.map(({ pid }) => pid);
  const pids = distinctAscending([...live, ...scene.recentTicks]);
  const lanesHeight = HEAD_HEIGHT + pids.length * LANE_HEIGHT;
  const isBeside = width >= MIN_SIDE_BY_SIDE_WIDTH;
  const canvas = new Canvas();
  drawTicks(canvas, scene, pids, isBeside ? width - SHARES_WIDTH - 32 : width - 12, isAtViolation);
  const top = isBeside ? 0 : lanesHeight + AXIS_HEIGHT + 6;
  drawShares(canvas, scene, pids, {
    left: isBeside ? width - SHARES_WIDTH : NAME_WIDTH,
    right: width,
    top,
  });

  const shares = scene.processes.map((process) => describeShare(scene, process));
  return {
    height: top + lanesHeight + (isBeside ? AXIS_HEIGHT : 0),
    shapes: canvas.shapes,
    description: [
      `${pluralise(scene.ticks, "tick has", "ticks have")} passed under ${scene.policy}.`,
      ...shares,
    ].join(" "),
  };
};
