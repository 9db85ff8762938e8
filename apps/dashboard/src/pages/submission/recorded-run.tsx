import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import type { Submission } from "#protocol";
import { api } from "../../server/api.ts";
import type { LineNote } from "../../source/source-view.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Viewer } from "../../viewer/viewer.tsx";
import type { WindowStart } from "../../viewer/window-bar.tsx";

interface RecordedRunProps {
  submission: Submission;
  notes: LineNote[];
  /** This is shown while there is no recording. */
  fallback: ReactNode;
}

/**
 * Asks the server to run the turn-in again, and shows the recording. No student code runs in the
 * page.
 */
export function RecordedRun({ submission, notes, fallback }: RecordedRunProps): ReactNode {
  const { id, report, publicReport } = submission;
  const shown = report ?? publicReport;
  const runIdentity = [
    shown?.graderVersion,
    Boolean(report),
    shown?.smallestFailingProgram?.source,
  ];
  const [windowStart, setWindowStart] = useState<WindowStart | null>(null);
  const query = useQuery({
    // A recording never changes. But a different run may be shown after a regrade, after grades are
    // published, or after the search for the failure's cause, so the key includes `runIdentity`.
    queryKey: ["getRecording", id, runIdentity, windowStart],
    queryFn: () => api.getRecording({ params: { id }, query: windowStart ?? {} }),
    staleTime: "static",
    placeholderData: keepPreviousData,
  });
  const recording = query.data?.recording;
  return (
    <>
      <Loaded query={query}>
        {() =>
          recording ? (
            <Viewer
              key={`${recording.window.from} ${recording.window.skip} ${recording.title}`}
              recording={recording}
              notes={notes}
              isLoading={query.isPlaceholderData}
              onRecordFrom={setWindowStart}
            />
          ) : (
            <Notice tone="neutral">This turn-in has no run that can be shown.</Notice>
          )
        }
      </Loaded>
      {!recording?.entries.length && fallback}
    </>
  );
}
