/** The schemas for a course site such as Canvas or Moodle, which LTI calls a platform. */
import * as z from "zod";
import { secureUrlSchema } from "../secure-url.ts";
import { externalAccountSchema } from "./account-links.ts";
import { instantSchema, lineSchema } from "./values.ts";

export const contextIdSchema = lineSchema(255).min(1);

export const newPlatformSchema = z.object({
  issuer: secureUrlSchema,
  clientId: lineSchema(255).min(1),
  authUrl: secureUrlSchema,
  tokenUrl: secureUrlSchema,
  jwksUrl: secureUrlSchema,
});
export type NewPlatform = z.infer<typeof newPlatformSchema>;

export const platformSchema = newPlatformSchema.extend({ id: z.int() });
export type Platform = z.infer<typeof platformSchema>;

/**
 * A course at a platform. Its title and URLs arrive with an LTI launch, which happens when someone
 * opens Umix Grader from that course. They are null until the first launch.
 */
export const siteCourseSchema = z.object({
  platformId: z.int(),
  contextId: z.string(),
  title: z.string().nullable(),
  membersUrl: z.string().nullable(),
  lineItemsUrl: z.string().nullable(),
});
export type SiteCourse = z.infer<typeof siteCourseSchema>;

const linkedCourseSchema = siteCourseSchema.extend({ linkedAt: instantSchema });
export type LinkedCourse = z.infer<typeof linkedCourseSchema>;

export const courseSiteSchema = z.object({
  /**
   * The URLs that an administrator needs to register this server at the platform by hand. `pick` is
   * the URL for LTI deep linking. This is null if UMIX_PUBLIC_URL is not set.
   */
  addresses: z
    .object({ login: z.string(), launch: z.string(), pick: z.string(), jwks: z.string() })
    .nullable(),
  platforms: z.array(platformSchema),
  course: linkedCourseSchema.nullable(),
  /**
   * The course from which a teacher has just opened Umix Grader in this browser, if it is not
   * linked yet, so that linking it can be offered. `account` is that teacher's account there.
   */
  offer: z.object({ course: siteCourseSchema, account: externalAccountSchema }).nullable(),
  warnings: z.array(z.string()).default([]),
});
export type CourseSite = z.infer<typeof courseSiteSchema>;

/**
 * The label for each state of a grade that is to be sent (pushed) to the course site. A grade is
 * `held` if someone changed it there, and `kept` once staff have decided not to overwrite it. A
 * `waiting` grade will be sent or retried, an `unsent` one is not due to be sent, and a `refused`
 * one was rejected by the course site.
 */
export const PUSH_STATES = {
  held: "Changed at course site",
  refused: "Refused",
  waiting: "Waiting",
  unsent: "Not sent",
  kept: "Course site's grade kept",
  sent: "Sent",
} as const;

const pushedScoreSchema = z.object({
  login: z.string(),
  name: z.string(),
  state: z.enum(["held", "refused", "waiting", "unsent", "kept", "sent"]),
  /** The grade that Umix Grader has for the student. */
  score: z.number().nullable(),
  /**
   * Why the grade is in this state. It is empty once the grade is sent, unless the course site
   * capped the grade.
   */
  reason: z.string(),
});
export type PushedScore = z.infer<typeof pushedScoreSchema>;

export const pushSchema = z.object({
  /**
   * True if syncing is enabled: grades are sent to the course site, and sent again when they
   * change.
   */
  isOn: z.boolean(),
  /** True while a send that staff requested is in progress. */
  isUnderWay: z.boolean(),
  /** True if a student who turned nothing in by their deadline is sent a 0. */
  sendsZeros: z.boolean(),
  /** The problem that prevents any grade from being sent, or null. */
  problem: z.string().nullable(),
  warnings: z.array(z.string()).default([]),
  /** The students whose grades need attention come first. */
  students: z.array(pushedScoreSchema),
});
export type Push = z.infer<typeof pushSchema>;

export function summarizePush({ students }: Push): string {
  const counts = Object.entries(PUSH_STATES).flatMap(([state, label]) => {
    const count = students.filter((student) => student.state === state).length;
    return count === 0 ? [] : `${label}: ${count}`;
  });
  return counts.join(", ") || "No students";
}
