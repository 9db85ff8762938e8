import type { ReactNode } from "react";
import type { StudentRow } from "#protocol";
import { pluralise } from "#umix";
import { useCourse } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { TextArea } from "../../ui/field.tsx";
import { AllPartsCheckbox, ExtensionFields, readExtensionFields } from "./extension-fields.tsx";

/**
 * Grants or removes the extensions of the students in `rows`, who are those that a filter selects.
 * When granting, staff can edit the list of logins or paste another.
 */
export function GroupExtension({ rows }: { rows: readonly StudentRow[] }): ReactNode {
  const { name, dueAt } = useCourse().assignment;
  const params = { assignment: name };
  const logins = rows.map(({ login }) => login);
  return (
    <>
      {rows.some(({ extended }) => extended) && (
        <DialogAction
          label="Remove their extensions"
          variant="quiet"
          title={`Remove any extensions of the listed ${pluralise(logins.length, "student")}`}
          submitLabel="Remove"
          submit={(form, send) =>
            send.revokeExtensions({
              params,
              body: { logins, allParts: form.isChecked("allParts") },
            })
          }
        >
          <p>This does not remove extensions that give a student extra days on every assignment.</p>
          <AllPartsCheckbox />
        </DialogAction>
      )}
      <DialogAction
        label={rows.length === 0 ? "Grant extensions" : "Grant these students extensions"}
        title="Extend the deadline of several students"
        name={`extension for ${logins.join()}`}
        submitLabel="Save"
        submit={(form, send) =>
          send.grantExtensions({
            params,
            body: {
              logins: form.text("logins").match(/[^\s,;]+/g) ?? [],
              allParts: form.isChecked("allParts"),
              ...readExtensionFields(form),
            },
          })
        }
      >
        <TextArea
          label="Logins"
          name="logins"
          hint="Separate them by spaces, commas or lines. To extend a whole section, close this dialog and filter the Students page by section. Anyone who has a longer extension keeps it."
          defaultValue={logins.join(" ")}
          spellCheck={false}
          required
        />
        <ExtensionFields dueAt={dueAt} />
      </DialogAction>
    </>
  );
}
