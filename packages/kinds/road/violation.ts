/** The rules of the road. Each names the car that broke it, or that suffered. */
import type { Violation } from "#umix";

/** These rules need no facts but the car. */
export type TrafficRule =
  | "drives-wrongly"
  | "joins-late"
  | "out-of-turn"
  | "stalls"
  | "kept-waiting"
  | "road-left-empty"
  | "spins";

/** The slip of a car that makes a Delay or a last move too many or too few, or a Delay of the wrong length. */
export const DRIVING_SLIP = "driving";

export type Rule =
  | { rule: TrafficRule; facts: { car: number } }
  | { rule: "crash"; facts: { car: number; how: "head-on" | "at-the-entrance" | "from-behind" } }
  /** `blocked` is the number of cars that are left waiting, of which `car` is the first. */
  | { rule: "deadlock"; facts: { car: number; blocked: number } };

export type RoadViolation = Violation<Rule>;
