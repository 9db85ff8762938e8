import { formatTime, LOCAL_ZONE } from "../../text/times.ts";

export interface FieldChange {
  /** The field's name, or "" if the changed value is not an object. */
  field: string;
  before: string | null;
  after: string | null;
}

const LONGEST_VALUE = 300;

function fieldsOf(value: unknown): Map<string, unknown> {
  if (value === null || value === undefined) return new Map();
  return new Map(
    typeof value === "object" && !Array.isArray(value) ? Object.entries(value) : [["", value]],
  );
}

function textOf(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  return typeof value === "string" ? value : JSON.stringify(value);
}

function readable(field: string, text: string | null): string | null {
  if (text === null) return null;
  if (field.endsWith("At") && !Number.isNaN(Date.parse(text)))
    return formatTime(text, LOCAL_ZONE, "full");
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

/** Returns the fields that differ between an audit entry's `before` and `after`. */
export function fieldChanges(before: unknown, after: unknown): FieldChange[] {
  const old = fieldsOf(before);
  const now = fieldsOf(after);
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((field) => {
    const was = textOf(old.get(field));
    const is = textOf(now.get(field));
    return was === is ? [] : [{ field, before: readable(field, was), after: readable(field, is) }];
  });
}
