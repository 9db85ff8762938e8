/** Reminders that a saved draft has not been turned in, and so will not be graded. */
import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { kindNamed } from "#kinds";
import type { StudentAssignment } from "#protocol";
import { isSameText } from "#student";
import type { SourceFile } from "#umix";
import { api } from "../server/api.ts";
import { useTurnedInSource } from "../server/turned-in-source.ts";
import { Badge } from "../ui/badge.tsx";
import { TONE_ICONS } from "../ui/tone.ts";

/** Warns that the draft is not turned in, unless the latest turn-in has the same text. */
export function DraftNotTurnedIn(props: {
  draft: SourceFile;
  standing: StudentAssignment;
}): ReactNode {
  const { draft, standing } = props;
  const [latest] = standing.submissions;
  const source = useTurnedInSource(latest?.id);
  if (latest && (source === undefined || isSameText(draft.text, source.text ?? undefined)))
    return null;
  return (
    <div>
      <Badge tone="warn" icon={TONE_ICONS.warn} wraps>
        Your draft of {draft.name} is not turned in
      </Badge>
    </div>
  );
}

/**
 * Shows the warning for the newest draft on the server. A draft that is older than the latest
 * turn-in is ignored, because the student has presumably switched from the workbench to the
 * command-line tool.
 */
export function SavedDraftReminder({ standing }: { standing: StudentAssignment }): ReactNode {
  const { assignment, submissions } = standing;
  const saved = useQuery({
    queryKey: ["saved drafts", assignment.name],
    queryFn: () => api.listDrafts({ params: { assignment: assignment.name } }),
    // Drafts can be large, so they are fetched once each time this component mounts, and not when
    // other queries are refetched.
    staleTime: "static",
    gcTime: 0,
  });
  const { fileNames } = kindNamed(assignment.kind);
  const since = submissions[0]?.receivedAt ?? "";
  const [draft] = (saved.data?.drafts ?? [])
    .filter(({ name, savedAt }) => fileNames.includes(name) && savedAt > since)
    .sort((one, other) => other.savedAt.localeCompare(one.savedAt));
  return draft && <DraftNotTurnedIn draft={draft} standing={standing} />;
}
