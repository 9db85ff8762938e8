import type { LinkedCourse, Platform } from "#protocol";
import { findLinkedCourse, findPlatform, type Database } from "#store";
import { Refusal } from "../refusal.ts";

/**
 * The course that this server is linked to by LTI, and the platform (such as Canvas) that hosts it.
 */
export interface CourseLink {
  course: LinkedCourse;
  platform: Platform;
}

export async function findCourseLink(db: Database): Promise<CourseLink | undefined> {
  const course = await findLinkedCourse(db);
  const platform = course && (await findPlatform(db, course.platformId));
  return platform && { course, platform };
}

export async function requireCourseLink(db: Database): Promise<CourseLink> {
  const linked = await findCourseLink(db);
  if (linked !== undefined) return linked;
  throw new Refusal("conflict", "No course site is linked. Begin with umix lti register.");
}

/**
 * Returns the URL of an LTI service (the roster or the grade book), or throws if it is unknown. A
 * platform sends these URLs only when someone opens Umix Grader from the course.
 */
export function requireService(url: string | null, serviceName: string): string {
  if (url !== null) return url;
  throw new Refusal(
    "conflict",
    `The course site has not given Umix Grader access to its ${serviceName}. Allow that access in the course site's LTI settings for Umix Grader, and then open Umix Grader from the course once.`,
  );
}
