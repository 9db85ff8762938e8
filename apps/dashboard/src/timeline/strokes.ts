import type { TimelineStep } from "#protocol";
import { childOf } from "./rows.ts";

/** A place in the picture. Rows beyond either end stand for "before" and "after" it. */
export interface Point {
  pid: number;
  row: number;
}

export interface Stroke {
  /**
   * `life`: the process exists. `run` and `kernel`: it has the CPU, in its own code or the kernel's.
   * `switch`: the CPU goes to another. `context`: from a SaveContext to its second return.
   */
  kind: "life" | "run" | "kernel" | "switch" | "fork" | "context";
  from: Point;
  to: Point;
}

type Steps = readonly (TimelineStep | null)[];

/** A pid that is used again has a life for each process. */
function lives(steps: Steps): Stroke[] {
  const strokes: Stroke[] = [];
  const born = new Map<number, number>();
  const seen = new Set<number>();
  const end = (pid: number, row: number): void => {
    const from = born.get(pid);
    if (from !== undefined)
      strokes.push({ kind: "life", from: { pid, row: from }, to: { pid, row } });
    born.delete(pid);
  };

  steps.forEach((step, row) => {
    if (!step) return;
    if (!seen.has(step.pid)) born.set(step.pid, -1);
    const child = childOf(step);
    if (child !== null) born.set(child, row);
    seen.add(step.pid).add(child ?? step.pid);
    if (step.kind === "exit") end(step.pid, row);
    if (step.kind === "halt") for (const pid of [...born.keys()]) end(pid, row);
  });
  for (const pid of [...born.keys()]) end(pid, steps.length);
  return strokes;
}

function flow(steps: Steps): Stroke[] {
  const strokes: Stroke[] = [];
  const saved = new Map<number, Point>();
  let last: Point | undefined;
  let inKernel = false;

  steps.forEach((step, row) => {
    if (!step) return;
    const point = { pid: step.pid, row };
    if (last) {
      const kind = last.pid !== step.pid ? "switch" : inKernel ? "kernel" : "run";
      strokes.push({ kind, from: last, to: point });
    }
    // A kernel can print too, so output does not tell whose code runs.
    if (step.kind !== "print")
      inKernel = step.inKernel || step.kind === "yield" || step.kind === "exit";
    const child = childOf(step);
    if (child !== null) {
      strokes.push({ kind: "fork", from: point, to: { pid: child, row } });
      saved.delete(child);
    }
    if (step.kind === "save") saved.set(step.pid, point);
    const savedAt = step.kind === "second-return" && saved.get(step.pid);
    if (savedAt) strokes.push({ kind: "context", from: savedAt, to: point });
    last = point;
  });
  return strokes;
}

/** The lines of one run's picture, back to front. `steps` has an entry for each row. */
export function strokesOf(steps: Steps): Stroke[] {
  return [...lives(steps), ...flow(steps)];
}
