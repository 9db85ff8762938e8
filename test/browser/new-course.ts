import { basename } from "node:path";
import { afterEach, beforeEach } from "vitest";
import { newCourse } from "../../apps/api/test/course.ts";
import { sampleBytes } from "../support/samples.ts";
import type { useBrowser } from "./browser.ts";

/**
 * Gives each test an empty course, served from this process, and closes the test's pages at its end.
 * There is no worker, so turn-ins wait until the test calls `course.work()`.
 */
export function useNewCourse(browser: ReturnType<typeof useBrowser>) {
  const course = {
    /** Turns in a sample on a student's behalf. */
    turnIn(login: string, sample: string, assignment = "pa1") {
      const file = { name: basename(sample), bytes: sampleBytes(sample) };
      return course.admin.turnInForStudent({ params: { assignment, login }, file });
    },
  };
  beforeEach(async () => {
    Object.assign(course, await newCourse());
    course.env = { UMIX_URL: course.url, UMIX_TOKEN: course.adminToken };
    // Pages compare the server's times with the browser's clock.
    course.setTime(new Date().toISOString());
  });
  afterEach(() => browser.closePages());
  return course;
}
