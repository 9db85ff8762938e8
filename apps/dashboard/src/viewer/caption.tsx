import type { ReactNode } from "react";
import type { Entry, Recording } from "#protocol";
import { formatWithCommas } from "#umix";
import { showInvisible } from "../text/invisible.ts";

interface CaptionProps {
  recording: Recording;
  /** The recorded statement or event that the viewer is showing. */
  entry: Entry;
  /** Whether this is the entry at which the run broke a rule or halted. */
  isFault: boolean;
  /** A message that says why the user's last step or jump did nothing, if it did nothing. */
  remark: string | null;
  goToLastWrite: (table: number, key: string) => void;
}

const MAX_VARIABLES_SHOWN = 6;

/** Returns the name of whatever runs under this pid, such as "Process 2" or "The kernel". */
export function labelOfActor({ actor }: Recording, pid: number): string {
  // Threads are numbered from 0. In assignments without threads, pid 0 means that the kernel runs
  // with no current process.
  if (pid === 0 && actor !== "thread") return "The kernel";
  return `${actor.charAt(0).toUpperCase()}${actor.slice(1)} ${pid}`;
}

/**
 * Says what the current entry did. It is placed above the panels, so that it stays in view on a
 * phone.
 */
export function Caption({
  recording,
  entry,
  isFault,
  remark,
  goToLastWrite,
}: CaptionProps): ReactNode {
  const { at, pid, line, stack, reads, changes, isResumed, event } = entry;
  const place = `line ${line}, in ${stack.at(-1)?.name}`;
  const statement = `${labelOfActor(recording, pid)} ${isResumed ? "resumes" : "runs"} ${place}.`;
  return (
    <div className="viewer-caption" data-tone={isFault ? "bad" : "neutral"}>
      <p role="status">
        <span className="muted">
          {recording.unit} {formatWithCommas(at)}
        </span>{" "}
        <strong>{showInvisible(event?.text ?? statement)}</strong> {remark}
      </p>
      <p className="viewer-cells">
        {reads.slice(0, MAX_VARIABLES_SHOWN).map(({ name, value, table, key }) => (
          <button
            key={`${table} ${key}`}
            type="button"
            title="Go to the statement that last set this variable"
            onClick={() => goToLastWrite(table, key)}
          >
            {showInvisible(`${name} is ${value}`)}
          </button>
        ))}
        {changes.slice(0, MAX_VARIABLES_SHOWN).map(({ name, before, after }, index) => (
          <mark key={index}>
            {showInvisible(
              before === "undefined" ? `${name} = ${after}` : `${name}: ${before} → ${after}`,
            )}
          </mark>
        ))}
        {changes.length > MAX_VARIABLES_SHOWN && (
          <span>and {changes.length - MAX_VARIABLES_SHOWN} more</span>
        )}
      </p>
    </div>
  );
}
