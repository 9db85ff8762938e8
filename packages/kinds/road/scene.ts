import type { SemaphoreState } from "../semaphores/scene.ts";

/**
 * Umix's own state at an event of a recording. `cars` is absent when a student's own Main is run,
 * and not a workload.
 */
export interface Scene {
  cars?: {
    pid: number;
    /** The end at which the car enters: WEST or EAST. */
    from: number;
    mph: number;
    /** A car is `away` until it arrives at the road, and `through` once it has left it. */
    stage: "away" | "waiting" | "driving" | "through";
    /** The car's position while it drives, from 1 at the west end. */
    place: number;
  }[];
  semaphores: SemaphoreState[];
}
