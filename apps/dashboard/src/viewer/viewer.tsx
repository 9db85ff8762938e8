/** Steps forwards and back through a recorded run, for any assignment. It runs no student code. */
import { useCallback, useMemo, useState, type ReactNode } from "react";
import type { Entry, RecordedFrame, Recording } from "#protocol";
import { languageOf, shorten } from "#umix";
import { SourceView, type LineNote } from "../source/source-view.tsx";
import { showInvisible } from "../text/invisible.ts";
import { Card } from "../ui/card.tsx";
import { Notice } from "../ui/notice.tsx";
import { Caption } from "./caption.tsx";
import { Controls } from "./controls.tsx";
import { toLine } from "./moves.ts";
import { PictureView } from "./picture-view.tsx";
import { Playback } from "./playback.ts";
import { Stacks } from "./stacks.tsx";
import { Variables } from "./variables.tsx";
import "./viewer.css";
import { RecordingRangeBar, type WindowStart } from "./window-bar.tsx";

interface ViewerProps {
  recording: Recording;
  /** Notes to show under lines of the solution's source. */
  notes?: readonly LineNote[];
  /** Whether another part of the run is being recorded, to replace this one. */
  isLoading?: boolean;
  /** Asks for a recording of another part of the run, from `start` on. */
  onRecordFrom?: (start: WindowStart) => void;
}

interface Position {
  index: number;
  /** The stack frame that the user has selected. If it is null, the innermost frame is shown. */
  frame: RecordedFrame | null;
  /** A message that says why the user's last step or jump did nothing. */
  remark: string | null;
}

const MAX_TITLE_LENGTH = 90;

const positionAt = (index: number): Position => ({ index, frame: null, remark: null });

export function Viewer({
  recording,
  notes,
  isLoading = false,
  onRecordFrom,
}: ViewerProps): ReactNode {
  const playback = useMemo(() => new Playback(recording), [recording]);
  const title = showInvisible(shorten(recording.title, MAX_TITLE_LENGTH));
  return (
    <Card
      title="Recording"
      note={isLoading ? "Recording another part of the run…" : <code>{title}</code>}
      flush
    >
      {recording.warnings.map((warning) => (
        <div key={warning} className="padded">
          <Notice tone="warn">{warning}</Notice>
        </div>
      ))}
      <RecordingRangeBar recording={recording} onRecordFrom={onRecordFrom} />
      {recording.entries.length > 0 && <Stepper playback={playback} notes={notes} />}
    </Card>
  );
}

function Stepper({
  playback,
  notes,
}: Pick<ViewerProps, "notes"> & { playback: Playback }): ReactNode {
  const { recording, faultIndex } = playback;
  const [{ index, frame, remark }, setPosition] = useState(positionAt(Math.max(0, faultIndex)));
  const entry = recording.entries[index] as Entry;
  const lastSourceEntry = playback.lastEntryWithSource(index);
  const selected = frame ?? lastSourceEntry?.stack.at(-1);
  const fileIndex = selected?.file ?? 0;
  const file = recording.files[fileIndex];
  const scopes = [
    ...(selected && selected.locals !== lastSourceEntry?.statics
      ? [{ title: `Locals of ${showInvisible(selected.name)}`, table: selected.locals }]
      : []),
    ...(typeof lastSourceEntry?.statics === "number"
      ? [{ title: "Statics", table: lastSourceEntry.statics }]
      : []),
  ];

  const runTo = useCallback(
    (line: number) =>
      setPosition((position) => {
        const target = toLine(recording.entries, position.index, fileIndex, line);
        const remark = `No statement of line ${line} is run in this recording.`;
        return target === null ? { ...position, remark } : positionAt(target);
      }),
    [recording, fileIndex],
  );

  /**
   * Jumps to the latest statement before the current one that wrote the value. Calling it again
   * goes to the write before that.
   */
  function goToLastWrite(table: number, key: string): void {
    const target = playback.lastWriter(table, key, index - 1);
    const remark = "No earlier statement in this recording wrote that value.";
    setPosition(target === null ? { index, frame, remark } : positionAt(target));
  }

  return (
    <>
      <Controls
        playback={playback}
        index={index}
        goTo={(target) => setPosition(positionAt(target))}
        runTo={runTo}
      />
      <Caption
        recording={recording}
        entry={entry}
        isFault={index === faultIndex}
        remark={remark}
        goToLastWrite={goToLastWrite}
      />
      <PictureView playback={playback} index={index} />
      <div className="viewer-panels">
        {file && (
          <div className="viewer-source">
            <h3>{showInvisible(file.name)}</h3>
            <SourceView
              key={fileIndex}
              name="The source"
              text={file.text}
              language={languageOf(file.name)}
              notes={file.isSolution ? notes : undefined}
              currentLine={selected?.line ?? null}
              onRunTo={runTo}
            />
          </div>
        )}
        <div className="viewer-state">
          <Stacks
            recording={recording}
            stacks={playback.stacksAt(index)}
            runningPid={entry.pid}
            selected={selected}
            onSelect={(chosen) => setPosition({ index, frame: chosen, remark: null })}
          />
          <Variables
            playback={playback}
            index={index}
            scopes={scopes}
            goToLastWrite={goToLastWrite}
          />
        </div>
      </div>
    </>
  );
}
