import { Navigate } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { useAssignment } from "./course.ts";

interface RedirectToOwningAssignmentProps {
  /**
   * The turn-in, regrade request or regrade that the page shows. It is loaded by its id alone, so
   * it may belong to a different assignment than the one in the URL.
   */
  item: { assignment: string };
  children: ReactNode;
}

/**
 * Redirects to the right assignment if the URL names another, because the page takes its title,
 * time zone and links from the URL's assignment.
 */
export function RedirectToOwningAssignment({
  item: { assignment },
  children,
}: RedirectToOwningAssignmentProps): ReactNode {
  if (useAssignment().name === assignment) return children;
  return <Navigate to="." params={(params) => ({ ...params, assignment })} search replace />;
}
