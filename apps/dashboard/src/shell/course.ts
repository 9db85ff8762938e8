import { createContext, use } from "react";
import { routes, type Assignment, type Me, type Route, type RouteName } from "#protocol";

/** What every page may take for granted. */
export interface Course {
  me: Me;
  assignments: Assignment[];
  /** The one in the address, else the one last looked at, else the newest. */
  assignment: Assignment;
}

export const CourseContext = createContext<Course | null>(null);

export function useCourse(): Course {
  const course = use(CourseContext);
  if (!course) throw new Error("A page was drawn outside the shell.");
  return course;
}

export function useAssignment(): Assignment {
  return useCourse().assignment;
}

export function useIsStaff(): boolean {
  return useCourse().me.person.role !== "student";
}

/** Whether to offer what calls this route. The table is the one that the server enforces. */
export function useMay(name: RouteName): boolean {
  const { roles }: Route = routes[name];
  const { role } = useCourse().me.person;
  return roles === "public" || roles.includes(role);
}
