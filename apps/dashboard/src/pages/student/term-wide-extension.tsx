import type { ReactNode } from "react";
import type { StudentAssignment } from "#protocol";
import { pluralise } from "#umix";
import { DialogAction } from "../../ui/action.tsx";
import { Input } from "../../ui/field.tsx";
import { Setting } from "../../ui/setting.tsx";

/**
 * The row for an extension that gives one student extra days on every assignment. The API calls it
 * a standing extension. The prop `standing` is the student's data for one assignment.
 */
export function TermWideExtension({ standing }: { standing: StudentAssignment }): ReactNode {
  const { person, standingExtensionDays: days } = standing;
  const editButton = (
    <DialogAction
      label="Set days"
      variant="compact"
      title={`Extend all deadlines of ${person.name}`}
      submitLabel="Save"
      expectedValue={{ days }}
      submit={(form, send) =>
        send.setStandingExtension({
          params: { login: person.login },
          body: { days: form.number("days") },
        })
      }
    >
      <Input
        label="Days"
        name="days"
        type="number"
        min={0}
        hint="The deadline of every assignment, past ones included, is this many days later for the student. 0 removes the extension."
        defaultValue={days}
        required
      />
    </DialogAction>
  );
  return (
    <Setting name="Extension on all assignments" actions={editButton}>
      {days === 0 ? <span className="muted">None</span> : pluralise(days, "day")}
    </Setting>
  );
}
