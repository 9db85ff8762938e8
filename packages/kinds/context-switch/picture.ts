/**
 * Draws each process's events in a lane of its own. The upper panel shows the recorded run. If
 * there is an expected run, made with Umix's built-in context switch, a lower panel shows it.
 */
import type { Entry } from "#protocol";
import { shorten } from "#umix";
import { distinctAscending, joinWithAnd } from "../lists.ts";
import { Canvas, type Painter, type PictureTone } from "../picture.ts";
import type { Scene } from "./scene.ts";

const NAME_WIDTH = 64;
const MIN_COLUMN_WIDTH = 92;
const MIN_COLUMNS = 5;
const LANE_HEIGHT = 30;
const TITLE_HEIGHT = 26;
/**
 * The width of the gap before each column's box. A context switch is drawn in this gap, as a line
 * from one lane to another.
 */
const SWITCH_WIDTH = 22;

/** The label of each event that a process can observe. Each such event takes one column. */
const LABELS: Partial<Record<string, (value: number | string) => string>> = {
  start: () => "starts",
  fork: (child) => `forks ${child}`,
  yield: (target) => `Yield(${shorten(String(target), 3)})`,
  resume: (value) => `gets ${shorten(String(value), 4)}`,
  exit: () => "exits",
  print: () => "prints",
};

const isObservable = ({ event }: Entry): boolean => event !== undefined && event.kind in LABELS;

interface Layout {
  pids: number[];
  /** The time of the first column. */
  first: number;
  columns: number;
  columnWidth: number;
  width: number;
}

interface Panel {
  title: string;
  events: Entry[];
  toneAt(at: number): PictureTone;
}

/** Returns the `y` below the panel. */
function drawPanel(canvas: Canvas, layout: Layout, top: number, panel: Panel): number {
  const { pids, first, columns, columnWidth, width } = layout;
  const middleOf = (pid: number): number =>
    top + TITLE_HEIGHT + (pids.indexOf(pid) + 0.5) * LANE_HEIGHT;
  canvas.text(0, top + TITLE_HEIGHT / 2, panel.title, "start", "plain");
  for (const pid of pids) {
    canvas.text(0, middleOf(pid), pid === 0 ? "kernel" : `process ${pid}`);
    canvas.line(NAME_WIDTH + SWITCH_WIDTH / 2, middleOf(pid), width, middleOf(pid));
  }
  let previous: number | null = null;
  for (const { at, pid, event } of panel.events) {
    if (at < first || at >= first + columns || event === undefined) continue;
    const x = NAME_WIDTH + (at - first) * columnWidth;
    const y = middleOf(pid);
    if (previous !== null) canvas.line(x, middleOf(previous), x + SWITCH_WIDTH, y, "active");
    const area = { x: x + SWITCH_WIDTH, y: y - 11, width: columnWidth - SWITCH_WIDTH, height: 22 };
    canvas.box(area, panel.toneAt(at), LABELS[event.kind]?.(event.value));
    previous = pid;
  }
  return top + TITLE_HEIGHT + pids.length * LANE_HEIGHT + 6;
}

export const paint: Painter<Scene> = ({ recording, index, scene }, width) => {
  const { entries, expected } = recording;
  const { at: now = 0, pid: running = 0 } = entries[index] ?? {};
  const soFar = entries.slice(0, index + 1);
  const wrongAt = soFar.find(({ event }) => event?.kind === "broken-rule")?.at;

  const start = entries[0]?.at ?? 0;
  const length = Math.max(entries.at(-1)?.at ?? 0, expected?.at(-1)?.at ?? 0) - start + 1;
  const fitting = Math.max(2, Math.floor((width - NAME_WIDTH) / MIN_COLUMN_WIDTH));
  const columns = Math.min(fitting, Math.max(MIN_COLUMNS, length));
  const first = Math.max(start, Math.min(now + 2, start + length) - columns);
  const inView = [...entries, ...(expected ?? [])].filter(
    (entry) => isObservable(entry) && entry.at >= first && entry.at < first + columns,
  );
  const pids = distinctAscending(inView.map(({ pid }) => pid));
  const layout = { pids, first, columns, columnWidth: (width - NAME_WIDTH) / columns, width };

  const canvas = new Canvas();
  const events = soFar.filter(isObservable);
  const latest = events.at(-1)?.at;
  let height = drawPanel(canvas, layout, 0, {
    title: expected ? "With this kernel" : "With the built-in switch",
    events,
    toneAt: (at) => (at === wrongAt ? "fault" : at === latest ? "active" : "plain"),
  });
  if (expected) {
    height = drawPanel(canvas, layout, height, {
      title: "With the built-in switch",
      events: expected.filter(isObservable),
      toneAt: (at) => (at === wrongAt ? "waiting" : "muted"),
    });
  }
  const description = `Process ${running} is running. The live processes are ${joinWithAnd(scene.live)}.`;
  return { height, shapes: canvas.shapes, description };
};
