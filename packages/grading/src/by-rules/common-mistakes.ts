/**
 * The mistakes that are possible in every assignment. They are used when an assignment's own checks
 * recognise nothing.
 */
import { STRAY_INDEX, isLimit, type Halt, type Violation } from "#umix";
import type { Mistake, Recognition } from "./rulebook.ts";

export const COMMON_MISTAKES: Record<string, Mistake> = {
  [STRAY_INDEX]: {
    title: "Uses an array index that is out of bounds",
    hint: "An array of n elements has the indexes 0 to n - 1. Where does this index come from, and how large is the array?",
  },
  "division-by-zero": {
    title: "Divides by zero",
    hint: "Where does this divisor come from? If it is the result of an integer division, it may be 0, because the fraction is dropped.",
  },
  "endless-loop": {
    title: "Loops without ever returning",
    hint: "What would make this loop end? No other code runs while it does, so the loop itself must change what its condition tests.",
  },
  // The run exceeded a limit on steps, CPU time or memory.
  "runs-away": {
    title: "Uses too much time or memory",
    hint: "Look for data that grows, or for work that grows with the length of the run.",
  },
  crashes: {
    title: "Crashes the system",
    hint: "Run the smallest failing test, and look at the variables on this line.",
  },
  unrecognised: {
    title: "Does not behave as the assignment requires",
    hint: "Follow the smallest failing test step by step, and compare your data with what you expected.",
  },
};

/**
 * Names the mistake if Umix detected it directly, as it does a division by zero. For any other
 * failure only the broken rule is known, so the result is marked as unsure.
 */
export function commonMistakeOf({ rule }: Violation, halt: Halt): Recognition {
  if (rule === STRAY_INDEX) return { id: STRAY_INDEX };
  if (halt.cause === "division-by-zero") return { id: "division-by-zero" };
  if (halt.cause === "switch-step-limit" || halt.cause === "load-step-limit")
    return { id: "endless-loop" };
  if (isLimit(halt)) return { id: "runs-away" };
  return { id: rule === "halts" ? "crashes" : "unrecognised", isUnsure: true };
}
