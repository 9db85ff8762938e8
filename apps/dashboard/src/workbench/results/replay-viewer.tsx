import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useId, useState, type ReactNode } from "react";
import type { BrowserEngine, RecordJob } from "#browser";
import type { Diagnosis } from "#protocol";
import { notesOfDiagnoses } from "../../report/diagnosis-notes.ts";
import { Loaded } from "../../ui/loaded.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Viewer } from "../../viewer/viewer.tsx";
import type { WindowStart } from "../../viewer/window-bar.tsx";

interface ReplayViewerProps {
  engine: BrowserEngine;
  replay: RecordJob;
  /** The diagnoses to show as notes in the solution's source. */
  diagnoses: Diagnosis[];
}

/** Repeats a run with recording turned on, and shows it in the viewer. */
export function ReplayViewer({ engine, replay, diagnoses }: ReplayViewerProps): ReactNode {
  const [start, setStart] = useState<WindowStart>();
  const query = useQuery({
    queryKey: ["recording", useId(), start],
    queryFn: ({ signal }) => engine.record({ ...replay, start }, { signal }),
    staleTime: "static",
    gcTime: 0,
    placeholderData: keepPreviousData,
  });
  return (
    <Loaded query={query}>
      {(result) =>
        result.status === "rejected" ? (
          <Notice tone="bad" title={`${result.file.name} could not be recorded`}>
            {result.errors[0]?.message}
          </Notice>
        ) : (
          <Viewer
            key={`${result.recording.window.from} ${result.recording.window.skip}`}
            recording={result.recording}
            notes={notesOfDiagnoses(diagnoses)}
            isLoading={query.isPlaceholderData}
            onRecordFrom={setStart}
          />
        )
      }
    </Loaded>
  );
}
