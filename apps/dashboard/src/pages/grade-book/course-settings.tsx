import type { ReactNode } from "react";
import { COURSE_SETTINGS } from "#protocol";
import { useApi } from "../../server/queries.ts";
import { DialogAction } from "../../ui/action.tsx";
import { readSettingFields, SettingField } from "../../ui/setting-field.tsx";

export function CourseSettings(): ReactNode {
  const settings = useApi("getCourseSettings", {}).data;
  return (
    settings && (
      <DialogAction
        label="Course settings"
        title="The course's settings"
        submitLabel="Save"
        expectedValue={settings}
        submit={(form, send) =>
          send.updateCourseSettings({ body: readSettingFields(form, COURSE_SETTINGS) })
        }
      >
        {(Object.keys(COURSE_SETTINGS) as (keyof typeof COURSE_SETTINGS)[]).map((name) => (
          <SettingField
            key={name}
            name={name}
            setting={COURSE_SETTINGS[name]}
            value={settings[name]}
          />
        ))}
      </DialogAction>
    )
  );
}
