import { History, Send } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { BrowserEngine } from "#browser";
import type { StudentAssignment, SubmissionSummary } from "#protocol";
import { isSameText } from "#student";
import { DraftNotTurnedIn } from "../../report/draft-not-turned-in.tsx";
import { useApi } from "../../server/queries.ts";
import { useTurnedInSource } from "../../server/turned-in-source.ts";
import { useCourse } from "../../shell/course.ts";
import { Badge } from "../../ui/badge.tsx";
import { RelativeTime } from "../../ui/time.tsx";
import { TONE_ICONS, type Tone } from "../../ui/tone.ts";
import { isUnchangedFromKit, type Folder } from "../../workbench/files/folder.ts";
import type { Workspace } from "../../workbench/workbench.tsx";
import { EarlierTurnIns } from "./earlier-turn-ins.tsx";
import { TurnInDialog } from "./turn-in-dialog.tsx";

/**
 * Shows the deadline, whether the code in the editor is turned in, and the buttons for turning in.
 * The build of the workbench that runs without a server does not show these.
 */
export function TurnInControls({
  engine,
  workspace,
}: {
  engine: BrowserEngine;
  workspace: Workspace;
}): ReactNode {
  const { folder, folders } = workspace;
  const { login } = useCourse().me.person;
  const standing = useApi("getStanding", {
    params: { assignment: folder.assignment.name, login },
  }).data;
  const [dialog, setDialog] = useState<"turn in" | "earlier" | null>(null);
  const close = (): void => setDialog(null);
  return (
    <>
      {standing && <Status folder={folder} standing={standing} />}
      {folders.map(
        (other) =>
          other !== folder && <OtherPartReminder key={other.assignment.name} folder={other} />,
      )}
      {standing && standing.submissions.length > 0 && (
        <button type="button" className="button" onClick={() => setDialog("earlier")}>
          <History /> Earlier turn-ins
        </button>
      )}
      <button type="button" className="button primary" onClick={() => setDialog("turn in")}>
        <Send /> Turn in
      </button>
      {dialog === "turn in" && (
        <TurnInDialog engine={engine} folders={folders} openFolder={folder} onClose={close} />
      )}
      {dialog === "earlier" && standing && (
        <EarlierTurnIns standing={standing} workspace={workspace} onClose={close} />
      )}
    </>
  );
}

function Status({ folder, standing }: { folder: Folder; standing: StudentAssignment }): ReactNode {
  const { deadline, closedBecause, submissions } = standing;
  const [latest] = submissions;
  const hasEditedSolution = !isUnchangedFromKit(folder, folder.solution);
  return (
    <>
      {closedBecause === null && deadline.dueAt !== null && (
        <span className="muted small">
          Due <RelativeTime at={deadline.dueAt} />
        </span>
      )}
      {latest ? (
        <ComparisonWithTurnIn folder={folder} latest={latest} />
      ) : (
        <TurnInBadge tone={hasEditedSolution ? "warn" : "neutral"} label="Not turned in" />
      )}
    </>
  );
}

/**
 * Warns if another part of the assignment has a draft that is not turned in, since a part that is
 * off the screen is easily forgotten.
 */
function OtherPartReminder({ folder }: { folder: Folder }): ReactNode {
  const { login } = useCourse().me.person;
  const standing = useApi("getStanding", {
    params: { assignment: folder.assignment.name, login },
  }).data;
  if (standing === undefined || isUnchangedFromKit(folder, folder.solution)) return null;
  return <DraftNotTurnedIn draft={folder.solution} standing={standing} />;
}

function ComparisonWithTurnIn({
  folder,
  latest,
}: {
  folder: Folder;
  latest: SubmissionSummary;
}): ReactNode {
  const { id, number, status } = latest;
  const source = useTurnedInSource(id);
  if (source === undefined) return null;
  const { solution } = folder;
  if (!isSameText(solution.text, source.text ?? undefined)) {
    return isUnchangedFromKit(folder, solution) ? (
      <TurnInBadge
        tone="neutral"
        label={`The editor shows the starter code, not turn-in #${number}`}
      />
    ) : (
      <TurnInBadge tone="warn" label="Your changes are not turned in" />
    );
  }
  return status === "rejected" ? (
    <TurnInBadge tone="bad" label={`Turn-in #${number} was rejected`} />
  ) : (
    <TurnInBadge tone="good" label={`Turned in as #${number}`} />
  );
}

function TurnInBadge({ tone, label }: { tone: Tone; label: string }): ReactNode {
  return (
    <Badge tone={tone} icon={TONE_ICONS[tone]}>
      {label}
    </Badge>
  );
}
