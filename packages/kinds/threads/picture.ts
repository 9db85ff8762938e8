/**
 * Draws the ready queue that a correct thread package would have, and the part of the stack that
 * each thread really uses.
 */
import { formatWithCommas } from "#umix";
import { joinWithAnd } from "../lists.ts";
import { Canvas, axisLabels, type Painter } from "../picture.ts";
import type { Scene } from "./scene.ts";

const NAME_WIDTH = 64;
const THREAD_BOX_SIZE = 24;
const LANE_HEIGHT = 24;
const STACKS_TOP = 88;
const AXIS_HEIGHT = 24;
/**
 * A bar is at least this wide, so that a stack of a few bytes is visible on an axis of many
 * thousands.
 */
const MIN_BAR_WIDTH = 4;

type Stack = Scene["stacks"][number];

const overlap = (one: Stack, other: Stack): boolean =>
  one !== other && one.base < other.top && other.base < one.top;

function drawQueue(canvas: Canvas, { running, queue }: Scene): void {
  canvas.text(0, 11, "Expected running thread and ready queue", "start", "plain");
  if (running < 0) canvas.text(0, 26 + THREAD_BOX_SIZE / 2, "The last thread has exited.");
  else
    canvas.box(
      { x: 0, y: 26, width: THREAD_BOX_SIZE + 12, height: THREAD_BOX_SIZE },
      "active",
      String(running),
    );
  for (const [queueIndex, id] of queue.entries()) {
    const area = {
      x: NAME_WIDTH + queueIndex * (THREAD_BOX_SIZE + 3),
      y: 26,
      width: THREAD_BOX_SIZE,
      height: THREAD_BOX_SIZE,
    };
    canvas.box(area, "waiting", String(id));
  }
}

export const paint: Painter<Scene> = ({ scene }, width) => {
  const stacks = scene.stacks.toSorted((one, other) => one.id - other.id);
  const highest = Math.max(100, ...stacks.map(({ top }) => top));
  const plotWidth = width - NAME_WIDTH - 28;
  const xOf = (bytes: number): number => NAME_WIDTH + (plotWidth * bytes) / highest;
  const bottom = STACKS_TOP + stacks.length * LANE_HEIGHT;

  const canvas = new Canvas();
  drawQueue(canvas, scene);
  canvas.text(0, STACKS_TOP - 14, "The bytes of the stack that each thread uses", "start", "plain");
  for (const bytes of axisLabels(0, highest, plotWidth / 90)) {
    canvas.line(xOf(bytes), STACKS_TOP, xOf(bytes), bottom + 4);
    canvas.text(xOf(bytes), bottom + AXIS_HEIGHT / 2 + 3, formatWithCommas(bytes), "middle");
  }
  for (const [lane, stack] of stacks.entries()) {
    const y = STACKS_TOP + (lane + 0.5) * LANE_HEIGHT;
    const barWidth = Math.max(MIN_BAR_WIDTH, xOf(stack.top) - xOf(stack.base));
    const isShared = stacks.some((other) => overlap(stack, other));
    canvas.text(0, y, `thread ${stack.id}`);
    const area = { x: xOf(stack.base), y: y - 8, width: barWidth, height: 16 };
    canvas.box(area, isShared ? "fault" : stack.id === scene.running ? "active" : "waiting");
    const range = `${formatWithCommas(stack.base)} to ${formatWithCommas(stack.top)}`;
    const labelFitsOnLeft = area.x - NAME_WIDTH > plotWidth / 2;
    if (labelFitsOnLeft) canvas.text(area.x - 6, y, range, "end", "plain");
    else if (barWidth < plotWidth / 2)
      canvas.text(area.x + barWidth + 6, y, range, "start", "plain");
  }

  const uses = stacks.map(
    ({ id, base, top }) =>
      `Thread ${id} uses the bytes ${formatWithCommas(base)} to ${formatWithCommas(top)}.`,
  );
  const order =
    scene.queue.length === 0
      ? "The ready queue should be empty."
      : `The ready queue should contain ${scene.queue.length === 1 ? "thread" : "threads"} ${joinWithAnd(scene.queue)}.`;
  return {
    height: bottom + AXIS_HEIGHT,
    shapes: canvas.shapes,
    description: [order, ...uses].join(" "),
  };
};
