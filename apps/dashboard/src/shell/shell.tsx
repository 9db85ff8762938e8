import { Outlet, useMatches, useParams } from "@tanstack/react-router";
import { useMemo, useState, type ReactNode } from "react";
import type { Assignment, Me } from "#protocol";
import { useApi } from "../server/queries.ts";
import { tabLogin } from "../server/tab-login.ts";
import { useLiveUpdates } from "../server/use-live-updates.ts";
import { Loaded, Loading } from "../ui/loaded.tsx";
import { Notice } from "../ui/notice.tsx";
import { ConfirmationDialog } from "../ui/confirmation-dialog.tsx";
import { Toasts } from "../ui/toasts.tsx";
import { CourseContext } from "./course.ts";
import { NotFound } from "./error-pages.tsx";
import { OtherSignInNotice } from "./other-sign-in-notice.tsx";
import "./shell.css";
import { SignIn } from "./sign-in.tsx";
import { TopBar } from "./top-bar.tsx";

/**
 * The frame around every page. A user who is signed out gets the sign-in form at the same URL, and
 * after signing in, the page that they asked for.
 */
export function Shell(): ReactNode {
  const session = useApi("getSession", {});
  const me = session.data?.me;
  const hasUserChanged = me && tabLogin() !== null && me.person.login !== tabLogin();
  return (
    <>
      {me && !hasUserChanged ? (
        <SignedIn key={me.person.login} me={me} />
      ) : (
        <main>
          {hasUserChanged && <OtherSignInNotice person={me.person} />}
          <Loaded query={session}>{() => <SignIn />}</Loaded>
        </main>
      )}
      <ConfirmationDialog />
      <Toasts />
    </>
  );
}

function SignedIn({ me }: { me: Me }): ReactNode {
  const list = useApi("listAssignments", {});
  const live = useLiveUpdates(me.person.role !== "student");

  // Live updates poll a value (the revision) that changes whenever the course's data does. Pages
  // wait for its first value. Otherwise a change between a page's request for data and the first
  // poll would be missed.
  if (live.isLoading && live.errorUpdateCount === 0) return <Loading />;
  if (!list.data) {
    return (
      <main>
        <Loaded query={list}>{() => null}</Loaded>
      </main>
    );
  }
  return <Frame me={me} assignments={list.data.assignments} isServerUnreachable={live.isError} />;
}

interface FrameProps {
  me: Me;
  assignments: Assignment[];
  isServerUnreachable: boolean;
}

function Frame({ me, assignments, isServerUnreachable }: FrameProps): ReactNode {
  const assignmentInUrl = useParams({ strict: false, select: (params) => params.assignment });
  const [lastAssignmentInUrl, setLastAssignmentInUrl] = useState(assignmentInUrl);
  if (assignmentInUrl !== undefined && assignmentInUrl !== lastAssignmentInUrl)
    setLastAssignmentInUrl(assignmentInUrl);
  const assignment =
    assignments.find(({ name }) => name === (assignmentInUrl ?? lastAssignmentInUrl)) ??
    assignments.at(-1);
  if (!assignment) throw new Error("This course has no assignment.");

  const course = useMemo(() => ({ me, assignments, assignment }), [me, assignments, assignment]);
  const page = useMatches({ select: (matches) => matches.at(-1)?.staticData });

  return (
    <CourseContext value={course}>
      <div className={page?.fillsWindow ? "whole-window" : undefined}>
        <TopBar />
        <main id="page" className="stack" tabIndex={-1}>
          {isServerUnreachable && (
            <Notice tone="warn" role="status" title="The server is not responding">
              This page will update automatically when the server is back.
            </Notice>
          )}
          {page?.forStudents || me.person.role !== "student" ? <Outlet /> : <NotFound />}
        </main>
      </div>
    </CourseContext>
  );
}
