import { useMemo, useState, type ReactNode } from "react";
import type { Timeline } from "#protocol";
import { count } from "#umix";
import { Card } from "../ui/card.tsx";
import { StepControls } from "../ui/step-controls.tsx";
import { kernelStateAt } from "./kernel-state.ts";
import { Legend } from "./legend.tsx";
import { alignRows, lanesOf, type Row } from "./rows.ts";
import { TimelineGrid } from "./timeline-grid.tsx";
import "./timeline.css";
import { Variables } from "./variables.tsx";

interface TimelineCardProps {
  timeline: Timeline;
  /** Draws the kernel's source, with this line marked. */
  source: (line: number | null) => ReactNode;
}

function noteOn({ program, actual, firstDifference }: Timeline): string {
  if (firstDifference === null) return `${program}: both runs agree`;
  const leftOut = actual[0]?.at ?? 0;
  return leftOut === 0 ? program : `${program}, after its first ${count(leftOut, "event")}`;
}

export function TimelineCard({ timeline, source }: TimelineCardProps): ReactNode {
  const rows = useMemo(() => alignRows(timeline), [timeline]);
  const pids = useMemo(() => lanesOf(timeline), [timeline]);
  const difference = rows.findIndex((row) => row.isFirstDifference);
  const [chosen, setChosen] = useState<number | null>(null);
  const selected = Math.max(0, Math.min(chosen ?? difference, rows.length - 1));
  const state = kernelStateAt(rows, selected);

  const home = difference >= 0 ? "First difference" : null;
  const controls = (
    <StepControls selected={selected} steps={rows.length} select={setChosen} home={home} />
  );

  return (
    <Card title="Timeline" note={noteOn(timeline)} actions={controls} flush>
      <div className="timeline">
        <div className="timeline-runs">
          <TimelineGrid rows={rows} pids={pids} selected={selected} select={setChosen} />
          <div className="timeline-caption">
            <div aria-live="polite">
              <Caption row={rows[selected]} />
            </div>
            <Legend />
          </div>
        </div>
        <div className="timeline-kernel">
          {source(state.line)}
          <Variables state={state} />
        </div>
      </div>
    </Card>
  );
}

function Caption({ row }: { row: Row | undefined }): ReactNode {
  if (!row) return null;
  const { expected, actual } = row;
  if (actual?.inKernel || actual?.text === expected?.text) {
    return (
      <p>
        <strong>{actual?.inKernel ? "Kernel" : "Both runs"}</strong> {actual?.text}
      </p>
    );
  }
  return (
    <>
      <p data-tone="good">
        <strong className="toned">Expected</strong> {expected?.text ?? "Nothing more is shown."}
      </p>
      <p data-tone="bad">
        <strong className="toned">Actual</strong> {actual?.text ?? "Nothing more is shown."}
      </p>
    </>
  );
}
