import type { Assignment, AssignmentChanges } from "#protocol";
import { toWallTime } from "../../text/times.ts";

/** An assignment as its form shows it. */
export type Settings = Required<Omit<AssignmentChanges, "graderVersion">>;

export function settingsOf(assignment: Assignment): Settings {
  const { title, timezone, graceMinutes, latePenaltyPercent, counting, languages } = assignment;
  const wallTime = (instant: string | null): string | null => toWallTime(instant, timezone) || null;
  return {
    title,
    opens: wallTime(assignment.opensAt),
    due: wallTime(assignment.dueAt),
    closes: wallTime(assignment.closesAt),
    timezone,
    graceMinutes,
    latePenaltyPercent,
    mostLateDays: assignment.mostLateDays,
    counting,
    languages: languages.toSorted(),
  };
}

/**
 * Only what was edited, so that a time that occurs twice is not read again. With a new zone all
 * times are sent: the form shows them beside that zone, and what is seen must be what is saved.
 */
export function changesBetween(shown: Settings, edited: Settings): AssignmentChanges {
  const times = edited.timezone === shown.timezone ? [] : ["opens", "due", "closes"];
  const differs = ([key, value]: [string, unknown]): boolean =>
    times.includes(key) || JSON.stringify(value) !== JSON.stringify(shown[key as keyof Settings]);
  return Object.fromEntries(Object.entries(edited).filter(differs));
}

/** The saved values that the form's input of this name stands for. Times and their zone go together. */
export function fieldsBehind(input: string, assignment: Assignment): Partial<Assignment> {
  const { timezone, opensAt, dueAt, closesAt, languages } = assignment;
  if (input === "opens") return { timezone, opensAt };
  if (input === "due") return { timezone, dueAt };
  if (input === "closes") return { timezone, closesAt };
  if (input === "timezone") return { timezone, opensAt, dueAt, closesAt };
  if (input in assignment) return { [input]: assignment[input as keyof Assignment] };
  // Each language has a checkbox of its own name.
  return { languages };
}
