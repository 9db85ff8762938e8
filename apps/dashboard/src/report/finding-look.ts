import type { Finding } from "#protocol";
import { pluralise } from "#umix";
import type { Tone } from "../ui/tone.ts";

export function badgeOfFinding(
  { rule, consequence, points }: Finding,
  waivedRules: readonly string[] = [],
): { tone: Tone; label: string } {
  switch (consequence) {
    case "zero":
      return { tone: "bad", label: "Scores zero" };
    case "deduction":
      return waivedRules.includes(rule)
        ? { tone: "neutral", label: "Waived" }
        : { tone: "warn", label: `−${pluralise(points, "point")}` };
    case "warning":
      return points > 0
        ? { tone: "warn", label: `Costs ${pluralise(points, "point")}` }
        : { tone: "info", label: "Warning" };
    case "advice":
      return { tone: "info", label: "Advice" };
  }
}
