import { useRef, useState, type ReactNode } from "react";
import {
  maxScoreForStudent,
  marksAsFields,
  type HandMarkedItem,
  type Mark,
  type MarkChange,
  type StudentAssignment,
} from "#protocol";
import type { Send } from "../../server/send.ts";
import { formatNumber } from "../../text/numbers.ts";
import { Card } from "../../ui/card.tsx";
import { Input } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { useHotkeys } from "../../ui/use-hotkeys.ts";
import { paramsOf } from "../student/adjustments.tsx";

const markFor = ({ name }: HandMarkedItem, marks: Mark[]): Mark | undefined =>
  marks.find(({ item }) => item === name);

/**
 * Returns the marks that the user edited in the form. Only those are sent, so that a colleague's
 * mark for another item is not overwritten.
 */
function readChanges(form: FormValues, items: HandMarkedItem[], shown: Mark[]): MarkChange[] {
  return items.flatMap((item) => {
    const { name } = item;
    const points = form.text(`points ${name}`) === "" ? null : form.number(`points ${name}`);
    const comment = form.textOrNull(`comment ${name}`);
    if (points === null && comment !== null) {
      throw new Error(`Give points for ${name}, or clear its comment.`);
    }
    const mark = markFor(item, shown);
    const isSame = points === (mark?.points ?? null) && comment === oneLine(mark?.comment ?? null);
    return isSame ? [] : { item: name, points, comment };
  });
}

/**
 * Joins a comment's lines. A comment that was entered on the command line may have several, but the
 * form's field holds only one.
 */
const oneLine = (text: string | null): string | null => text && text.replaceAll("\n", " ").trim();

/**
 * The form in which staff give a student points for the hand-marked items. They can mark a class by
 * keyboard: they press m, type the points, press Enter, and press j for the next student.
 */
export function Marking({ standing }: { standing: StudentAssignment }): ReactNode {
  const { items } = standing.assignment;
  const saved = standing.adjustments?.marks ?? [];
  // The stored marks as they were when typing began. Showing these keeps refetched data from wiping
  // the edit. They are also sent with the edit, so that the server can detect a colleague's change.
  const [marksBeforeEdit, setMarksBeforeEdit] = useState<Mark[] | null>(null);
  const shown = marksBeforeEdit ?? saved;
  const score = standing.grade?.score ?? null;
  const gradeNote =
    score !== null &&
    `the grade is ${formatNumber(score)} of ${formatNumber(maxScoreForStudent(standing))}`;
  const fields = useRef<HTMLDivElement>(null);
  useHotkeys({ m: focusFirstUnmarked });

  /**
   * Focuses the field of the first unmarked item, so that typing does not replace a colleague's
   * mark.
   */
  function focusFirstUnmarked(): void {
    const inputs = [...(fields.current?.querySelectorAll<HTMLInputElement>("[type=number]") ?? [])];
    const first = inputs.find(({ value }) => value === "") ?? inputs[0];
    first?.focus();
    first?.select();
  }

  function save(form: FormValues, send: Send): Promise<unknown> {
    const marks = readChanges(form, items, shown);
    // The field gives up the focus before the server answers. Otherwise a j that is pressed right
    // after Enter would be typed into it.
    fields.current?.querySelector<HTMLElement>(":focus")?.blur();
    return send.setMarks({ params: paramsOf(standing), body: { marks } });
  }

  return (
    <Card title="Marked by hand" note={gradeNote}>
      <Form
        submitLabel="Save marks"
        expectedValue={marksAsFields(shown)}
        confirmsBeforeLeaving
        submit={save}
        onDone={() => setMarksBeforeEdit(null)}
      >
        <div ref={fields} className="stack" onChange={() => setMarksBeforeEdit(shown)}>
          {items.map((item) => {
            const mark = markFor(item, shown);
            return <ItemFields key={JSON.stringify([item.name, mark])} item={item} mark={mark} />;
          })}
        </div>
        <p className="muted small wide-only">
          Press <kbd>m</kbd> to mark, <kbd>Enter</kbd> to save, and <kbd>j</kbd> for the next
          student.
        </p>
      </Form>
    </Card>
  );
}

function ItemFields({ item, mark }: { item: HandMarkedItem; mark: Mark | undefined }): ReactNode {
  const { name, points } = item;
  return (
    <div className="item-fields">
      <Input
        label={`Points for ${name} (out of ${points})`}
        name={`points ${name}`}
        type="number"
        min={0}
        max={points}
        step={0.01}
        defaultValue={mark?.points}
      />
      <Input
        label={`Comment on ${name}`}
        name={`comment ${name}`}
        defaultValue={oneLine(mark?.comment ?? null) ?? ""}
      />
    </div>
  );
}
