import type { ReactNode } from "react";
import type { CourseSite } from "#protocol";
import { useApi } from "../../server/queries.ts";
import { useMay } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Checkbox } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Page } from "../../ui/page.tsx";
import { Setting } from "../../ui/setting.tsx";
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
  const { addresses, platforms, course, offer } = site;
  const mayChange = useMay("linkCourse");
  if (addresses === null)
    return <Notice tone="info" title="Set UMIX_PUBLIC_URL on the server first" />;
  const unlink = (
    <DialogAction
      label="Unlink"
      title="Unlink the course"
      submitLabel="Unlink"
      danger
      submit={(_, send) => send.unlinkCourse()}
    >
      <p>Launches are then refused, and no more grades are sent. Those that were sent stay.</p>
    </DialogAction>
  );
  return (
    <>
      {offer && mayChange && <Offer {...offer} site={site} />}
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
            Register the platform, add the tool to your course there, and open it as its teacher.
          </Setting>
        )}
      </Card>
      {course && mayChange && <RosterSync />}
      <Platforms platforms={platforms} addresses={addresses} />
    </>
  );
}

function Offer({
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
          send.linkCourse({ body: { platformId, contextId, tiesAccount: form.isChecked("tie") } })
        }
      >
        <p>
          You came from <strong>{title ?? contextId}</strong> at {account.issuer}. Its students will
          be able to sign in here, and its teachers as TAs.
          {site.course && " It takes the place of the course that is linked now."}
        </p>
        <Checkbox
          name="tie"
          label={`The account ${[name, login ?? email].filter(Boolean).join(", ") || account.subject} is mine`}
          hint="It will sign you in as an instructor."
        />
      </Form>
    </Card>
  );
}
