import type { ReactNode } from "react";
import type { StudentAssignment } from "#protocol";
import { Action, DialogAction } from "../../ui/action.tsx";
import { TextArea } from "../../ui/field.tsx";
import { Setting } from "../../ui/setting.tsx";

export function Excusal({
  standing: { person, assignment, adjustments },
}: {
  standing: StudentAssignment;
}): ReactNode {
  const params = { assignment: assignment.name, login: person.login };
  const excusal = adjustments?.excusal;
  const action = excusal ? (
    <Action
      label="Remove excusal"
      variant="quiet"
      expectedValue={excusal}
      run={(send) => send.removeExcusal({ params })}
    />
  ) : (
    <DialogAction
      label="Excuse"
      variant="compact"
      title={`Excuse ${person.name} from ${assignment.name}`}
      submitLabel="Save"
      expectedValue={excusal}
      submit={(form, send) => send.setExcusal({ params, body: { comment: form.text("comment") } })}
    >
      <p>
        The assignment is left out of the student's course percentage. It does not appear as a zero
        in exports or on the course site.
      </p>
      <TextArea
        label="Comment"
        name="comment"
        hint="The student can see this comment once grades are published."
        required
      />
    </DialogAction>
  );
  return (
    <Setting name="Excused" note={excusal?.comment} actions={action}>
      {excusal ? <strong>Yes</strong> : <span className="muted">No</span>}
    </Setting>
  );
}
