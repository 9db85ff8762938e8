/**
 * Reads a person's details and role from an LTI launch (a sign-in from the course site), or from
 * the roster of the LTI platform (Canvas or Moodle).
 */
import { lineSchema, type Platform } from "#protocol";
import * as z from "zod";
import type { ExternalAccount } from "../accounts/match-account.ts";

/**
 * An optional field, such as a name or email. It counts as absent if it is empty, or is an
 * unexpanded LTI variable such as $Canvas.user.loginId.
 */
export const optionalFieldSchema = z
  .string()
  .trim()
  .regex(/^(?!\$[A-Z]\w*\.)./)
  .optional()
  .catch(undefined);

/** The user's id at the platform, which is the `sub` claim of a launch. */
export const subjectSchema = z.union([lineSchema(255).min(1), z.int().transform(String)]);

const ENTITIES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  "#039": "'",
  "#39": "'",
};

export const memberSchema = z.object({
  user_id: subjectSchema,
  roles: z.array(z.string()),
  status: z.string().default("Active"),
  // Moodle sends names with HTML entities.
  name: optionalFieldSchema.transform((name) =>
    name?.replace(/&(#?\w+);/g, (all, entity: string) => ENTITIES[entity] ?? all),
  ),
  email: optionalFieldSchema,
  lis_person_sourcedid: optionalFieldSchema,
  ext_user_username: optionalFieldSchema,
});
export type SiteMember = z.infer<typeof memberSchema>;

/**
 * Returns our role for these LTI roles. A teacher at the platform is a `ta` here. Only a person's
 * roles in the course count, and not their roles in the institution. A roster may give a role's
 * short name in place of its URI.
 */
export function roleOf(roles: readonly string[]): "student" | "ta" | undefined {
  if (roles.some((role) => role.endsWith("#TestUser"))) return undefined;
  const inCourse = roles.map((role) =>
    role.replace(/^http:\/\/purl\.imsglobal\.org\/vocab\/lis\/v2\/membership[#/]/, ""),
  );
  if (inCourse.some((role) => /^Instructor(#|$)/.test(role))) return "ta";
  return inCourse.includes("Learner") ? "student" : undefined;
}

/**
 * Converts a member of the LTI course to an account that can be matched against our roster.
 * `canvasLogin` comes from our custom parameter `login`. In Moodle any teacher can set that
 * parameter, so Moodle's own username is preferred.
 */
export function accountOf(
  { issuer }: Platform,
  member: Omit<SiteMember, "status" | "roles">,
  canvasLogin?: string,
): ExternalAccount {
  const {
    user_id: subject,
    name,
    email,
    lis_person_sourcedid: studentId,
    ext_user_username: moodleLogin,
  } = member;
  const trusted = { login: moodleLogin ?? canvasLogin, email, studentId };
  // By default, Moodle lets people edit their own ID number.
  return {
    source: "lti",
    issuer,
    subject,
    name,
    trusted,
    isStudentIdEditable: moodleLogin !== undefined,
  };
}
