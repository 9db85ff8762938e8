import type { ReactNode, SubmitEvent } from "react";
import { windowAfter, type Recording, type RecordingWindow } from "#protocol";
import { formatWithCommas } from "#umix";

export type WindowStart = Pick<RecordingWindow, "from" | "skip">;

interface RecordingRangeBarProps {
  recording: Recording;
  /**
   * Asks for a recording of another part of the run. It is undefined in a saved page, which cannot
   * run code.
   */
  onRecordFrom: ((start: WindowStart) => void) | undefined;
}

/** Says which part of a long run is shown, and has the controls for showing another part. */
export function RecordingRangeBar({ recording, onRecordFrom }: RecordingRangeBarProps): ReactNode {
  const { entries, window, endedBy, unit } = recording;
  const isFromStart = window.from === 0 && window.skip === 0;
  if (isFromStart && endedBy === "run") return null;
  const first = entries[0]?.at ?? window.from;
  const last = entries.at(-1)?.at ?? window.from;
  const earlier =
    window.skip > 0
      ? { from: window.from, skip: Math.max(0, window.skip - window.mostEntries) }
      : { from: Math.max(0, window.from - Math.max(1, last - first)), skip: 0 };
  const { from, skip } = windowAfter(recording);

  function onSubmit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    onRecordFrom?.({ from: Number(new FormData(event.currentTarget).get("from")), skip: 0 });
  }

  return (
    <div className="viewer-window row">
      <span className="muted">
        {entries.length === 0
          ? `The run ends before ${unit} ${formatWithCommas(first)}.`
          : `This is the part of the run from ${unit} ${formatWithCommas(first)} to ${formatWithCommas(last)}.`}
        {!onRecordFrom &&
          ` To see another part, repeat the umix command that saved this page with --trace-from N, where N is the ${unit} to start from.`}
      </span>
      {onRecordFrom && (
        <>
          <button
            type="button"
            className="button compact"
            aria-disabled={isFromStart}
            onClick={() => onRecordFrom(earlier)}
          >
            Earlier
          </button>
          <button
            type="button"
            className="button compact"
            aria-disabled={endedBy === "run"}
            onClick={() => onRecordFrom({ from, skip })}
          >
            Later
          </button>
          <form onSubmit={onSubmit}>
            <input
              name="from"
              type="number"
              min={0}
              max={2 ** 31 - 1}
              required
              aria-label={`Go to ${unit}`}
              placeholder={`Go to ${unit}`}
            />
          </form>
        </>
      )}
    </div>
  );
}
