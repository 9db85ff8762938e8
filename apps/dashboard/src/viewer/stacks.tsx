import type { ReactNode } from "react";
import type { RecordedFrame, Recording } from "#protocol";
import { showInvisible } from "../text/invisible.ts";
import { labelOfActor } from "./caption.tsx";
import type { ProcessStack } from "./playback.ts";

interface StacksProps {
  recording: Recording;
  stacks: ProcessStack[];
  runningPid: number;
  selected: RecordedFrame | undefined;
  onSelect: (frame: RecordedFrame) => void;
}

/**
 * Lists each process's stack frames, the innermost first. Selecting a frame shows its line and its
 * locals.
 */
export function Stacks({
  recording,
  stacks,
  runningPid,
  selected,
  onSelect,
}: StacksProps): ReactNode {
  return (
    <div className="viewer-stacks" role="group" aria-label="Stacks" tabIndex={0}>
      {stacks.map(({ pid, frames }) => (
        <div key={pid}>
          <strong className={pid === runningPid ? undefined : "muted"}>
            {labelOfActor(recording, pid)}
          </strong>
          {frames.length === 0 && <span className="muted">has no active call</span>}
          {frames.toReversed().map((frame, depth) => (
            <button
              key={depth}
              type="button"
              aria-pressed={frame === selected}
              onClick={() => onSelect(frame)}
            >
              {showInvisible(frame.name)}:{frame.line}
            </button>
          ))}
        </div>
      ))}
    </div>
  );
}
