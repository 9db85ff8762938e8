import type { ReactNode } from "react";
import { useApi } from "../../server/queries.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Input } from "../../ui/field.tsx";

export function CourseSettings(): ReactNode {
  const settings = useApi("getCourseSettings", {}).data;
  return (
    settings && (
      <DialogAction
        label="Late days and requests"
        title="The course's settings"
        submitLabel="Save"
        seen={settings}
        submit={(form, send) =>
          send.updateCourseSettings({
            body: { lateDays: form.number("lateDays"), requestDays: form.number("requestDays") },
          })
        }
      >
        <Input
          label="Late days"
          name="lateDays"
          type="number"
          min={0}
          hint="For each student, for the term. Grades follow at once."
          defaultValue={settings.lateDays}
          required
        />
        <Input
          label="Days for regrade requests"
          name="requestDays"
          type="number"
          min={0}
          hint="After a grade is published or changed. 0 turns requests off."
          defaultValue={settings.requestDays}
          required
        />
      </DialogAction>
    )
  );
}
