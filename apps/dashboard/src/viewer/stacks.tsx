import type { ReactNode } from "react";
import type { RecordedFrame, Recording } from "#protocol";
import { showInvisible } from "../text/invisible.ts";
import { actorOf } from "./caption.tsx";
import type { ProcessStack } from "./playback.ts";

interface StacksProps {
  recording: Recording;
  stacks: ProcessStack[];
  running: number;
  selected: RecordedFrame | undefined;
  select: (frame: RecordedFrame) => void;
}

/** Lists each process's calls, the innermost first. Choosing one shows its line and its locals. */
export function Stacks({ recording, stacks, running, selected, select }: StacksProps): ReactNode {
  return (
    <div className="viewer-stacks" role="group" aria-label="Stacks" tabIndex={0}>
      {stacks.map(({ pid, frames }) => (
        <div key={pid}>
          <strong className={pid === running ? undefined : "muted"}>
            {actorOf(recording, pid)}
          </strong>
          {frames.length === 0 && <span className="muted">has no active call</span>}
          {frames.toReversed().map((frame, depth) => (
            <button
              key={depth}
              type="button"
              aria-pressed={frame === selected}
              onClick={() => select(frame)}
            >
              {showInvisible(frame.name)}:{frame.line}
            </button>
          ))}
        </div>
      ))}
    </div>
  );
}
