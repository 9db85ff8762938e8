import type { ReactNode } from "react";
import { pluralise } from "#umix";
import { useApi } from "../../server/queries.ts";
import { useAssignment, useMayCall } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Checkbox } from "../../ui/field.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Setting } from "../../ui/setting.tsx";
import { Time } from "../../ui/time.tsx";
import { Warnings } from "../../ui/warnings.tsx";

export function Publication(): ReactNode {
  const { name, publishedAt, timezone } = useAssignment();
  const mayPublish = useMayCall("publishGrades");
  const onlyInstructors = <span className="muted small">An instructor can change this.</span>;

  const unpublish = (
    <DialogAction
      label="Unpublish"
      title="Hide the grades again"
      submitLabel="Unpublish"
      submit={(_, send) => send.unpublishGrades({ params: { assignment: name } })}
    >
      <p>
        Students may already have seen the hidden results. They can turn in again, unless their
        closing time has passed.
      </p>
    </DialogAction>
  );

  return (
    <Card title="Publishing" flush>
      {publishedAt === null ? (
        <Setting name="Not published" actions={mayPublish ? <Publish /> : onlyInstructors}>
          Students see only the results of the public tests.
        </Setting>
      ) : (
        <Setting name="Published" actions={mayPublish ? unpublish : onlyInstructors}>
          Grades and full reports have been visible to students since{" "}
          <Time at={publishedAt} zone={timezone} />.
        </Setting>
      )}
      {publishedAt !== null && <Withheld mayPublish={mayPublish} />}
    </Card>
  );
}

function Publish(): ReactNode {
  const params = { assignment: useAssignment().name };
  return (
    <DialogAction
      label="Publish grades"
      variant="primary"
      title="Publish the grades"
      submitLabel="Publish"
      forceLabel="Publish anyway"
      submit={(form, send) =>
        send.publishGrades({
          params,
          body: {
            force: form.isChecked("force"),
            exceptExtended: form.isChecked("exceptExtended"),
          },
        })
      }
    >
      <p>
        Each student will see their grade, hidden results, diagnosis and smallest failing program.
        They can no longer turn in this assignment.
      </p>
      <WarningsBeforePublishing params={params} />
    </DialogAction>
  );
}

function WarningsBeforePublishing({ params }: { params: { assignment: string } }): ReactNode {
  const preview = useApi("previewPublication", { params });
  return (
    <Loaded query={preview}>
      {(data) => (
        <>
          <Warnings of={data} />
          {data.extended.length > 0 && (
            <Checkbox
              label={`Do not publish yet for ${pluralise(data.extended.length, "student")} with an active extension`}
              name="exceptExtended"
              hint={`These students can turn in until their extensions end, and then see their grades: ${data.extended.join(", ")}.`}
            />
          )}
        </>
      )}
    </Loaded>
  );
}

/** Lists the students whose grades stay hidden until their extensions end. */
function Withheld({ mayPublish }: { mayPublish: boolean }): ReactNode {
  const params = { assignment: useAssignment().name };
  const withheld = useApi("previewPublication", { params }).data?.withheld ?? [];
  if (withheld.length === 0) return null;
  const publishNow = (
    <DialogAction
      label="Publish withheld grades"
      title="Publish the withheld grades"
      submitLabel="Publish"
      danger
      submit={(_, send) => send.publishGrades({ params, body: { force: true } })}
    >
      <p>
        The students whose grades are withheld will see their grades and hidden test results, and
        their extensions end at once.
      </p>
    </DialogAction>
  );
  return (
    <Setting name="Withheld" note={withheld.join(", ")} actions={mayPublish && publishNow}>
      Each of these students gets their grade when their extension ends.
    </Setting>
  );
}
