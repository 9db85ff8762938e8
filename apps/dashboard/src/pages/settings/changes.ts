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
 * Returns only the edited settings, so that an unchanged time is not parsed again: it could be
 * ambiguous where the clocks go back. If the time zone changed, all times are included, because the
 * form now shows them as times in the new zone.
 */
export function changesBetween(original: Settings, edited: Settings): AssignmentChanges {
  const times = edited.timezone === original.timezone ? [] : ["opens", "due", "closes"];
  const differs = ([key, value]: [string, unknown]): boolean =>
    times.includes(key) ||
    JSON.stringify(value) !== JSON.stringify(original[key as keyof Settings]);
  return Object.fromEntries(Object.entries(edited).filter(differs));
}

/**
 * Returns the stored fields of the assignment that the form input named `inputName` edits. A time
 * is returned with its time zone, and the zone with all the times.
 */
export function storedFieldsEditedBy(
  inputName: string,
  assignment: Assignment,
): Partial<Assignment> {
  const { timezone, opensAt, dueAt, closesAt, languages } = assignment;
  if (inputName === "opens") return { timezone, opensAt };
  if (inputName === "due") return { timezone, dueAt };
  if (inputName === "closes") return { timezone, closesAt };
  if (inputName === "timezone") return { timezone, opensAt, dueAt, closesAt };
  if (inputName in assignment) return { [inputName]: assignment[inputName as keyof Assignment] };
  // Any other input is the checkbox of a language, and is named after that language.
  return { languages };
}
