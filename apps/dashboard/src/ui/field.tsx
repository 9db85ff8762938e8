import { use, useId, useState, type ChangeEvent, type ComponentProps, type ReactNode } from "react";
import { DraftContext } from "./drafts.ts";
import "./field.css";

interface Labelled {
  label: string;
  hint?: ReactNode;
}

interface ControlIds {
  id: string;
  "aria-describedby": string | undefined;
}

function Field({
  label,
  hint,
  control,
}: Labelled & { control: (ids: ControlIds) => ReactNode }): ReactNode {
  const id = useId();
  const hintId = hint ? `${id}-hint` : undefined;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {control({ id, "aria-describedby": hintId })}
      {hint && (
        <span id={hintId} className="muted small">
          {hint}
        </span>
      )}
    </div>
  );
}

export function Input({ label, hint, ...rest }: Labelled & ComponentProps<"input">): ReactNode {
  const control = (ids: ControlIds): ReactNode => <input autoComplete="off" {...ids} {...rest} />;
  return <Field label={label} hint={hint} control={control} />;
}

export function Select({ label, hint, ...rest }: Labelled & ComponentProps<"select">): ReactNode {
  return <Field label={label} hint={hint} control={(ids) => <select {...ids} {...rest} />} />;
}

/** A text area that starts with the text of its form's saved draft, if there is one. */
export function TextArea(
  props: Labelled & ComponentProps<"textarea"> & { name: string },
): ReactNode {
  const { label, hint, defaultValue, onChange, ...rest } = props;
  const draft = use(DraftContext);
  const [savedDraft] = useState(() => draft?.read(rest.name) ?? null);

  function saveDraft(event: ChangeEvent<HTMLTextAreaElement>): void {
    draft?.write(rest.name, event.target.value);
    onChange?.(event);
  }

  const control = (ids: ControlIds): ReactNode => (
    <textarea
      rows={3}
      defaultValue={savedDraft ?? defaultValue}
      onChange={saveDraft}
      {...ids}
      {...rest}
    />
  );
  return (
    <Field
      label={label}
      hint={savedDraft ? <>Your draft was kept. {hint}</> : hint}
      control={control}
    />
  );
}

export function Checkbox({ label, hint, ...rest }: Labelled & ComponentProps<"input">): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" {...rest} />
      <span>
        {label}
        {hint && <span className="muted small">{hint}</span>}
      </span>
    </label>
  );
}

/**
 * A field for a time, in the formats that the umix command accepts. It is plain text and not a date
 * picker, so that an ambiguous time can be given a UTC offset.
 */
export function TimeInput(props: Labelled & ComponentProps<"input">): ReactNode {
  return <Input placeholder="YYYY-MM-DD HH:MM" spellCheck={false} {...props} />;
}

export function FolderInput(props: Labelled & ComponentProps<"input">): ReactNode {
  return <Input type="file" {...{ webkitdirectory: "" }} {...props} />;
}
