import { lazyRouteComponent, Navigate, Outlet, useParams } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { OwnPage } from "../pages/own/own-page.tsx";
import { useAssignment, useIsStaff } from "./course.ts";
import { NotFound } from "./dead-ends.tsx";

/** Students never load the charts. */
const OverviewPage = lazyRouteComponent(
  () => import("../pages/overview/overview-page.tsx"),
  "OverviewPage",
);

export function Home(): ReactNode {
  return (
    <Navigate to="/assignments/$assignment" params={{ assignment: useAssignment().name }} replace />
  );
}

export function AssignmentFrame(): ReactNode {
  const named = useParams({ from: "/assignments/$assignment" }).assignment;
  return useAssignment().name === named ? <Outlet /> : <NotFound />;
}

export function AssignmentHome(): ReactNode {
  return useIsStaff() ? <OverviewPage /> : <OwnPage />;
}
