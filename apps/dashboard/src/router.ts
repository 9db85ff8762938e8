import {
  createRootRoute,
  createRoute,
  createRouter,
  lazyRouteComponent,
  redirect,
} from "@tanstack/react-router";
import { AccountPage } from "./pages/account/account-page.tsx";
import { DevicePage } from "./pages/account/device-page.tsx";
import { LinkAccountPage } from "./pages/account/link-account-page.tsx";
import { AuditPage } from "./pages/audit/audit-page.tsx";
import { CourseSitePage } from "./pages/course-site/course-site-page.tsx";
import { GradeBookPage } from "./pages/grade-book/grade-book-page.tsx";
import { GradersPage } from "./pages/graders/graders-page.tsx";
import { GradesPage } from "./pages/grades/grades-page.tsx";
import { OperationsPage } from "./pages/operations/operations-page.tsx";
import { PeoplePage } from "./pages/people/people-page.tsx";
import { RosterPage } from "./pages/people/roster-page.tsx";
import { RegradePage } from "./pages/regrades/regrade-page.tsx";
import { RegradesPage } from "./pages/regrades/regrades-page.tsx";
import { InboxPage } from "./pages/requests/inbox-page.tsx";
import { SettingsPage } from "./pages/settings/settings-page.tsx";
import { StudentsPage } from "./pages/students/students-page.tsx";
import {
  auditSearchSchema,
  gradeBookSearchSchema,
  parseSearch,
  peopleSearchSchema,
  signInSearchSchema,
  similaritySearchSchema,
  stringifySearch,
  studentSearchSchema,
} from "./search.ts";
import { AssignmentLayout, AssignmentHome, Home } from "./shell/assignment-layout.tsx";
import { Crashed, NotFound } from "./shell/error-pages.tsx";
import { Shell } from "./shell/shell.tsx";
import { signInByLink } from "./shell/sign-in.tsx";
import { Loading } from "./ui/loaded.tsx";

const root = createRootRoute({ component: Shell });
const inRoot = { getParentRoute: () => root };

const assignment = createRoute({
  ...inRoot,
  path: "assignments/$assignment",
  component: AssignmentLayout,
});
const inAssignment = { getParentRoute: () => assignment };

const allowsStudents = { staticData: { forStudents: true } };

/**
 * These pages keep the student list's filters in the URL's query, so that their link to the next
 * student follows the filtered list.
 */
const withStudentSearch = { ...inAssignment, validateSearch: studentSearchSchema };

// Pages that highlight source need large parsers, so they are loaded only when they are first
// shown.
const StudentPage = lazyRouteComponent(
  () => import("./pages/student/student-page.tsx"),
  "StudentPage",
);
const SubmissionPage = lazyRouteComponent(
  () => import("./pages/submission/submission-page.tsx"),
  "SubmissionPage",
);
const WorkbenchPage = lazyRouteComponent(
  () => import("./pages/workbench/workbench-page.tsx"),
  "WorkbenchPage",
);
const RequestPage = lazyRouteComponent(
  () => import("./pages/requests/request-page.tsx"),
  "RequestPage",
);
const SimilarityPage = lazyRouteComponent(
  () => import("./pages/similarity/similarity-page.tsx"),
  "SimilarityPage",
);
const GraderPage = lazyRouteComponent(
  () => import("./pages/graders/grader-page.tsx"),
  "GraderPage",
);

const assignmentPages = [
  createRoute({ ...inAssignment, ...allowsStudents, path: "/", component: AssignmentHome }),
  createRoute({
    ...inAssignment,
    path: "workbench",
    staticData: { forStudents: true, fillsWindow: true },
    component: WorkbenchPage,
  }),
  createRoute({ ...withStudentSearch, path: "students", component: StudentsPage }),
  createRoute({ ...withStudentSearch, path: "students/$login", component: StudentPage }),
  createRoute({
    ...withStudentSearch,
    ...allowsStudents,
    path: "submissions/$id",
    component: SubmissionPage,
  }),
  createRoute({ ...inAssignment, path: "grades", component: GradesPage }),
  createRoute({ ...inAssignment, path: "regrades", component: RegradesPage }),
  createRoute({ ...inAssignment, path: "regrades/$id", component: RegradePage }),
  createRoute({ ...inAssignment, ...allowsStudents, path: "requests/$id", component: RequestPage }),
  createRoute({
    ...inAssignment,
    path: "similarity",
    validateSearch: similaritySearchSchema,
    component: SimilarityPage,
  }),
  createRoute({ ...inAssignment, path: "settings", component: SettingsPage }),
] as const;

const coursePages = [
  createRoute({ ...inRoot, ...allowsStudents, path: "/", component: Home }),
  createRoute({
    ...inRoot,
    path: "sign-in",
    validateSearch: signInSearchSchema,
    beforeLoad: async ({ location, search: { workbench: assignment } }) => {
      if (location.hash !== "") await signInByLink(location.hash);
      if (assignment !== undefined) {
        const to = "/assignments/$assignment/workbench";
        redirect({ to, params: { assignment }, replace: true, throw: true });
      }
      redirect({ to: "/", replace: true, throw: true });
    },
  }),
  createRoute({
    ...inRoot,
    path: "people",
    validateSearch: peopleSearchSchema,
    component: PeoplePage,
  }),
  createRoute({ ...inRoot, path: "people/import", component: RosterPage }),
  createRoute({
    ...inRoot,
    path: "grade-book",
    validateSearch: gradeBookSearchSchema,
    component: GradeBookPage,
  }),
  createRoute({ ...inRoot, path: "requests", component: InboxPage }),
  createRoute({ ...inRoot, path: "course-site", component: CourseSitePage }),
  createRoute({ ...inRoot, path: "graders", component: GradersPage }),
  createRoute({ ...inRoot, path: "graders/$version", component: GraderPage }),
  createRoute({ ...inRoot, path: "operations", component: OperationsPage }),
  createRoute({
    ...inRoot,
    path: "audit",
    validateSearch: auditSearchSchema,
    component: AuditPage,
  }),
  createRoute({ ...inRoot, ...allowsStudents, path: "account", component: AccountPage }),
  createRoute({ ...inRoot, ...allowsStudents, path: "account/tie", component: LinkAccountPage }),
  createRoute({ ...inRoot, ...allowsStudents, path: "device", component: DevicePage }),
] as const;

const routeTree = root.addChildren([...coursePages, assignment.addChildren(assignmentPages)]);

export const router = createRouter({
  routeTree,
  parseSearch,
  stringifySearch,
  scrollRestoration: true,
  defaultPendingComponent: Loading,
  defaultNotFoundComponent: NotFound,
  defaultErrorComponent: Crashed,
  // A page is remounted when its path parameters change, so that what was typed or chosen for one
  // student is not carried over to the next.
  defaultRemountDeps: ({ params }) => params,
});

declare module "@tanstack/react-router" {
  interface Register {
    router: typeof router;
  }
  interface StaticDataRouteOption {
    /**
     * Whether students may open the page. Otherwise they get "Not found". That is only a
     * convenience, since the server enforces access.
     */
    forStudents?: boolean;
    /** The page is exactly as large as the window, and its parts scroll by themselves. */
    fillsWindow?: boolean;
  }
}
