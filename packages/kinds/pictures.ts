/**
 * Lists each kind's painter, which draws one moment of a recording. This is separate from index.ts,
 * so that only the viewer's bundle contains the painters.
 */
import { paint as contextSwitch } from "./context-switch/picture.ts";
import { KINDS } from "./index.ts";
import type { Moment, Painter, Picture } from "./picture.ts";
import { paint as road } from "./road/picture.ts";
import { paint as scheduler } from "./scheduler/picture.ts";
import { paint as semaphores } from "./semaphores/picture.ts";
import { paint as threads } from "./threads/picture.ts";

export type { Picture, Shape } from "./picture.ts";

type PainterForEach<Kinds> = { readonly [Index in keyof Kinds]: Painter };

/**
 * The type checks that there are as many painters as KINDS. They must be listed in the same order
 * as KINDS.
 */
const PAINTERS: PainterForEach<typeof KINDS> = [
  contextSwitch,
  scheduler,
  semaphores,
  road,
  threads,
];

/**
 * Draws one moment of a recording. Returns null if the moment has no scene (a snapshot of Umix's
 * state), as when a program ran with Umix's built-in thread package in place of the student's.
 */
export function pictureOf(moment: Moment<unknown>, width: number): Picture | null {
  const paint = PAINTERS[KINDS.findIndex(({ name }) => name === moment.recording.kind)];
  if (paint === undefined || moment.scene === null || moment.scene === undefined) return null;
  // The cast is safe because the scene was made by the kind that the recording names.
  return paint(moment as Moment<never>, width);
}
