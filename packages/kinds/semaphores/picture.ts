/** Draws each semaphore's value, and the queue of the processes that are blocked on it. */
import { joinWithAnd } from "../lists.ts";
import { Canvas, type Painter } from "../picture.ts";
import { semaphoreNamesIn, type SemaphoreNames } from "./names.ts";
import type { Scene, SemaphoreState } from "./scene.ts";

const MIN_CARD_WIDTH = 150;
const CARD_HEIGHT = 58;
const GAP = 8;
const PID_BOX_SIZE = 22;
/** The approximate width in pixels of one character of a card's label. */
const CHARACTER_WIDTH = 7;
/** The width in pixels that a card reserves for the semaphore's value. */
const VALUE_WIDTH = 70;

function labelOf(id: number, names: SemaphoreNames): string {
  const name = names.get(id);
  return name === undefined ? `semaphore ${id}` : `${name} (id ${id})`;
}

/** Draws a card for each semaphore, in rows from `top` down. Returns the `y` below them. */
export function drawSemaphores(
  canvas: Canvas,
  semaphores: readonly SemaphoreState[],
  names: SemaphoreNames,
  { top, width }: { top: number; width: number },
): number {
  const longestQueue = Math.max(0, ...semaphores.map(({ waiting }) => waiting.length));
  const longestLabel = Math.max(0, ...semaphores.map(({ id }) => labelOf(id, names).length));
  const minCardWidth = Math.max(
    MIN_CARD_WIDTH,
    longestLabel * CHARACTER_WIDTH + VALUE_WIDTH,
    longestQueue * (PID_BOX_SIZE + 4) + 2 * GAP,
  );
  const maxColumns = Math.max(1, Math.floor((width + GAP) / (minCardWidth + GAP)));
  const columns = Math.min(maxColumns, Math.max(3, semaphores.length));
  const cardWidth = (width + GAP) / columns - GAP;
  for (const [index, { id, value, waiting }] of semaphores.entries()) {
    const x = (index % columns) * (cardWidth + GAP);
    const y = top + Math.floor(index / columns) * (CARD_HEIGHT + GAP);
    canvas.box({ x, y, width: cardWidth, height: CARD_HEIGHT }, "muted");
    canvas.text(x + GAP, y + 14, labelOf(id, names));
    canvas.text(x + cardWidth - GAP, y + 14, `value ${value}`, "end", "plain");
    if (waiting.length === 0) canvas.text(x + GAP, y + 39, "nobody is blocked");
    for (const [queueIndex, pid] of waiting.entries()) {
      const area = {
        x: x + GAP + queueIndex * (PID_BOX_SIZE + 4),
        y: y + 28,
        width: PID_BOX_SIZE,
        height: PID_BOX_SIZE,
      };
      canvas.box(area, "waiting", String(pid));
    }
  }
  return top + Math.ceil(semaphores.length / columns) * (CARD_HEIGHT + GAP);
}

export function describeSemaphores(
  semaphores: readonly SemaphoreState[],
  names: SemaphoreNames,
): string[] {
  return semaphores.map(({ id, value, waiting }) => {
    const subject = names.has(id) ? `Semaphore ${id} (${names.get(id)})` : `Semaphore ${id}`;
    const state = `${subject} has the value ${value}.`;
    if (waiting.length === 0) return `${state} No process is blocked on it.`;
    if (waiting.length === 1) return `${state} Process ${waiting[0]} is blocked on it.`;
    return `${state} Processes ${joinWithAnd(waiting)} are blocked on it.`;
  });
}

export const paint: Painter<Scene> = ({ recording, scene: { semaphores } }, width) => {
  const names = semaphoreNamesIn(recording.entries);
  const canvas = new Canvas();
  const title =
    semaphores.length === 0
      ? "No semaphore has been made yet"
      : "Expected values and blocked processes";
  canvas.text(0, 11, title, "start", "plain");
  const height = Math.max(
    drawSemaphores(canvas, semaphores, names, { top: 28, width }),
    28 + CARD_HEIGHT + GAP,
  );
  const description = [`${title}.`, ...describeSemaphores(semaphores, names)].join(" ");
  return { height, shapes: canvas.shapes, description };
};
