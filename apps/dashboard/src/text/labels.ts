/** The words that pages use for the API's values. */
import type { Assignment, Role } from "#protocol";

export type Language = Assignment["languages"][number];

export const LANGUAGE_NAMES: Record<Language, string> = { typescript: "TypeScript", c: "C" };

export const ROLE_NAMES: Record<Role, string> = {
  student: "Student",
  ta: "TA",
  instructor: "Instructor",
};
