import {
  ASSIGNMENT_SETTINGS,
  fieldsOf,
  type Assignment,
  type AssignmentChanges,
  type Setting,
  type ValuesOf,
} from "#protocol";
import { toWallTime } from "../../text/times.ts";

/** An assignment as its form shows it. */
export type Settings = ValuesOf<typeof ASSIGNMENT_SETTINGS> & Pick<Assignment, "languages">;

export function settingsOf(assignment: Assignment): Settings {
  const stored = fieldsOf(assignment);
  const settings: Record<string, unknown> = { languages: assignment.languages.toSorted() };
  for (const [name, { type, storedAs = name }] of Object.entries<Setting>(ASSIGNMENT_SETTINGS)) {
    const value = stored[storedAs];
    const isTime = type === "time" && typeof value === "string";
    settings[name] = isTime ? toWallTime(value, assignment.timezone) : value;
  }
  return settings as Settings;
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
