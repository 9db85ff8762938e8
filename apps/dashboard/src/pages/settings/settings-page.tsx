import { Link, useNavigate } from "@tanstack/react-router";
import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { kindNamed, kindSuggestedBy } from "#kinds";
import { graderPointsOf, type Assignment } from "#protocol";
import { queryClient, useApi } from "../../server/queries.ts";
import type { Send } from "../../server/send.ts";
import { useAssignment, useCourse, useMayCall } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Input } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Page } from "../../ui/page.tsx";
import { Setting } from "../../ui/setting.tsx";
import { GraderSelect } from "../graders/grader-select.tsx";
import { StartRegrade } from "../regrades/start-regrade.tsx";
import { Items } from "./items.tsx";
import { AssignmentSettingsForm } from "./assignment-settings-form.tsx";

/**
 * Returns the built-in grader that the assignment name suggests, or undefined if that grader's kind
 * is already `kind`.
 */
function graderToPropose(name: string, kind: string | undefined): string | undefined {
  const suggested = kindSuggestedBy(name);
  return suggested === kindNamed(kind) ? undefined : suggested?.grader;
}

export function SettingsPage(): ReactNode {
  const assignment = useAssignment();
  const mayChange = useMayCall("updateAssignment");
  return (
    <div className="narrow">
      <Page
        title={`Settings of ${assignment.name}`}
        summary={
          mayChange
            ? "A change to the deadline or the penalty applies to all grades at once, with no regrade."
            : "An instructor can change these."
        }
        actions={
          mayChange && (
            <>
              <RemoveAssignment />
              <NewAssignment />
            </>
          )
        }
      >
        <Card title="Deadline and policy">
          <AssignmentSettingsForm
            key={assignment.name}
            assignment={assignment}
            readOnly={!mayChange}
          />
        </Card>
        <Grader assignment={assignment} mayChange={mayChange} />
        <Items assignment={assignment} mayChange={mayChange} />
      </Page>
    </div>
  );
}

function Grader({
  assignment,
  mayChange,
}: {
  assignment: Assignment;
  mayChange: boolean;
}): ReactNode {
  const { name, graderVersion } = assignment;
  const params = { assignment: name };
  const hasNoTurnIns = useApi("getOverview", { params }).data?.counts.submissions === 0;
  const proposed = graderToPropose(name, assignment.kind);
  const change = (
    <DialogAction
      label={hasNoTurnIns ? "Change grader" : "Replace wrong grader"}
      expectedValue={assignment}
      title={
        hasNoTurnIns ? "Change the grader" : "Switch to a grader for a different kind of assignment"
      }
      submitLabel="Change"
      forceLabel="Change it anyway"
      submit={(form, send) =>
        send.updateAssignment({
          params,
          query: { force: form.isChecked("force") },
          body: { graderVersion: form.text("graderVersion") },
        })
      }
    >
      {!hasNoTurnIns && (
        <p>
          Use this if the assignment was set up with the wrong grader. Its turn-ins and receipts are
          kept, and each turn-in is graded again.
        </p>
      )}
      <GraderSelect currentVersion={graderVersion} proposed={proposed} />
    </DialogAction>
  );
  return (
    <Card title="Grader" flush>
      <Setting
        name="Current version"
        note={
          proposed === undefined
            ? "Once anything is turned in, only a regrade can change the grader's version."
            : `This assignment's name suggests the built-in ${proposed} grader, but its grader is for a different kind of assignment. Check that it is the right one.`
        }
        actions={
          <>
            {mayChange && change}
            {!hasNoTurnIns && <StartRegrade label="Start a regrade" />}
          </>
        }
      >
        <Link to="/graders/$version" params={{ version: graderVersion }}>
          <code>{graderVersion}</code>
        </Link>{" "}
        <span className="muted">· {graderPointsOf(assignment)} points</span>
      </Setting>
    </Card>
  );
}

function RemoveAssignment(): ReactNode {
  const navigate = useNavigate();
  const { assignments, assignment } = useCourse();
  const other = assignments.findLast(({ name }) => name !== assignment.name);
  if (other === undefined) return null;

  const remove = async (form: FormValues, send: Send): Promise<void> => {
    const query = { force: form.isChecked("force") };
    await send.removeAssignment({ params: { assignment: assignment.name }, query });
    const params = { assignment: other.name };
    await navigate({ to: "/assignments/$assignment/settings", params, ignoreBlocker: true });
  };

  return (
    <DialogAction
      label="Remove assignment"
      variant="quiet"
      title={`Remove ${assignment.name}`}
      submitLabel="Remove"
      danger
      forceLabel="Remove it anyway"
      submit={remove}
    >
      <p>
        Only an assignment with no turn-ins can be removed. Its deadline extensions are deleted too.
      </p>
    </DialogAction>
  );
}

function NewAssignment(): ReactNode {
  const navigate = useNavigate();
  const { graderVersion, kind } = useAssignment();
  const [typedName, setTypedName] = useState("");

  async function create(form: FormValues, send: Send): Promise<void> {
    const body = {
      name: form.text("name"),
      title: form.text("title"),
      graderVersion: form.textOrNull("graderVersion") ?? undefined,
    };
    const { name } = await send.createAssignment({ body });
    setTypedName("");
    await queryClient.invalidateQueries({ queryKey: ["listAssignments"] });
    await navigate({ to: "/assignments/$assignment/settings", params: { assignment: name } });
  }

  return (
    <DialogAction
      label="New assignment"
      icon={Plus}
      title="Add an assignment"
      submitLabel="Add"
      submit={create}
    >
      <Input
        label="Name"
        name="name"
        value={typedName}
        onChange={({ target }) => setTypedName(target.value)}
        hint="A short name, such as pa1-makeup. It is used in commands and URLs, and cannot be changed."
        required
      />
      <Input label="Title" name="title" required />
      <GraderSelect currentVersion={graderVersion} proposed={graderToPropose(typedName, kind)} />
    </DialogAction>
  );
}
