import { Navigate } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { useAssignment } from "./course.ts";

interface OwnAddressProps {
  /** A turn-in, a request or a regrade, which is found by its id under any assignment's address. */
  of: { assignment: string };
  children: ReactNode;
}

/** Titles, time zones and links follow the assignment in the address, so a wrong one is replaced. */
export function OwnAddress({ of: { assignment }, children }: OwnAddressProps): ReactNode {
  if (useAssignment().name === assignment) return children;
  return <Navigate to="." params={(params) => ({ ...params, assignment })} search replace />;
}
