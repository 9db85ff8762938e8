import type { ReactNode } from "react";
import type { Standing } from "#protocol";
import { count } from "#umix";
import { DialogAction } from "../../ui/action.tsx";
import { Input } from "../../ui/field.tsx";
import { Setting } from "../../ui/setting.tsx";

/**
 * The row for a standing extension, which gives one student extra days on every assignment. The
 * prop `standing` is unrelated to that name: it is all of the student's data for one assignment.
 */
export function StandingExtension({ standing }: { standing: Standing }): ReactNode {
  const { person, standingExtensionDays: days } = standing;
  const change = (
    <DialogAction
      label="Set days"
      look="compact"
      title={`The standing extension of ${person.name}`}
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
        hint="Every deadline, past ones included, is this many days later for the student. 0 removes the extension."
        defaultValue={days}
        required
      />
    </DialogAction>
  );
  return (
    <Setting name="Standing extension" actions={change}>
      {days === 0 ? <span className="muted">None</span> : count(days, "day")}
    </Setting>
  );
}
