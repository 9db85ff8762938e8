import type { ReactNode } from "react";
import type { Assignment, HandMarkedItem } from "#protocol";
import { pluralise } from "#umix";
import { DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Input } from "../../ui/field.tsx";
import { Setting } from "../../ui/setting.tsx";

interface ItemProps {
  assignment: Assignment;
  item: HandMarkedItem;
}

/** Lists the assignment's items, such as style, which staff mark by hand. */
export function Items({
  assignment,
  mayChange,
}: {
  assignment: Assignment;
  mayChange: boolean;
}): ReactNode {
  return (
    <Card
      title="Marked by hand"
      note={`the assignment is worth ${pluralise(assignment.maxScore, "point")} in all`}
      actions={mayChange && <SaveItem assignment={assignment} />}
      flush
    >
      {assignment.items.length === 0 && (
        <p className="padded muted">
          Nothing is marked by hand. Add an item, such as style, and staff can mark it on each
          turn-in's page.
        </p>
      )}
      <div className="divided">
        {assignment.items.map((item) => (
          <Setting
            key={item.name}
            name={item.name}
            actions={
              mayChange && (
                <>
                  <RemoveItem assignment={assignment} item={item} />
                  <SaveItem assignment={assignment} item={item} />
                </>
              )
            }
          >
            {pluralise(item.points, "point")}
          </Setting>
        ))}
      </div>
    </Card>
  );
}

function SaveItem({
  assignment,
  item,
}: {
  assignment: Assignment;
  item?: HandMarkedItem;
}): ReactNode {
  return (
    <DialogAction
      label={item ? "Set points" : "New item"}
      variant="compact"
      title={item ? `The points of ${item.name}` : "Add an item"}
      submitLabel="Save"
      expectedValue={assignment}
      submit={(form, send) =>
        send.setItem({
          params: { assignment: assignment.name, item: item?.name ?? form.text("item") },
          body: { points: form.number("points") },
        })
      }
    >
      {!item && <Input label="Item" name="item" hint="Such as style." maxLength={40} required />}
      <Input
        label="Points"
        name="points"
        type="number"
        min={0.01}
        step={0.01}
        hint="They are added to the assignment's full marks."
        defaultValue={item?.points}
        required
      />
    </DialogAction>
  );
}

function RemoveItem({ assignment, item }: ItemProps): ReactNode {
  return (
    <DialogAction
      label="Remove item"
      variant="quiet"
      title={`Remove ${item.name}`}
      submitLabel="Remove"
      danger
      forceLabel="Also delete students' marks for this item"
      expectedValue={assignment}
      submit={(form, send) =>
        send.removeItem({
          params: { assignment: assignment.name, item: item.name },
          query: { force: form.isChecked("force") },
        })
      }
    >
      <p>The assignment's maximum score will drop by {pluralise(item.points, "point")}.</p>
    </DialogAction>
  );
}
