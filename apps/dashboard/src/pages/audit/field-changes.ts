import { formatTime, LOCAL_ZONE } from "../../text/times.ts";

export interface FieldChange {
  /** The field's name, or "" if the changed value is not an object. */
  field: string;
  before: string | null;
  after: string | null;
}

const MAX_VALUE_LENGTH = 300;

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

function formatForDisplay(field: string, text: string | null): string | null {
  if (text === null) return null;
  if (field.endsWith("At") && !Number.isNaN(Date.parse(text)))
    return formatTime(text, LOCAL_ZONE, "full");
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}

/** Returns the fields that differ between an audit entry's `before` and `after`. */
export function fieldChanges(before: unknown, after: unknown): FieldChange[] {
  const oldFields = fieldsOf(before);
  const newFields = fieldsOf(after);
  return [...new Set([...oldFields.keys(), ...newFields.keys()])].flatMap((field) => {
    const oldText = textOf(oldFields.get(field));
    const newText = textOf(newFields.get(field));
    return oldText === newText
      ? []
      : [
          {
            field,
            before: formatForDisplay(field, oldText),
            after: formatForDisplay(field, newText),
          },
        ];
  });
}
