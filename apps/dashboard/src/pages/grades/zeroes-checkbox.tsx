import type { ReactNode } from "react";
import { Checkbox } from "../../ui/field.tsx";

/** The checkbox in the export forms that exports 0 for a student with no turn-in. */
export function ZeroesCheckbox(): ReactNode {
  return (
    <Checkbox
      label="Give 0 to those who turned in nothing"
      name="zero"
      hint="Nobody gets a 0 before their deadline, or while they are excused here or in Canvas."
    />
  );
}
