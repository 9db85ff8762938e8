import { createContext, use } from "react";
import { routes, type Assignment, type Me, type Route, type RouteName } from "#protocol";

/** The data that the app's outer layout loads before it renders any page. */
export interface Course {
  me: Me;
  assignments: Assignment[];
  /** The assignment in the page's URL, or else the one that was last shown, or else the newest. */
  assignment: Assignment;
}

export const CourseContext = createContext<Course | null>(null);

export function useCourse(): Course {
  const course = use(CourseContext);
  if (!course) throw new Error("useCourse was called outside CourseContext.");
  return course;
}

export function useAssignment(): Assignment {
  return useCourse().assignment;
}

export function useIsStaff(): boolean {
  return useCourse().me.person.role !== "student";
}

/** Whether the user's role may call this route. The server enforces the same table of roles. */
export function useMayCall(name: RouteName): boolean {
  const { roles }: Route = routes[name];
  const { role } = useCourse().me.person;
  return roles === "public" || roles.includes(role);
}
