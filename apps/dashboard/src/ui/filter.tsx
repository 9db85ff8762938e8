import type { ReactNode } from "react";

interface FilterProps<Value extends string> {
  label: string;
  /** The label of the option that turns the filter off, such as "Any status". */
  any: string;
  options: (readonly [value: Value, label: string])[];
  value: Value | undefined;
  onChange: (value: Value | undefined) => void;
}

export function Filter<Value extends string>(props: FilterProps<Value>): ReactNode {
  const { label, any, options, value, onChange } = props;
  // An old link can name an option that no longer exists. It is still listed, because it still
  // filters.
  const isGone = value !== undefined && !options.some(([each]) => each === value);
  return (
    <select
      className="filter"
      aria-label={label}
      value={value ?? ""}
      onChange={(event) => onChange(options.find(([each]) => each === event.target.value)?.[0])}
    >
      <option value="">{any}</option>
      {[...options, ...(isGone ? [[value, value]] : [])].map(([each, text]) => (
        <option key={each} value={each}>
          {text}
        </option>
      ))}
    </select>
  );
}
