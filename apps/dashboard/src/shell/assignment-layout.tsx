import { lazyRouteComponent, Navigate, Outlet, useParams } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { HomePage } from "../pages/home/home-page.tsx";
import { StudentAssignmentPage } from "../pages/own/student-assignment-page.tsx";
import { useAssignment, useIsStaff } from "./course.ts";
import { NotFound } from "./error-pages.tsx";
import { MarkNewsSeen } from "./mark-news-seen.tsx";

/** This page is loaded lazily, so that students never download the chart library. */
const OverviewPage = lazyRouteComponent(
  () => import("../pages/overview/overview-page.tsx"),
  "OverviewPage",
);

/** The page at "/". Students get their list of assignments, and staff are sent to an overview. */
export function Home(): ReactNode {
  const params = { assignment: useAssignment().name };
  if (!useIsStaff()) return <HomePage />;
  return <Navigate to="/assignments/$assignment" params={params} replace />;
}

/** The parent route of an assignment's pages. It shows Not Found if there is no such assignment. */
export function AssignmentLayout(): ReactNode {
  const nameInUrl = useParams({ from: "/assignments/$assignment" }).assignment;
  const isStaff = useIsStaff();
  if (useAssignment().name !== nameInUrl) return <NotFound />;
  return (
    <>
      {!isStaff && <MarkNewsSeen />}
      <Outlet />
    </>
  );
}

export function AssignmentHome(): ReactNode {
  return useIsStaff() ? <OverviewPage /> : <StudentAssignmentPage />;
}
