/**
 * Links to the pages of the current assignment. Their URLs keep the filter that is applied to the
 * list of students, so that the links to the next and the previous student follow the filtered
 * list.
 */
import { Link, useSearch } from "@tanstack/react-router";
import { SquareCode } from "lucide-react";
import type { ReactNode } from "react";
import { studentSearchSchema, type StudentSearch } from "../search.ts";
import { useAssignment } from "../shell/course.ts";

export function useStudentListParams(): StudentSearch {
  return studentSearchSchema.parse(useSearch({ strict: false }));
}

interface LinkProps {
  className?: string;
  children: ReactNode;
}

export function StudentsLink({
  search,
  ...link
}: LinkProps & { search: StudentSearch }): ReactNode {
  const params = { assignment: useAssignment().name };
  return (
    <Link
      to="/assignments/$assignment/students"
      params={params}
      search={search}
      activeOptions={{ exact: true }}
      {...link}
    />
  );
}

export function StudentLink({ login, ...link }: LinkProps & { login: string }): ReactNode {
  const params = { assignment: useAssignment().name, login };
  return (
    <Link
      to="/assignments/$assignment/students/$login"
      params={params}
      search={useStudentListParams()}
      {...link}
    />
  );
}

export function SubmissionLink({ id, ...link }: LinkProps & { id: string }): ReactNode {
  const params = { assignment: useAssignment().name, id };
  return (
    <Link
      to="/assignments/$assignment/submissions/$id"
      params={params}
      search={useStudentListParams()}
      {...link}
    />
  );
}

interface WorkbenchLinkProps {
  assignment: string;
  variant: "primary" | "plain";
}

export function WorkbenchLink({ assignment, variant }: WorkbenchLinkProps): ReactNode {
  return (
    <Link
      to="/assignments/$assignment/workbench"
      params={{ assignment }}
      className={variant === "primary" ? "button primary" : "button"}
    >
      <SquareCode /> Open the workbench
    </Link>
  );
}
