/**
 * When someone with a teaching role opens Umix Grader from a Canvas or Moodle course that is not
 * linked yet, a cookie stores that course. If they then sign in to Umix Grader as an instructor in
 * the same browser, they are asked whether to link the course.
 */
import { siteCourseSchema } from "#protocol";
import * as z from "zod";
import { pendingAccountSchema } from "../access/pending-link.ts";
import { sealedCookie, type SealedCookie } from "../access/sealed-cookie.ts";
import type { Services } from "../services.ts";

/** The dashboard's page that asks whether to link the course. */
export const COURSE_SITE_PATH = "/course-site";

const schema = z.object({ course: siteCourseSchema, account: pendingAccountSchema });

export function pendingCourseLinkCookie(services: Services): SealedCookie<z.infer<typeof schema>> {
  return sealedCookie(services, "course_offer", schema);
}
