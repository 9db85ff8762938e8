import { useId, useState, type ReactNode } from "react";
import { doubtAboutDeadline, languageSchema, type Assignment } from "#protocol";
import { api } from "../../server/api.ts";
import { LANGUAGE_NAMES } from "../../text/labels.ts";
import { formatTime, LOCAL_ZONE } from "../../text/times.ts";
import { Checkbox, Input, Select, TimeInput } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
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

/** A new course is in UTC, which is easy to overlook beside the deadline's field. */
function doubtsAbout({ dueAt, timezone }: Assignment): string[] {
  if (dueAt === null) return [];
  const doubts = [doubtAboutDeadline(dueAt, Date.now())];
  if (timezone === "UTC" && LOCAL_ZONE !== "UTC") {
    const local = formatTime(dueAt, LOCAL_ZONE, "full");
    doubts.push(`The time zone is UTC. In ${LOCAL_ZONE}, the deadline is ${local}.`);
  }
  return doubts.filter((doubt) => doubt !== null);
}

export function PolicyForm({
  assignment,
  readOnly,
}: {
  assignment: Assignment;
  readOnly: boolean;
}): ReactNode {
  const shown = settingsOf(assignment);
  const [doubts, setDoubts] = useState<string[]>([]);
  const fields = <Fields settings={shown} readOnly={readOnly} />;
  if (readOnly) return fields;

  async function save(form: FormValues): Promise<void> {
    const body = changesBetween(shown, readSettings(form));
    const saved = await api.updateAssignment({ params: { assignment: assignment.name }, body });
    setDoubts(body.due === undefined ? [] : doubtsAbout(saved));
  }

  return (
    <Form submitLabel="Save" done="The settings were saved." submit={save}>
      {fields}
      {doubts.length > 0 && (
        <Notice tone="warn" role="status" title="Saved, but check the deadline">
          {doubts.join("\n")}
        </Notice>
      )}
    </Form>
  );
}

function Fields({ settings, readOnly }: { settings: Settings; readOnly: boolean }): ReactNode {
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
          hint="Empty: no deadline."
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
