import { getRouteApi, Link } from "@tanstack/react-router";
import { Upload } from "lucide-react";
import type { ReactNode } from "react";
import { kindNamed } from "#kinds";
import { mayAdjustGradeOf, type StudentAssignment } from "#protocol";
import { GradeSummary } from "../../report/grade-summary.tsx";
import { History } from "../../report/history.tsx";
import { StudentsLink } from "../../report/links.tsx";
import { readUpload } from "../../server/api.ts";
import { useApi } from "../../server/queries.ts";
import { useCourse } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Badge } from "../../ui/badge.tsx";
import { Card } from "../../ui/card.tsx";
import { Input } from "../../ui/field.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Page } from "../../ui/page.tsx";
import { Warnings } from "../../ui/warnings.tsx";
import { StartRegrade } from "../regrades/start-regrade.tsx";
import { PreviousNextStudent } from "../students/previous-next-student.tsx";
import { Adjustments, paramsOf } from "./adjustments.tsx";
import { Comparison } from "./comparison.tsx";
import { TurnInActions } from "./turn-in-actions.tsx";
import { TurnInTime } from "./turn-in-time.tsx";

const route = getRouteApi("/assignments/$assignment/students/$login");

export function StudentPage(): ReactNode {
  const params = route.useParams();
  const search = route.useSearch();
  const standing = useApi("getStanding", { params });
  const person = standing.data?.person;
  const details = [params.login, person?.email, person?.studentId, person?.section];

  return (
    <Page
      title={person?.name ?? params.login}
      breadcrumbs={<StudentsLink search={search}>Students</StudentsLink>}
      summary={
        <>
          {details.map((detail, index) => detail && <span key={index}>{detail}</span>)}
          {person?.active === false && <Badge tone="warn">Inactive</Badge>}
        </>
      }
      actions={<PreviousNextStudent login={params.login} />}
    >
      <Loaded query={standing}>{(data) => <Details standing={data} />}</Loaded>
    </Page>
  );
}

/** `standing` is all of one student's data for one assignment, such as their turn-ins and grade. */
function Details({ standing }: { standing: StudentAssignment }): ReactNode {
  const { person, submissions } = standing;
  const mayAdjust = mayAdjustGradeOf(person.login, useCourse().me.person);
  const actions = (
    <>
      <Link to="/audit" search={{ login: person.login }} className="button quiet">
        Audit log
      </Link>
      {submissions.length > 0 && (
        <StartRegrade label="Regrade" variant="compact" logins={[person.login]} />
      )}
      <TurnInForStudent standing={standing} />
    </>
  );
  return (
    <>
      <Warnings of={standing} />
      <div className="columns">
        <Card title="Grade" actions={actions}>
          <GradeSummary standing={standing} />
        </Card>
        {mayAdjust && <Adjustments standing={standing} />}
      </div>
      <History
        standing={standing}
        renderActions={(submission) =>
          mayAdjust && <TurnInActions standing={standing} submission={submission} />
        }
      />
      {submissions.length > 1 && <Comparison submissions={submissions} />}
    </>
  );
}

function TurnInForStudent({ standing }: { standing: StudentAssignment }): ReactNode {
  return (
    <DialogAction
      label="Turn in for this student"
      icon={Upload}
      variant="compact"
      title={`Turn in for ${standing.person.name}`}
      submitLabel="Turn in"
      submit={async (form, send) =>
        send.turnInForStudent({
          params: paramsOf(standing),
          query: { receivedAt: form.textOrNull("receivedAt") ?? undefined },
          file: await readUpload(form.file("file")),
        })
      }
    >
      <Input
        label={`Their ${kindNamed(standing.assignment.kind).noun}`}
        name="file"
        type="file"
        required
      />
      <TurnInTime dueAt={standing.deadline.dueAt} />
    </DialogAction>
  );
}
