/**
 * The rules of the road. Each violation names the car that broke the rule, or that was kept
 * waiting.
 */
import type { Violation } from "#umix";

/** A violation of one of these rules records only the car. */
export type TrafficRule =
  /** The car did not call EnterRoad, Delay and ProceedRoad as the starter code does. */
  | "drives-wrongly"
  /** The car followed others onto the road while a car was waiting at the other end. */
  | "joins-late"
  /** The road emptied, and the car entered though it was the other end's turn. */
  | "out-of-turn"
  /** The car is blocked on the road, though the two positions ahead of it are free. */
  | "stalls"
  /** The car is blocked at its end, though it could follow the cars on the road. */
  | "kept-waiting"
  /** The car is blocked at its end, though the road is empty. */
  | "road-left-empty"
  /** The car busy-waits, or is in an endless loop. */
  | "spins";

/**
 * A slip is a small mistake after which the run continues. This is the id of the slip in which a
 * car makes one Delay or final move too many or too few, or a Delay of the wrong length.
 */
export const DRIVING_SLIP = "driving";

export type BrokenRule =
  | { rule: TrafficRule; facts: { car: number } }
  | { rule: "crash"; facts: { car: number; how: "head-on" | "at-the-entrance" | "from-behind" } }
  /** `blocked` is the number of cars that are left waiting, of which `car` is the first. */
  | { rule: "deadlock"; facts: { car: number; blocked: number } };

export type RoadViolation = Violation<BrokenRule>;
