import type { ReactNode } from "react";
import { marksAsFields, type StudentAssignment } from "#protocol";
import { formatNumber } from "../../text/numbers.ts";
import { Action, DialogAction } from "../../ui/action.tsx";
import { Input, TextArea } from "../../ui/field.tsx";
import { Setting } from "../../ui/setting.tsx";

/**
 * The row for points that staff add to or subtract from a grade as a whole. They are stored like
 * the points for a hand-graded item (a mark), but with `item` null.
 */
export function PointsAdjustment({ standing }: { standing: StudentAssignment }): ReactNode {
  const { person, assignment, adjustments } = standing;
  const params = { assignment: assignment.name, login: person.login };
  const marks = adjustments?.marks ?? [];
  const mark = marks.find(({ item }) => item === null);
  const actions = (
    <>
      {mark && (
        <Action
          label="Remove adjustment"
          variant="quiet"
          expectedValue={marksAsFields(marks)}
          run={(send) => send.setMarks({ params, body: { marks: [{ points: null }] } })}
        />
      )}
      <DialogAction
        label="Adjust"
        variant="compact"
        title={`Adjust the grade of ${person.name}`}
        submitLabel="Save"
        expectedValue={marksAsFields(marks)}
        submit={(form, send) => {
          const change = { points: form.number("points"), comment: form.text("comment") };
          return send.setMarks({ params, body: { marks: [change] } });
        }}
      >
        <Input
          label="Points"
          name="points"
          type="number"
          step={0.01}
          hint="The points are added to the grade, and may be negative. Later turn-ins and regrades can still change the grade, and these points are added to the result."
          defaultValue={mark?.points}
          required
        />
        <TextArea
          label="Comment"
          name="comment"
          hint="The student can see this comment once grades are published."
          defaultValue={mark?.comment ?? undefined}
          required
        />
      </DialogAction>
    </>
  );
  return (
    <Setting name="Points added" note={mark?.comment} actions={actions}>
      {mark ? <strong>{formatNumber(mark.points)}</strong> : <span className="muted">None</span>}
    </Setting>
  );
}
