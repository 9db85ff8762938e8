import type { ReactNode } from "react";
import { useApi } from "../../server/queries.ts";
import { useAssignment, useMay } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Setting } from "../../ui/setting.tsx";
import { Time } from "../../ui/time.tsx";
import { Warnings } from "../../ui/warnings.tsx";

export function Publication(): ReactNode {
  const { name, publishedAt, timezone } = useAssignment();
  const mayPublish = useMay("publishGrades");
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
          Students see only their public tests.
        </Setting>
      ) : (
        <Setting name="Published" actions={mayPublish ? unpublish : onlyInstructors}>
          Students have seen their grades and whole reports since{" "}
          <Time at={publishedAt} zone={timezone} />.
        </Setting>
      )}
    </Card>
  );
}

function Publish(): ReactNode {
  const params = { assignment: useAssignment().name };
  return (
    <DialogAction
      label="Publish grades"
      look="primary"
      title="Publish the grades"
      submitLabel="Publish"
      forceLabel="Publish anyway"
      submit={(form, send) =>
        send.publishGrades({ params, body: { force: form.isChecked("force") } })
      }
    >
      <p>
        Each student will see their grade, hidden results, diagnosis and smallest failing program.
        Turn-ins close for everyone.
      </p>
      <WarningsBeforePublishing params={params} />
    </DialogAction>
  );
}

function WarningsBeforePublishing({ params }: { params: { assignment: string } }): ReactNode {
  const preview = useApi("previewPublication", { params });
  return <Loaded query={preview}>{(data) => <Warnings of={data} />}</Loaded>;
}
