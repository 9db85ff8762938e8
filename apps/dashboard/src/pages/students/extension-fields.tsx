import type { ReactNode } from "react";
import { otherPartsOf } from "#kinds";
import type { Extension } from "#protocol";
import { useCourse } from "../../shell/course.ts";
import { toWallTime } from "../../text/times.ts";
import { Checkbox, TextArea, TimeInput } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";

/**
 * A checkbox that applies the extension to the assignment's other parts too, such as pa3-road for
 * pa3. It renders nothing if there are none.
 */
export function AllPartsCheckbox(): ReactNode {
  const { assignment, assignments } = useCourse();
  const others = otherPartsOf(assignment, assignments).map(({ name }) => name);
  return (
    others.length > 0 && <Checkbox label={`Also for ${others.join(" and ")}`} name="allParts" />
  );
}

interface ExtensionFieldsProps {
  /** The deadline that the field shows at first. */
  dueAt: string | null;
  /** The extension that is being edited, if there is one. */
  extension?: Extension | null;
}

export function ExtensionFields({ dueAt, extension }: ExtensionFieldsProps): ReactNode {
  const { timezone } = useCourse().assignment;
  return (
    <>
      <div className="fields">
        <TimeInput
          label="Due"
          name="due"
          hint={`In ${timezone}.`}
          defaultValue={toWallTime(dueAt, timezone)}
          required
        />
        <TimeInput
          label="Closes"
          name="closes"
          hint="When late turn-ins end. If empty, the class's closing time is used, or the new due time if that is later."
          defaultValue={toWallTime(extension?.closesAt ?? null, timezone)}
        />
      </div>
      <TextArea
        label="Comment"
        name="comment"
        hint="Optional. The student can see this comment once grades are published."
        defaultValue={extension?.comment}
      />
      <AllPartsCheckbox />
    </>
  );
}

export function readExtensionFields(form: FormValues): {
  due: string;
  closes: string | null;
  comment: string | undefined;
} {
  return {
    due: form.text("due"),
    closes: form.textOrNull("closes"),
    comment: form.textOrNull("comment") ?? undefined,
  };
}
