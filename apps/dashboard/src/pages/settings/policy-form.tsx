import { useId, useState, type ReactNode, type SyntheticEvent } from "react";
import { kindNamed, languagesOf } from "#kinds";
import { languageSchema, type Assignment } from "#protocol";
import type { Send } from "../../server/send.ts";
import { LANGUAGE_NAMES } from "../../text/labels.ts";
import { formatTime, LOCAL_ZONE } from "../../text/times.ts";
import { Checkbox, Input, Select, TimeInput } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { changesBetween, fieldsBehind, settingsOf, type Settings } from "./changes.ts";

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
    mostLateDays: form.text("mostLateDays") === "" ? null : form.number("mostLateDays"),
    counting: form.text("counting") === "best" ? "best" : "last",
    languages,
  };
}

/** A new course is in UTC, which is easy to overlook beside the deadline's field. */
function hintOfDeadline({ dueAt, timezone }: Assignment): string {
  if (dueAt === null || timezone === LOCAL_ZONE) return "Empty: no deadline.";
  return `Saved as ${formatTime(dueAt, LOCAL_ZONE, "full")}, in your time.`;
}

interface PolicyFormProps {
  assignment: Assignment;
  readOnly: boolean;
}

export function PolicyForm({ assignment, readOnly }: PolicyFormProps): ReactNode {
  // An edited field keeps the saved value that the person saw, so a live update cannot wipe the
  // edit, or count as seen.
  const [held, setHeld] = useState<Partial<Assignment>>({});
  const shown = { ...assignment, ...held };
  if (readOnly) return <Fields assignment={assignment} readOnly />;

  function hold({ target }: SyntheticEvent): void {
    const { name } = target as HTMLInputElement;
    setHeld({ ...fieldsBehind(name, assignment), ...held });
  }

  const save = (form: FormValues, send: Send): Promise<Assignment> =>
    send.updateAssignment({
      params: { assignment: assignment.name },
      body: changesBetween(settingsOf(shown), readSettings(form)),
    });

  return (
    <Form submitLabel="Save" submit={save} seen={shown} onDone={() => setHeld({})} guardsEdits>
      <div onChange={hold}>
        <Fields assignment={shown} readOnly={false} />
      </div>
    </Form>
  );
}

function Fields({ assignment, readOnly }: PolicyFormProps): ReactNode {
  const settings = settingsOf(assignment);
  const zonesId = useId();
  // A field starts afresh when its saved value changes, here or elsewhere. The rest keep their edits.
  const keyOf = (...names: (keyof Settings)[]): string =>
    JSON.stringify(names.map((name) => [name, settings[name]]));
  return (
    <fieldset className="stack" disabled={readOnly}>
      <div className="fields">
        <Input
          key={keyOf("title")}
          label="Title"
          name="title"
          defaultValue={settings.title}
          required
        />
        <Input
          key={keyOf("timezone")}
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
          key={keyOf("opens", "timezone")}
          label="Opens"
          name="opens"
          hint="Empty: open now."
          defaultValue={settings.opens ?? ""}
        />
        <TimeInput
          key={keyOf("due", "timezone")}
          label="Due"
          name="due"
          hint={hintOfDeadline(assignment)}
          defaultValue={settings.due ?? ""}
        />
        <TimeInput
          key={keyOf("closes", "timezone")}
          label="Closes"
          name="closes"
          hint="Empty: when grades are published."
          defaultValue={settings.closes ?? ""}
        />
      </div>
      <div className="fields">
        <Input
          key={keyOf("graceMinutes")}
          label="Grace, in minutes"
          name="graceMinutes"
          type="number"
          min={0}
          defaultValue={settings.graceMinutes}
          required
        />
        <Input
          key={keyOf("latePenaltyPercent")}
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
        <Input
          key={keyOf("mostLateDays")}
          label="Late days it may take"
          name="mostLateDays"
          type="number"
          min={0}
          hint="Empty: all that a student has."
          defaultValue={settings.mostLateDays ?? ""}
        />
        <Select
          key={keyOf("counting")}
          label="Which turn-in counts"
          name="counting"
          hint="A late one counts only if it still does better."
          defaultValue={settings.counting}
        >
          <option value="last">The last on time</option>
          <option value="best">The best on time</option>
        </Select>
      </div>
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
