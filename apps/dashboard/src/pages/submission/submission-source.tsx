import { FileQuestion, StepForward } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { diagnosesOf, type Submission } from "#protocol";
import { notesOfDiagnoses } from "../../report/diagnosis-notes.ts";
import { badgeOfFinding } from "../../report/finding-look.ts";
import { useApi } from "../../server/queries.ts";
import { SourceView, type LineNote } from "../../source/source-view.tsx";
import { Card } from "../../ui/card.tsx";
import { Empty } from "../../ui/empty.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { RecordedRun } from "./recorded-run.tsx";

interface SubmissionSourceProps {
  submission: Submission;
  /** Whether to ask the server for a recording of a run, and show it in the viewer. */
  showsRecording: boolean;
  /** Called by the button that asks for a recording. Without this prop, there is no such button. */
  onRecord?: () => void;
}

function notesOf({ report, publicReport, waivedRules, comments = [] }: Submission): LineNote[] {
  const findings = (report ?? publicReport)?.findings ?? [];
  const notes = findings.flatMap((finding): LineNote[] => {
    if (finding.line === null) return [];
    const { tone, label } = badgeOfFinding(finding, waivedRules);
    // A rule's points are deducted only once, so they are shown only at the first line that breaks
    // it.
    const isRepeat =
      tone === "warn" && findings.find(({ rule }) => rule === finding.rule) !== finding;
    return [
      {
        line: finding.line,
        text: finding.message,
        tone,
        label: isRepeat ? "Already deducted" : label,
      },
    ];
  });
  notes.push(...notesOfDiagnoses(diagnosesOf(report ?? publicReport ?? {})));
  for (const { line, author, text } of comments) {
    if (line !== null) notes.push({ line, tone: "info", label: author ?? "Staff", text });
  }
  return notes;
}

/**
 * Shows the turned-in source with the problems found in it. With `showsRecording`, the viewer
 * replaces the source once the server has recorded a run.
 */
export function SubmissionSource({
  submission,
  showsRecording,
  onRecord,
}: SubmissionSourceProps): ReactNode {
  const { id, fileName, language, report, publicReport } = submission;
  const file = useApi("getSubmissionSource", { params: { id } });
  const notes = useMemo(() => notesOf(submission), [submission]);

  const recordButton = onRecord &&
    !showsRecording &&
    (report ?? publicReport)?.status === "graded" && (
      <button type="button" className="button compact" onClick={onRecord}>
        <StepForward /> Step through a public test
      </button>
    );
  const source = (
    <Card title="Source" note={fileName} actions={recordButton} flush>
      <Loaded query={file}>
        {({ text }) =>
          text?.trim() ? (
            <SourceView name="The source" text={text} language={language} notes={notes} />
          ) : (
            <Empty
              icon={FileQuestion}
              title={text === null ? "This file is not text" : "This file is empty"}
            />
          )
        }
      </Loaded>
    </Card>
  );
  return showsRecording ? (
    <RecordedRun submission={submission} notes={notes} fallback={source} />
  ) : (
    source
  );
}
