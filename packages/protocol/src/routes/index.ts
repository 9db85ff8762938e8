import { accountRoutes } from "./accounts.ts";
import { assignmentRoutes, graderRoutes } from "./assignments.ts";
import { courseSiteRoutes } from "./course-site.ts";
import { deviceRoutes } from "./devices.ts";
import { draftRoutes } from "./drafts.ts";
import { extensionRoutes } from "./extensions.ts";
import { adjustmentRoutes, gradeRoutes } from "./grades.ts";
import { serviceStatusRoutes } from "./service-status.ts";
import { peopleRoutes, sessionRoutes } from "./people.ts";
import { regradeRoutes } from "./regrades.ts";
import { submissionRoutes } from "./submissions.ts";
import { courseRoutes } from "./course.ts";

export type { ExtensionGroup } from "./extensions.ts";

/** The whole HTTP API. */
export const routes = {
  ...sessionRoutes,
  ...peopleRoutes,
  ...accountRoutes,
  ...deviceRoutes,
  ...assignmentRoutes,
  ...graderRoutes,
  ...submissionRoutes,
  ...draftRoutes,
  ...gradeRoutes,
  ...adjustmentRoutes,
  ...extensionRoutes,
  ...regradeRoutes,
  ...courseRoutes,
  ...courseSiteRoutes,
  ...serviceStatusRoutes,
};

export type Routes = typeof routes;
export type RouteName = keyof Routes;
