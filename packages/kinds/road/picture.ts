/**
 * Draws the cars on the road and the queue at each end. Below them it draws the semaphores on which
 * cars are blocked.
 */
import { Canvas, type Painter, type PictureTone } from "../picture.ts";
import { NUMPOS, WEST } from "../semaphores/kind.ts";
import { semaphoreNamesIn } from "../semaphores/names.ts";
import { describeSemaphores, drawSemaphores } from "../semaphores/picture.ts";
import { paint as paintSemaphores } from "../semaphores/picture.ts";
import type { Scene } from "./scene.ts";

const ROAD_TOP = 46;
const ROAD_HEIGHT = 44;
const CAR_HEIGHT = 28;
const WAITING_CAR_WIDTH = 40;
const QUEUES_TOP = ROAD_TOP + ROAD_HEIGHT + 10;
/** This leaves room for one row of semaphores, so that the page does not jump when a car blocks. */
const MIN_HEIGHT = QUEUES_TOP + CAR_HEIGHT + 78;

type Car = NonNullable<Scene["cars"]>[number];

const labelOf = ({ pid, from }: Car): string => (from === WEST ? `${pid}›` : `‹${pid}`);

function describeCar({ pid, from, stage, place }: Car): string {
  const end = from === WEST ? "west" : "east";
  if (stage === "waiting") return `Car ${pid} waits at the ${end} end.`;
  if (stage === "driving") return `Car ${pid}, from the ${end}, is on position ${place}.`;
  return stage === "through" ? `Car ${pid} has left the road.` : `Car ${pid} has not arrived yet.`;
}

/** Draws the cars that wait at each end, from the edge inwards. Returns the `y` below them. */
function drawQueues(
  canvas: Canvas,
  cars: Car[],
  width: number,
  toneOf: (car: Car) => PictureTone,
): number {
  const carsPerRow = Math.max(1, Math.floor(width / 2 / (WAITING_CAR_WIDTH + 4)));
  let bottom = QUEUES_TOP + CAR_HEIGHT + 4;
  for (const isWest of [true, false]) {
    const queue = cars.filter(
      ({ stage, from }) => stage === "waiting" && (from === WEST) === isWest,
    );
    for (const [index, car] of queue.entries()) {
      const inset = (index % carsPerRow) * (WAITING_CAR_WIDTH + 4);
      const x = isWest ? inset : width - WAITING_CAR_WIDTH - inset;
      const y = QUEUES_TOP + Math.floor(index / carsPerRow) * (CAR_HEIGHT + 4);
      canvas.box({ x, y, width: WAITING_CAR_WIDTH, height: CAR_HEIGHT }, toneOf(car), labelOf(car));
      bottom = Math.max(bottom, y + CAR_HEIGHT + 4);
    }
  }
  return bottom;
}

export const paint: Painter<Scene> = (moment, width) => {
  const { cars, semaphores } = moment.scene;
  if (cars === undefined) return paintSemaphores(moment, width);
  const { at: now = 0, pid: running } = moment.recording.entries[moment.index] ?? {};
  const names = semaphoreNamesIn(moment.recording.entries);
  const withWaiters = semaphores.filter(({ waiting }) => waiting.length > 0);
  function toneOf({ pid }: Car): PictureTone {
    if (withWaiters.some(({ waiting }) => waiting.includes(pid))) return "waiting";
    return pid === running ? "active" : "plain";
  }

  const canvas = new Canvas();
  const positionWidth = width / NUMPOS;
  canvas.text(0, 11, "West", "start", "plain");
  canvas.text(width / 2, 11, `Time: ${now} s`, "middle", "plain");
  canvas.text(width, 11, "East", "end", "plain");
  canvas.box(
    { x: 0, y: ROAD_TOP, width, height: ROAD_HEIGHT },
    moment.isAtViolation ? "fault" : "muted",
  );
  for (let place = 1; place <= NUMPOS; place++) {
    const x = (place - 1) * positionWidth;
    canvas.text(x + positionWidth / 2, ROAD_TOP - 11, String(place), "middle");
    if (place > 1) canvas.line(x, ROAD_TOP, x, ROAD_TOP + ROAD_HEIGHT);
  }
  for (const car of cars.filter(({ stage }) => stage === "driving")) {
    const x = (car.place - 0.9) * positionWidth;
    const y = ROAD_TOP + (ROAD_HEIGHT - CAR_HEIGHT) / 2;
    canvas.box({ x, y, width: 0.8 * positionWidth, height: CAR_HEIGHT }, toneOf(car), labelOf(car));
  }
  const top = drawQueues(canvas, cars, width, toneOf) + 8;
  return {
    height: Math.max(drawSemaphores(canvas, withWaiters, names, { top, width }), MIN_HEIGHT),
    shapes: canvas.shapes,
    description: [...cars.map(describeCar), ...describeSemaphores(withWaiters, names)].join(" "),
  };
};
