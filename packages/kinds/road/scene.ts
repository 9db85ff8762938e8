import type { SemaphoreState } from "../semaphores/scene.ts";

/**
 * The state of the road and the semaphores that the viewer draws at one event of a recording.
 * `cars` is absent if the run is of the student's Main instead of a workload.
 */
export interface Scene {
  cars?: {
    pid: number;
    /** The end at which the car enters: WEST or EAST. */
    from: number;
    mph: number;
    /**
     * "away" means that the car has not arrived yet, "waiting" that it has arrived but not entered,
     * and "through" that it has left the road.
     */
    stage: "away" | "waiting" | "driving" | "through";
    /** The car's position on the road while it drives, from 1 at the west end. */
    place: number;
  }[];
  semaphores: SemaphoreState[];
}
