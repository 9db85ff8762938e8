import type { ReactNode } from "react";

interface FilterProps<Value extends string> {
  label: string;
  /** The label of the option that turns the filter off, such as "Any status". */
  noFilterLabel: string;
  options: (readonly [value: Value, label: string])[];
  value: Value | undefined;
  onChange: (value: Value | undefined) => void;
}

export function Filter<Value extends string>(props: FilterProps<Value>): ReactNode {
  const { label, noFilterLabel, options, value, onChange } = props;
  // An old URL can hold a value that is no longer among the options. That value is added to the
  // menu, because the rows are still filtered by it.
  const isValueUnlisted = value !== undefined && !options.some(([each]) => each === value);
  return (
    <select
      className="filter"
      aria-label={label}
      value={value ?? ""}
      onChange={(event) => onChange(options.find(([each]) => each === event.target.value)?.[0])}
    >
      <option value="">{noFilterLabel}</option>
      {[...options, ...(isValueUnlisted ? [[value, value]] : [])].map(([each, text]) => (
        <option key={each} value={each}>
          {text}
        </option>
      ))}
    </select>
  );
}
