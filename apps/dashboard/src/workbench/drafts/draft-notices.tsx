import { Check, CloudOff, Ellipsis, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Notice } from "../../ui/notice.tsx";
import { saveNumberedCopy } from "../files/keep.ts";
import type { WorkbenchAssignment } from "../part.ts";
import type { Conflict, DraftsState } from "./drafts.ts";

interface SaveStatusProps {
  states: readonly DraftsState[];
  /**
   * The label to show when every change has been saved to the draft store. That is the server, or
   * the browser's storage if there is no server.
   */
  savedLabel: string;
}

export function SaveStatus({ states, savedLabel }: SaveStatusProps): ReactNode {
  const unsent = states.filter(({ hasUnsent }) => hasUnsent);
  const isStuck = ({ isOffline, conflicts, refusals }: DraftsState): boolean =>
    isOffline || conflicts.length + refusals.length > 0;
  const stuck = unsent.filter(isStuck);
  const statusesByPriority = [
    {
      when: stuck.some(({ wouldLoseChangesOnClose }) => wouldLoseChangesOnClose),
      icon: TriangleAlert,
      tone: "bad",
      label: "Not saved: download your work",
    },
    { when: stuck.length > 0, icon: CloudOff, tone: "warn", label: "Saved in this browser only" },
    { when: unsent.length > 0, icon: Ellipsis, tone: "neutral", label: "Saving" },
  ];
  const saved = { icon: Check, tone: "neutral", label: savedLabel };
  const { icon: Icon, tone, label } = statusesByPriority.find(({ when }) => when) ?? saved;
  return (
    <span className="save-status toned small" data-tone={tone}>
      <Icon /> {label}
    </span>
  );
}

/** Shows a notice for each draft that is in conflict, or that the store has refused. */
export function DraftNotices({
  assignment,
  state,
}: {
  assignment: WorkbenchAssignment;
  state: DraftsState;
}): ReactNode {
  return (
    <>
      {state.conflicts.map((conflict) => (
        <ConflictNotice key={conflict.name} assignment={assignment} conflict={conflict} />
      ))}
      {state.refusals.map(({ name, reason }) => (
        <Notice key={name} tone="bad" role="alert" title={`${name} is not saved`}>
          {reason}
        </Notice>
      ))}
    </>
  );
}

function ConflictNotice({
  assignment,
  conflict,
}: {
  assignment: WorkbenchAssignment;
  conflict: Conflict;
}): ReactNode {
  const { name, mine, theirs } = conflict;

  function choose(winner: "mine" | "theirs"): void {
    const text = winner === "mine" ? theirs : mine;
    if (text !== null) saveNumberedCopy(assignment, { name, text });
    assignment.drafts.resolve(name, winner);
  }

  const choices = (
    <div className="row">
      <button type="button" className="button compact" onClick={() => choose("mine")}>
        Keep this tab's version
      </button>
      <button type="button" className="button compact" onClick={() => choose("theirs")}>
        Use the version saved elsewhere
      </button>
    </div>
  );
  return (
    <Notice
      tone="warn"
      role="alert"
      title={`${name} was also changed in another tab or on another device`}
      action={choices}
    >
      The text that you do not choose is kept in a file of its own.
    </Notice>
  );
}
