import { useState, type ReactNode } from "react";
import { useAssignment } from "../../shell/course.ts";
import { Select, TimeInput } from "../../ui/field.tsx";
import { useServerNow } from "../../ui/time.tsx";

const NOW = "now";
const OTHER = "other";

/**
 * The field for the time at which a turn-in by staff counts as received. After the deadline it has
 * no default, since "now" would make the student late through the staff's delay.
 */
export function TurnInTime({ dueAt }: { dueAt: string | null }): ReactNode {
  const { timezone } = useAssignment();
  const now = useServerNow();
  const passedDueAt = dueAt !== null && now > Date.parse(dueAt) ? dueAt : null;
  const [choice, setChoice] = useState(passedDueAt === null ? NOW : "");
  return (
    <>
      <Select
        label="Count as received at"
        value={choice}
        onChange={(event) => setChoice(event.target.value)}
        required
      >
        {passedDueAt !== null && <option value="">Choose a time (the deadline has passed)</option>}
        {passedDueAt !== null && (
          <option value={passedDueAt}>The deadline (counts as on time)</option>
        )}
        <option value={NOW}>Now</option>
        <option value={OTHER}>Another time</option>
      </Select>
      {choice === OTHER ? (
        <TimeInput label="Time" name="receivedAt" hint={`In ${timezone}.`} required />
      ) : (
        <input type="hidden" name="receivedAt" value={choice === NOW ? "" : choice} />
      )}
    </>
  );
}
