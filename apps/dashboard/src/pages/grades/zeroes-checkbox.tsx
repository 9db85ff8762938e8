import type { ReactNode } from "react";
import { Checkbox } from "../../ui/field.tsx";

/** The field `zero` of an export's form. */
export function ZeroesCheckbox(): ReactNode {
  return (
    <Checkbox
      label="Give 0 to those who turned in nothing"
      name="zero"
      hint="Nobody gets a 0 before their deadline, or while they are excused in Canvas."
    />
  );
}
