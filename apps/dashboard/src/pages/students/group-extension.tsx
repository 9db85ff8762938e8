import type { ReactNode } from "react";
import { otherPartsOf } from "#kinds";
import type { StudentRow } from "#protocol";
import { count } from "#umix";
import { useCourse } from "../../shell/course.ts";
import { toWallTime } from "../../text/times.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Checkbox, TextArea, TimeInput } from "../../ui/field.tsx";

/** It is absent for an assignment that has one part. */
export function AllPartsCheckbox(): ReactNode {
  const { assignment, assignments } = useCourse();
  const others = otherPartsOf(assignment, assignments).map(({ name }) => name);
  return (
    others.length > 0 && <Checkbox label={`Also for ${others.join(" and ")}`} name="allParts" />
  );
}

/** Gives an extension to the students that a list shows, or takes theirs back. */
export function GroupExtension({ rows }: { rows: readonly StudentRow[] }): ReactNode {
  const { name, dueAt, timezone } = useCourse().assignment;
  const params = { assignment: name };
  const logins = rows.map(({ login }) => login);
  const students = count(logins.length, "student");
  return (
    <>
      {rows.some(({ extended }) => extended) && (
        <DialogAction
          label="Remove their extensions"
          look="quiet"
          title={`Remove the extensions of ${students}`}
          submitLabel="Remove"
          submit={(form, send) =>
            send.revokeExtensions({
              params,
              body: { logins, allParts: form.isChecked("allParts") },
            })
          }
        >
          <p>A standing extension stays.</p>
          <AllPartsCheckbox />
        </DialogAction>
      )}
      <DialogAction
        label="Give these more time"
        title={`Extend the deadline of ${students}`}
        submitLabel="Save"
        submit={(form, send) =>
          send.grantExtensions({
            params,
            body: {
              logins,
              allParts: form.isChecked("allParts"),
              due: form.text("due"),
              closes: form.textOrNull("closes"),
              comment: form.textOrNull("comment") ?? undefined,
            },
          })
        }
      >
        <p>Anyone who has a longer extension keeps it.</p>
        <div className="fields">
          <TimeInput
            label="Due"
            name="due"
            hint={`In ${timezone}.`}
            defaultValue={toWallTime(dueAt, timezone)}
            required
          />
          <TimeInput label="Closes" name="closes" hint="Empty leaves it to the policy." />
        </div>
        <TextArea
          label="Comment"
          name="comment"
          hint="Optional. The students read it once grades are published."
        />
        <AllPartsCheckbox />
      </DialogAction>
    </>
  );
}
