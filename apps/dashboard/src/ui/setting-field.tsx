/**
 * Renders and reads form fields for the settings that are declared in #protocol's tables of
 * settings.
 */
import type { ComponentProps, ReactNode } from "react";
import type { Setting, SettingTable, ValuesOf } from "#protocol";
import { Input, Select, TimeInput } from "./field.tsx";
import type { FormValues } from "./form-values.ts";

const NUMBER_INPUTS: Partial<Record<Setting["type"], ComponentProps<"input">>> = {
  whole: { type: "number", min: 0 },
  decimal: { type: "number", min: 0, step: "any" },
  percent: { type: "number", min: 0, max: 100, step: "any" },
};

interface SettingFieldProps {
  name: string;
  setting: Setting;
  value: string | number | null;
  /** A hint to show in place of the setting's own. */
  hint?: string;
  /** The id of a <datalist> of suggested values. */
  list?: string;
}

export function SettingField({ name, setting, value, hint, list }: SettingFieldProps): ReactNode {
  // Only a setting that may be null has a `nullKeyword`. The field of any other is required.
  const { label, type, choices, nullKeyword } = setting;
  const field = { name, label, hint: hint ?? setting.hint, defaultValue: value ?? "" };
  if (choices !== undefined) {
    return (
      <Select {...field}>
        {Object.entries(choices).map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </Select>
    );
  }
  const Control = type === "time" ? TimeInput : Input;
  return (
    <Control {...field} {...NUMBER_INPUTS[type]} list={list} required={nullKeyword === undefined} />
  );
}

/**
 * Reads the value of each setting in `table` from the form, which must have a field for each. The
 * server validates the values.
 */
export function readSettingFields<Table extends SettingTable>(
  form: FormValues,
  table: Table,
): ValuesOf<Table> {
  const values: Record<string, unknown> = {};
  for (const [name, { type, nullKeyword }] of Object.entries(table)) {
    if (nullKeyword !== undefined && form.text(name) === "") values[name] = null;
    else values[name] = type in NUMBER_INPUTS ? form.number(name) : form.text(name);
  }
  return values as ValuesOf<Table>;
}
