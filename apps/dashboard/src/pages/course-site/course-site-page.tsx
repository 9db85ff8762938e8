import type { ReactNode } from "react";
import type { CourseSite } from "#protocol";
import { useApi } from "../../server/queries.ts";
import { useMayCall } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Checkbox } from "../../ui/field.tsx";
import { Copyable } from "../../ui/copyable.tsx";
import { Form } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { Setting } from "../../ui/setting.tsx";
import { Warnings } from "../../ui/warnings.tsx";
import { Platforms } from "./platforms.tsx";
import { RosterSync } from "./roster-sync.tsx";

export function CourseSitePage(): ReactNode {
  const site = useApi("getCourseSite", {});
  return (
    <div className="narrow">
      <Page
        title="Course site"
        summary="Sign-in, the roster and the grade book of Canvas or Moodle."
      >
        <Loaded query={site}>{(data) => <Site site={data} />}</Loaded>
      </Page>
    </div>
  );
}

function Site({ site }: { site: CourseSite }): ReactNode {
  const { addresses, platforms, course, offer: linkableCourse } = site;
  const mayChange = useMayCall("linkCourse");
  if (addresses === null) return <NeedsPublicUrl />;
  const unlink = (
    <DialogAction
      label="Unlink"
      title="Unlink the course"
      submitLabel="Unlink"
      danger
      submit={(_, send) => send.unlinkCourse()}
    >
      <p>
        Nobody can then sign in from the course site, and no more grades are sent to it. Grades that
        were already sent stay there.
      </p>
    </DialogAction>
  );
  return (
    <>
      <Warnings of={site} />
      {linkableCourse && mayChange && <LinkCourseOffer {...linkableCourse} site={site} />}
      <Card title="Course" flush>
        {course ? (
          <Setting
            name="Linked"
            note="Each assignment's Grades page shows what has been sent."
            actions={mayChange && unlink}
          >
            {course.title ?? course.contextId}
          </Setting>
        ) : (
          <Setting name="Not linked" actions={null}>
            Register your Canvas or Moodle site below. Then add Umix Grader to your course on that
            site, and open Umix Grader from that course as a teacher.
          </Setting>
        )}
      </Card>
      {course && mayChange && <RosterSync />}
      <Platforms platforms={platforms} addresses={addresses} />
    </>
  );
}

function NeedsPublicUrl(): ReactNode {
  const address = location.protocol === "https:" ? location.origin : "https://umix.example.edu";
  return (
    <Card title="The server needs its public address first">
      <p>
        With Canvas or Moodle linked, students sign in from the course there, the roster comes from
        it, and published grades go to its grade book. For that, the course site must be told where
        this server is.
      </p>
      <ol className="stack">
        <li>
          Ask the server's operator to set this environment variable and restart the server. The
          address must be HTTPS, and the course site must be able to reach it.
          <Copyable name="the variable" text={`UMIX_PUBLIC_URL=${address}`} />
        </li>
        <li>Come back to this page, and register the course site.</li>
      </ol>
      <p className="muted">
        Until then, you can import a roster under People, and export grades from each assignment's
        Grades page.
      </p>
    </Card>
  );
}

function LinkCourseOffer({
  course,
  account,
  site,
}: NonNullable<CourseSite["offer"]> & { site: CourseSite }): ReactNode {
  const { platformId, contextId, title } = course;
  const { name, login, email } = account.claims;
  return (
    <Card title="Link this course?">
      <Form
        submitLabel="Link the course"
        submit={(form, send) =>
          send.linkCourse({
            body: { platformId, contextId, tiesAccount: form.isChecked("linkAccount") },
          })
        }
      >
        <p>
          You came from <strong>{title ?? contextId}</strong> at {account.issuer}. If you link that
          course, its students can sign in here, and its teachers can sign in as TAs.
          {site.course && " It will replace the course that is linked now."}
        </p>
        <Checkbox
          name="linkAccount"
          label={`The account ${[name, login ?? email].filter(Boolean).join(", ") || account.subject} is mine`}
          hint="That account will then sign you in here as an instructor."
        />
      </Form>
    </Card>
  );
}
