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

/**
 * Formats a value as text, without JSON's quotes and brackets. Returns null for null, and for an
 * empty list or object.
 */
function textOf(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  if (typeof value === "string") return value;
  if (typeof value !== "object") return JSON.stringify(value);
  if (Array.isArray(value)) return value.map(textOf).join("; ") || null;
  const fields = Object.entries(value).flatMap(([name, inner]) => {
    const text = textOf(inner);
    return text === null ? [] : `${name}: ${text}`;
  });
  return fields.join(", ") || null;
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
