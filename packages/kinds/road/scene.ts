import type { SemaphoreState } from "../semaphores/scene.ts";

/** Umix's own state at an event of a recording. A program that drives by itself has no `cars`. */
export interface Scene {
  cars?: {
    pid: number;
    /** WEST or EAST. */
    from: number;
    mph: number;
    stage: "away" | "waiting" | "driving" | "through";
    /** While it drives, its position counted from the west end, from 1. */
    place: number;
  }[];
  semaphores: SemaphoreState[];
}
