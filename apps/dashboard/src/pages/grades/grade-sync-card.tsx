import type { ReactNode } from "react";
import { PUSH_STATES, summarizePush, type PushedScore } from "#protocol";
import { StudentLink } from "../../report/links.tsx";
import { useApi } from "../../server/queries.ts";
import type { Send } from "../../server/send.ts";
import { useAssignment, useMayCall } from "../../shell/course.ts";
import { Action, DialogAction } from "../../ui/action.tsx";
import { Badge } from "../../ui/badge.tsx";
import { Card } from "../../ui/card.tsx";
import { Checkbox } from "../../ui/field.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { PagedTable } from "../../ui/paged-table.tsx";
import { Setting } from "../../ui/setting.tsx";
import type { Column } from "../../ui/table.tsx";
import { Warnings } from "../../ui/warnings.tsx";

const TONES = {
  held: "warn",
  refused: "bad",
  waiting: "info",
  unsent: "neutral",
  kept: "neutral",
  sent: "good",
} as const;

const COLUMNS: Column<PushedScore>[] = [
  {
    name: "Student",
    className: "breaks",
    cell: ({ login, name }) => <StudentLink login={login}>{name}</StudentLink>,
  },
  { name: "Login", className: "breaks", cell: ({ login }) => login },
  { name: "Grade", className: "number", cell: ({ score }) => score },
  { name: "State", cell: ({ state }) => <Badge tone={TONES[state]}>{PUSH_STATES[state]}</Badge> },
  { name: "Why", className: "breaks", cell: ({ reason }) => reason },
  { name: "Decision", className: "actions", cell: (row) => <Decision {...row} /> },
];

/** The buttons for a grade that someone has changed on the course site: overwrite it or keep it. */
function Decision({ login, state }: PushedScore): ReactNode {
  const params = { assignment: useAssignment().name, login };
  const decide = (decision: "send" | "keep") => (send: Send) =>
    send.decideHeldGrade({ params, body: { decision } });
  return (
    <div className="row">
      {(state === "held" || state === "kept") && (
        <Action label="Overwrite with Umix's grade" variant="compact" run={decide("send")} />
      )}
      {state === "held" && (
        <Action label="Keep the course site's grade" variant="compact" run={decide("keep")} />
      )}
    </div>
  );
}

/**
 * The card for sending ("pushing") grades to the course site. It renders nothing unless a course
 * site is linked.
 */
export function GradeSyncCard(): ReactNode {
  return useApi("getCourseSite", {}).data?.course ? <GradeSync /> : null;
}

function GradeSync(): ReactNode {
  const { name, publishedAt } = useAssignment();
  const params = { assignment: name };
  const push = useApi("getPush", { params });
  const mayPush = useMayCall("pushGrades") && publishedAt !== null;
  return (
    <Card title="The course site's grade book" flush>
      <Loaded query={push}>
        {(data) => (
          <>
            <Setting
              name={data.isOn ? "Automatic sending is on" : "Automatic sending is off"}
              note={data.problem}
              actions={
                mayPush && (
                  <DialogAction
                    label="Send now"
                    title="Send the grades"
                    submitLabel="Send"
                    submit={(form, send) =>
                      send.pushGrades({ params, body: { sendsZeros: form.isChecked("zeros") } })
                    }
                  >
                    <p>
                      Later changes are sent automatically. If someone has edited a grade on the
                      course site, it is not overwritten until you choose which grade to keep.
                    </p>
                    <Checkbox
                      name="zeros"
                      label="Send zeros for students with no turn-in"
                      defaultChecked={data.sendsZeros}
                    />
                  </DialogAction>
                )
              }
            >
              {summarizePush(data)}
            </Setting>
            {data.warnings.length > 0 && (
              <div className="padded">
                <Warnings of={data} />
              </div>
            )}
            {data.isOn && (
              <PagedTable
                name="Status of each grade"
                columns={COLUMNS}
                rows={data.students}
                rowKey={({ login }) => login}
              />
            )}
          </>
        )}
      </Loaded>
    </Card>
  );
}
