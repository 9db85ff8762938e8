import * as z from "zod";
import { INSTRUCTORS, STAFF, type Route } from "../route.ts";
import {
  contextIdSchema,
  courseSiteSchema,
  newPlatformSchema,
  platformSchema,
  pushSchema,
} from "../schemas/course-site.ts";
import { rosterImportSchema } from "../schemas/roster.ts";
import {
  assignmentParamsSchema,
  doneSchema,
  assignmentAndLoginParamsSchema,
} from "../schemas/values.ts";

/**
 * The routes for the course site, which is a course in an LTI platform such as Canvas or Moodle. A
 * push is the sending of an assignment's grades to that site's grade book.
 */
export const courseSiteRoutes = {
  getCourseSite: {
    summary: "The registered platforms, and the course that is linked",
    method: "GET",
    path: "/lti",
    roles: STAFF,
    response: courseSiteSchema,
  },
  inviteRegistration: {
    summary: "Create a single-use URL with which a platform can register itself",
    method: "POST",
    path: "/lti/invitations",
    roles: INSTRUCTORS,
    response: z.object({ url: z.string() }),
  },
  addPlatform: {
    summary: "Register a platform by hand, or correct its URLs",
    method: "POST",
    path: "/lti/platforms",
    roles: INSTRUCTORS,
    body: newPlatformSchema.strict(),
    creates: true,
    response: platformSchema,
  },
  removePlatform: {
    summary: "Remove a platform, and unlink its course",
    method: "DELETE",
    path: "/lti/platforms/:id",
    roles: INSTRUCTORS,
    params: z.object({ id: z.coerce.number<number>().pipe(z.int32()) }),
    response: doneSchema,
  },
  linkCourse: {
    summary:
      "Link a platform's course, replacing any that was linked before. With `tiesAccount`, the platform account that opened Umix Grader in this browser is also linked to the caller's login",
    method: "PUT",
    path: "/lti/course",
    roles: INSTRUCTORS,
    body: z.strictObject({
      platformId: z.int32(),
      contextId: contextIdSchema,
      /**
       * If true, the platform's account from which this browser opened Umix Grader is linked to the
       * caller's login, so that the caller can sign in with that account.
       */
      tiesAccount: z.boolean().default(false),
    }),
    response: doneSchema,
  },
  unlinkCourse: {
    summary: "Unlink the course, which stops launches, roster syncs and the sending of grades",
    method: "DELETE",
    path: "/lti/course",
    roles: INSTRUCTORS,
    response: doneSchema,
  },
  syncRoster: {
    summary: "Add the linked course's students. If any cannot be added, nothing is changed",
    method: "POST",
    path: "/lti/roster",
    roles: INSTRUCTORS,
    body: z.strictObject({
      dryRun: z.boolean().default(false),
      deactivateMissing: z.boolean().default(false),
      planId: z.string().max(64).optional(),
    }),
    response: rosterImportSchema,
  },
  getPush: {
    summary: "The status of sending each student's grade to the course site's grade book",
    method: "GET",
    path: "/assignments/:assignment/push",
    roles: STAFF,
    params: assignmentParamsSchema,
    response: pushSchema,
  },
  pushGrades: {
    summary:
      "Send the published grades to the course site, now and whenever they change. The response comes before the grades have been sent",
    method: "POST",
    path: "/assignments/:assignment/push",
    roles: INSTRUCTORS,
    params: assignmentParamsSchema,
    body: z.strictObject({ sendsZeros: z.boolean().optional() }),
    response: pushSchema,
  },
  decideHeldGrade: {
    summary: "Decide whether to overwrite or keep a grade that was changed at the course site",
    method: "PUT",
    path: "/assignments/:assignment/students/:login/push",
    roles: STAFF,
    params: assignmentAndLoginParamsSchema,
    body: z.strictObject({ decision: z.enum(["send", "keep"]) }),
    response: pushSchema,
  },
} as const satisfies Record<string, Route>;
