/** The mistakes that any kind's file can make. They are named when the kind recognises none of its own. */
import { STRAY_INDEX, isLimit, type Halt, type Violation } from "#umix";
import type { Mistake } from "./rulebook.ts";

export const COMMON_MISTAKES: Record<string, Mistake> = {
  [STRAY_INDEX]: {
    title: "Reaches outside an array",
    hint: "An array of n elements has the indexes 0 to n - 1. Check the array's size, the loop's bounds, and that an index wraps round.",
  },
  "division-by-zero": {
    title: "Divides by zero",
    hint: "Integer division rounds down, so a divisor that you worked out can be 0. Test for that first.",
  },
  "endless-loop": {
    title: "Loops for ever",
    hint: "Find what this loop waits for. Nothing else runs meanwhile, so only the loop itself can change it.",
  },
  "runs-away": {
    title: "Uses too much time or memory",
    hint: "Look for data that grows, or for work that grows with the length of the run.",
  },
  crashes: {
    title: "Halts the system",
    hint: "Run the smallest failure, and look at the variables on this line.",
  },
  unrecognised: {
    title: "Breaks a rule",
    hint: "Follow the smallest failure step by step, and compare your data with what you expected.",
  },
};

export function commonMistakeOf({ rule }: Violation, halt: Halt): string {
  if (rule === STRAY_INDEX) return STRAY_INDEX;
  if (halt.cause === "division-by-zero") return "division-by-zero";
  if (halt.cause === "switch-step-limit" || halt.cause === "load-step-limit") return "endless-loop";
  if (isLimit(halt)) return "runs-away";
  return rule === "halts" ? "crashes" : "unrecognised";
}
