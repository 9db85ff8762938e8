import { History, Send } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { Engine } from "#browser";
import type { Standing, SubmissionSummary } from "#protocol";
import { isSameText } from "#student";
import { DraftNotTurnedIn } from "../../report/draft-not-turned-in.tsx";
import { useApi } from "../../server/queries.ts";
import { useTurnedInSource } from "../../server/turned-in-source.ts";
import { useCourse } from "../../shell/course.ts";
import { Badge } from "../../ui/badge.tsx";
import { RelativeTime } from "../../ui/time.tsx";
import { TONE_ICONS, type Tone } from "../../ui/tone.ts";
import { isAsHandedOut, type Folder } from "../../workbench/files/folder.ts";
import type { Work } from "../../workbench/workbench.tsx";
import { EarlierTurnIns } from "./earlier-turn-ins.tsx";
import { TurnInDialog } from "./turn-in-dialog.tsx";

/** What the workbench has only with a server: the deadline, and turning in. */
export function TurnInControls({ engine, work }: { engine: Engine; work: Work }): ReactNode {
  const { folder, folders } = work;
  const { login } = useCourse().me.person;
  const standing = useApi("getStanding", { params: { assignment: folder.part.name, login } }).data;
  const [dialog, setDialog] = useState<"turn in" | "earlier" | null>(null);
  const close = (): void => setDialog(null);
  return (
    <>
      {standing && <Status folder={folder} standing={standing} />}
      {folders.map(
        (other) => other !== folder && <OtherPart key={other.part.name} folder={other} />,
      )}
      {standing && standing.submissions.length > 0 && (
        <button type="button" className="button" onClick={() => setDialog("earlier")}>
          <History /> Turn-ins
        </button>
      )}
      <button type="button" className="button primary" onClick={() => setDialog("turn in")}>
        <Send /> Turn in
      </button>
      {dialog === "turn in" && (
        <TurnInDialog engine={engine} folders={folders} shown={folder} onClose={close} />
      )}
      {dialog === "earlier" && standing && (
        <EarlierTurnIns standing={standing} work={work} onClose={close} />
      )}
    </>
  );
}

function Status({ folder, standing }: { folder: Folder; standing: Standing }): ReactNode {
  const { deadline, closedBecause, submissions } = standing;
  const [latest] = submissions;
  const hasBegun = !isAsHandedOut(folder, folder.solution);
  return (
    <>
      {closedBecause === null && deadline.dueAt !== null && (
        <span className="muted small">
          Due <RelativeTime at={deadline.dueAt} />
        </span>
      )}
      {latest ? (
        <SinceTurnIn folder={folder} latest={latest} />
      ) : (
        <StatusBadge tone={hasBegun ? "warn" : "neutral"} label="Not turned in" />
      )}
    </>
  );
}

/** A part that is not on the screen is easily forgotten. */
function OtherPart({ folder }: { folder: Folder }): ReactNode {
  const { login } = useCourse().me.person;
  const standing = useApi("getStanding", { params: { assignment: folder.part.name, login } }).data;
  if (standing === undefined || isAsHandedOut(folder, folder.solution)) return null;
  return <DraftNotTurnedIn draft={folder.solution} standing={standing} />;
}

function SinceTurnIn({ folder, latest }: { folder: Folder; latest: SubmissionSummary }): ReactNode {
  const { id, number, status } = latest;
  const source = useTurnedInSource(id);
  if (source === undefined) return null;
  const { solution } = folder;
  if (!isSameText(solution.text, source.text ?? undefined)) {
    return isAsHandedOut(folder, solution) ? (
      <StatusBadge tone="neutral" label={`Turn-in #${number} is not open here`} />
    ) : (
      <StatusBadge tone="warn" label="Your changes are not turned in" />
    );
  }
  return status === "rejected" ? (
    <StatusBadge tone="bad" label={`Turn-in #${number} was rejected`} />
  ) : (
    <StatusBadge tone="good" label={`Turned in as #${number}`} />
  );
}

function StatusBadge({ tone, label }: { tone: Tone; label: string }): ReactNode {
  return (
    <Badge tone={tone} icon={TONE_ICONS[tone]}>
      {label}
    </Badge>
  );
}
