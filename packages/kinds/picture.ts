/**
 * Each kind of assignment draws one moment of a recorded run as a list of shapes, so the viewer
 * needs no code for any particular assignment.
 */
import type { Recording } from "#protocol";

export type PictureTone = "plain" | "muted" | "active" | "waiting" | "fault";

/** All lengths are in pixels, and `y` grows downwards. A text's `y` is its vertical centre. */
export type Shape =
  | { form: "box"; x: number; y: number; width: number; height: number; tone: PictureTone }
  | { form: "line"; x: number; y: number; toX: number; toY: number; tone: PictureTone }
  | { form: "text"; x: number; y: number; text: string; anchor: Anchor; tone: PictureTone };

type Anchor = "start" | "middle" | "end";

export interface Picture {
  height: number;
  shapes: Shape[];
  /** A description of the picture for screen readers. */
  description: string;
}

export interface Moment<Scene> {
  recording: Recording;
  /** The index of the recording's entry (a statement or an event) that has just been run. */
  index: number;
  /** Umix's state at the latest event. */
  scene: Scene;
  /** Whether this is the entry at which a rule was broken. */
  isAtViolation: boolean;
}

/** Draws one moment of a recording, in a picture that is `width` pixels wide. */
export type Painter<Scene = never> = (moment: Moment<Scene>, width: number) => Picture;

interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Collects the shapes of a picture. */
export class Canvas {
  readonly shapes: Shape[] = [];

  /** `label` is written in the middle of the box. */
  box(area: Area, tone: PictureTone, label?: string): void {
    this.shapes.push({ form: "box", ...area, tone });
    if (label === undefined) return;
    this.text(area.x + area.width / 2, area.y + area.height / 2, label, "middle", "plain");
  }

  line(x: number, y: number, toX: number, toY: number, tone: PictureTone = "muted"): void {
    this.shapes.push({ form: "line", x, y, toX, toY, tone });
  }

  text(
    x: number,
    y: number,
    text: string,
    anchor: Anchor = "start",
    tone: PictureTone = "muted",
  ): void {
    this.shapes.push({ form: "text", x, y, text, anchor, tone });
  }
}

/**
 * Returns evenly spaced axis labels from `first` to `last`, up to about `maxLabels` of them. Their
 * spacing is 1, 2 or 5 times a power of ten.
 */
export function axisLabels(first: number, last: number, maxLabels: number): number[] {
  const minStep = Math.max(1, (last - first) / Math.max(1, maxLabels));
  const power = 10 ** Math.floor(Math.log10(minStep));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= minStep) ?? 10);
  const numbers: number[] = [];
  for (let number = Math.ceil(first / step) * step; number <= last; number += step)
    numbers.push(number);
  return numbers;
}
