import { useId, type ReactNode } from "react";
import { languageSchema, type Assignment } from "#protocol";
import { api } from "../../server/api.ts";
import { LANGUAGE_NAMES } from "../../text/labels.ts";
import { Checkbox, Input, Select, TimeInput } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { changesBetween, settingsOf, type Settings } from "./changes.ts";

function readSettings(form: FormValues): Settings {
  const languages = languageSchema.options.filter((language) => form.isChecked(language)).sort();
  if (languages.length === 0) throw new Error("Accept at least one language.");
  return {
    title: form.text("title"),
    opens: form.textOrNull("opens"),
    due: form.textOrNull("due"),
    closes: form.textOrNull("closes"),
    timezone: form.text("timezone"),
    graceMinutes: form.number("graceMinutes"),
    latePenaltyPercent: form.number("latePenaltyPercent"),
    counting: form.text("counting") === "best" ? "best" : "last",
    languages,
  };
}

export function PolicyForm({
  assignment,
  readOnly,
}: {
  assignment: Assignment;
  readOnly: boolean;
}): ReactNode {
  const shown = settingsOf(assignment);
  // The key starts the fields afresh when the saved settings change, here or elsewhere.
  const fields = <Fields key={JSON.stringify(shown)} settings={shown} readOnly={readOnly} />;
  if (readOnly) return fields;
  return (
    <Form
      submitLabel="Save"
      done="The settings were saved."
      submit={(form) =>
        api.updateAssignment({
          params: { assignment: assignment.name },
          body: changesBetween(shown, readSettings(form)),
        })
      }
    >
      {fields}
    </Form>
  );
}

function Fields({ settings, readOnly }: { settings: Settings; readOnly: boolean }): ReactNode {
  const zonesId = useId();
  return (
    <fieldset className="stack" disabled={readOnly}>
      <div className="fields">
        <Input label="Title" name="title" defaultValue={settings.title} required />
        <Input
          label="Time zone"
          name="timezone"
          list={zonesId}
          hint="The times below are read in it."
          defaultValue={settings.timezone}
          required
        />
        <datalist id={zonesId}>
          {Intl.supportedValuesOf("timeZone").map((zone) => (
            <option key={zone} value={zone} />
          ))}
        </datalist>
      </div>
      <div className="fields">
        <TimeInput
          label="Opens"
          name="opens"
          hint="Empty: open now."
          defaultValue={settings.opens ?? ""}
        />
        <TimeInput
          label="Due"
          name="due"
          hint="Empty: no deadline."
          defaultValue={settings.due ?? ""}
        />
        <TimeInput
          label="Closes"
          name="closes"
          hint="Empty: when grades are published."
          defaultValue={settings.closes ?? ""}
        />
      </div>
      <div className="fields">
        <Input
          label="Grace, in minutes"
          name="graceMinutes"
          type="number"
          min={0}
          defaultValue={settings.graceMinutes}
          required
        />
        <Input
          label="Late penalty, in percent"
          name="latePenaltyPercent"
          type="number"
          min={0}
          max={100}
          step="any"
          hint="For each started day."
          defaultValue={settings.latePenaltyPercent}
          required
        />
        <Select
          label="Which turn-in counts"
          name="counting"
          hint="A late one counts only if it still does better."
          defaultValue={settings.counting}
        >
          <option value="last">The last on time</option>
          <option value="best">The best on time</option>
        </Select>
      </div>
      <fieldset className="row">
        <legend>Languages accepted</legend>
        {languageSchema.options.map((language) => (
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
