import { getRouteApi, Link } from "@tanstack/react-router";
import { Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Regrade } from "#protocol";
import { pluralise } from "#umix";
import { useApi } from "../../server/queries.ts";
import { useAssignment, useMayCall } from "../../shell/course.ts";
import { RedirectToOwningAssignment } from "../../shell/redirect-to-assignment.tsx";
import { formatNumber } from "../../text/numbers.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Bar } from "../../ui/bar.tsx";
import { Card } from "../../ui/card.tsx";
import { Checkbox } from "../../ui/field.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Page } from "../../ui/page.tsx";
import { Time } from "../../ui/time.tsx";
import { Warnings } from "../../ui/warnings.tsx";
import { Preview } from "./preview.tsx";
import { RegradeBadge, describeRegradedStudents, GraderVersionChange } from "./regrade-parts.tsx";

const route = getRouteApi("/assignments/$assignment/regrades/$id");

export function RegradePage(): ReactNode {
  const regrade = useApi("getRegrade", { params: { id: Number(route.useParams().id) } });
  const page = (
    <Loaded query={regrade}>
      {(data) => (
        <RedirectToOwningAssignment item={data}>
          <Details regrade={data} />
        </RedirectToOwningAssignment>
      )}
    </Loaded>
  );
  return regrade.isLoadingError ? <Page title="Regrade">{page}</Page> : page;
}

function Details({ regrade }: { regrade: Regrade }): ReactNode {
  const { id, assignment, status, progress, createdAt, appliedAt, endedAt } = regrade;
  const { timezone } = useAssignment();
  const breadcrumbs = (
    <Link
      to="/assignments/$assignment/regrades"
      params={{ assignment }}
      activeOptions={{ exact: true }}
    >
      Regrades
    </Link>
  );
  const summary = (
    <>
      <RegradeBadge status={status} />
      <span>{describeRegradedStudents(regrade)}</span>
      <GraderVersionChange {...regrade} />
      <Time at={endedAt ?? appliedAt ?? createdAt} zone={timezone} />
    </>
  );
  const seeErrors = (
    <Link to="/operations" className="button compact">
      Go to Operations to retry
    </Link>
  );

  return (
    <Page
      title={`Regrade ${id}`}
      breadcrumbs={breadcrumbs}
      summary={summary}
      actions={<RegradeActions regrade={regrade} />}
    >
      {status === "running" && (
        <Card
          title="Progress"
          note={`${formatNumber(progress.done)} of ${pluralise(progress.total, "turn-in")} graded`}
        >
          <Bar value={progress.done} max={progress.total} />
          <p className="muted">
            New turn-ins from students are graded ahead of this regrade. You can leave this page.
            The preview appears here when the regrade finishes.
          </p>
          <QueueWarnings />
        </Card>
      )}
      {progress.errors > 0 && (
        <Notice
          tone="warn"
          title={`${pluralise(progress.errors, "turn-in")} could not be graded because of an error`}
          action={seeErrors}
        />
      )}
      {status === "undone" && (
        <Notice
          tone="neutral"
          title="This regrade was undone, and the reports from before it were restored"
        />
      )}
      {status === "cancelled" && (
        <Notice tone="neutral" title="This regrade was cancelled, and changed no grade" />
      )}
      {(status === "ready" || status === "applied") && <Preview key={status} regrade={regrade} />}
    </Page>
  );
}

function QueueWarnings(): ReactNode {
  return <Warnings of={useApi("getOperations", {}).data} />;
}

function RegradeActions({
  regrade: { id, status, progress, logins },
}: {
  regrade: Regrade;
}): ReactNode {
  const params = { id };
  const mayApply = useMayCall("applyRegrade");
  const isPublished = useAssignment().publishedAt !== null;
  const publishedWarning = isPublished && (
    <Notice tone="warn">Grades are published, so students see the change at once.</Notice>
  );
  return (
    <>
      {(status === "running" || status === "ready") && (
        <DialogAction
          label="Cancel regrade"
          title={`Cancel regrade ${id}`}
          submitLabel="Cancel the regrade"
          danger
          submit={(_, send) => send.cancelRegrade({ params })}
        >
          <p>
            No grades will change. This regrade's reports are discarded, but you can start another
            regrade.
          </p>
        </DialogAction>
      )}
      {mayApply && status === "ready" && (
        <DialogAction
          label="Apply"
          variant="primary"
          title={`Apply regrade ${id}`}
          submitLabel="Apply"
          submit={(form, send) =>
            send.applyRegrade({ params, body: { force: form.isChecked("force") } })
          }
        >
          <p>
            All of this regrade's reports take effect at once
            {logins === null && ", and its grader grades all further turn-ins"}. You can undo
            this.{" "}
          </p>{" "}
          {publishedWarning}
          {progress.errors > 0 && (
            <Checkbox
              label="Apply even though some turn-ins could not be graded"
              name="force"
              required
            />
          )}
        </DialogAction>
      )}
      {mayApply && status === "applied" && (
        <DialogAction
          label="Undo"
          icon={Undo2}
          title={`Undo regrade ${id}`}
          submitLabel="Undo"
          submit={(_, send) => send.undoRegrade({ params })}
        >
          <p>
            The reports from before this regrade will be restored.
            {logins === null &&
              " The previous grader version will be restored too, and will grade everything that was turned in after the regrade was applied."}
          </p>
          {publishedWarning}
        </DialogAction>
      )}
    </>
  );
}
