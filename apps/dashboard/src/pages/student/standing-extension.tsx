import type { ReactNode } from "react";
import type { Standing } from "#protocol";
import { count } from "#umix";
import { DialogAction } from "../../ui/action.tsx";
import { Input } from "../../ui/field.tsx";
import { Setting } from "../../ui/setting.tsx";

/**
 * The row for an extension that gives one student extra days on every assignment. The API calls it
 * a standing extension. The prop `standing` is the student's data for one assignment.
 */
export function StandingExtension({ standing }: { standing: Standing }): ReactNode {
  const { person, standingExtensionDays: days } = standing;
  const change = (
    <DialogAction
      label="Set days"
      look="compact"
      title={`Extend all deadlines of ${person.name}`}
      submitLabel="Save"
      seen={{ days }}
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
    <Setting name="Extension on all assignments" actions={change}>
      {days === 0 ? <span className="muted">None</span> : count(days, "day")}
    </Setting>
  );
}
