import { useId, useState, type ReactNode, type SyntheticEvent } from "react";
import { kindNamed, languagesOf } from "#kinds";
import { ASSIGNMENT_SETTINGS, languageSchema, type Assignment } from "#protocol";
import type { Send } from "../../server/send.ts";
import { LANGUAGE_NAMES } from "../../text/labels.ts";
import { formatTime, LOCAL_ZONE } from "../../text/times.ts";
import { Checkbox } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { readSettingFields, SettingField } from "../../ui/setting-field.tsx";
import { changesBetween, storedFieldsEditedBy, settingsOf, type Settings } from "./changes.ts";

type SettingName = keyof typeof ASSIGNMENT_SETTINGS;

const FIRST_ROWS: SettingName[][] = [
  ["title", "timezone"],
  ["opens", "due", "closes"],
];

/**
 * The names of the settings in each row of the form. The last row has all remaining settings, so
 * that a new setting needs no change here.
 */
const ROWS = [
  ...FIRST_ROWS,
  (Object.keys(ASSIGNMENT_SETTINGS) as SettingName[]).filter(
    (name) => !FIRST_ROWS.flat().includes(name),
  ),
];

function readSettings(form: FormValues): Settings {
  const languages = languageSchema.options.filter((language) => form.isChecked(language)).sort();
  if (languages.length === 0) throw new Error("Accept at least one language.");
  return { ...readSettingFields(form, ASSIGNMENT_SETTINGS), languages };
}

/**
 * Shows the saved deadline in the user's own time zone, because a new course's time zone defaults
 * to UTC, which is easy to overlook.
 */
function hintOfDeadline({ dueAt, timezone }: Assignment): string | undefined {
  if (dueAt === null || timezone === LOCAL_ZONE) return undefined;
  return `In your time zone, the saved deadline is ${formatTime(dueAt, LOCAL_ZONE, "full")}.`;
}

interface AssignmentSettingsFormProps {
  assignment: Assignment;
  readOnly: boolean;
}

export function AssignmentSettingsForm({
  assignment,
  readOnly,
}: AssignmentSettingsFormProps): ReactNode {
  // For each edited field, this holds the stored value from when the edit began. If someone else
  // saves meanwhile, the refetched assignment then does not reset the field, and the server can
  // detect the conflict.
  const [valuesBeforeEdit, setValuesBeforeEdit] = useState<Partial<Assignment>>({});
  const shown = { ...assignment, ...valuesBeforeEdit };
  if (readOnly) return <Fields assignment={assignment} readOnly />;

  function recordValueBeforeEdit({ target }: SyntheticEvent): void {
    const { name } = target as HTMLInputElement;
    setValuesBeforeEdit({ ...storedFieldsEditedBy(name, assignment), ...valuesBeforeEdit });
  }

  const save = (form: FormValues, send: Send): Promise<Assignment> =>
    send.updateAssignment({
      params: { assignment: assignment.name },
      body: changesBetween(settingsOf(shown), readSettings(form)),
    });

  return (
    <Form
      submitLabel="Save"
      submit={save}
      expectedValue={shown}
      onDone={() => setValuesBeforeEdit({})}
      confirmsBeforeLeaving
    >
      <div onChange={recordValueBeforeEdit}>
        <Fields assignment={shown} readOnly={false} />
      </div>
    </Form>
  );
}

function Fields({ assignment, readOnly }: AssignmentSettingsFormProps): ReactNode {
  const settings = settingsOf(assignment);
  const zonesId = useId();
  // A field's React key includes its stored value, so a field is reset only if that value changes.
  const keyOf = (...names: (keyof Settings)[]): string =>
    JSON.stringify(names.map((name) => [name, settings[name]]));

  function fieldOf(name: SettingName): ReactNode {
    const setting = ASSIGNMENT_SETTINGS[name];
    return (
      <SettingField
        key={setting.type === "time" ? keyOf(name, "timezone") : keyOf(name)}
        name={name}
        setting={setting}
        value={settings[name]}
        hint={name === "due" ? hintOfDeadline(assignment) : undefined}
        list={name === "timezone" ? zonesId : undefined}
      />
    );
  }

  return (
    <fieldset className="stack" disabled={readOnly}>
      {ROWS.map((names, index) => (
        <div key={index} className="fields">
          {names.map(fieldOf)}
        </div>
      ))}
      <datalist id={zonesId}>
        {Intl.supportedValuesOf("timeZone").map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
      <fieldset key={keyOf("languages")} className="row">
        <legend>Languages accepted</legend>
        {languagesOf(kindNamed(assignment.kind)).map((language) => (
          <Checkbox
            key={language}
            label={LANGUAGE_NAMES[language]}
            name={language}
            defaultChecked={settings.languages.includes(language)}
          />
        ))}
      </fieldset>
    </fieldset>
  );
}
