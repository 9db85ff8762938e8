import { memo, type ReactNode } from "react";
import type { TimelineStep } from "#protocol";
import "./lanes.css";
import type { Row, Side } from "./rows.ts";
import { strokesOf, type Point, type Stroke } from "./strokes.ts";

/** As in timeline.css. */
const ROW_HEIGHT = 26;
const MARGIN = 10;
const CORNER = 8;
const ARROW_GAP = 7;

const laneWidth = (pids: readonly number[]): number =>
  Math.max(17, Math.min(38, 130 / pids.length));
const widthOf = (pids: readonly number[]): number => 2 * MARGIN + pids.length * laneWidth(pids);
const xOf = (pids: readonly number[], pid: number): number =>
  MARGIN + (pids.indexOf(pid) + 0.5) * laneWidth(pids);
const yOf = ({ row }: Pick<Point, "row">): number => (row + 0.5) * ROW_HEIGHT;

export function LaneHeads({ pids }: { pids: readonly number[] }): ReactNode {
  return (
    <svg className="lane-heads" width={widthOf(pids)} height={ROW_HEIGHT} aria-hidden="true">
      {pids.map((pid) => (
        <text key={pid} x={xOf(pids, pid)} y={ROW_HEIGHT / 2}>
          {pids.length > 5 ? pid : pid === 0 ? "load" : `P${pid}`}
        </text>
      ))}
    </svg>
  );
}

interface LanesProps {
  side: Side;
  rows: readonly Row[];
  pids: readonly number[];
}

/** One run, with a lane for each process and time running down. The rows beside it say the same. */
export const Lanes = memo(function Lanes({ side, rows, pids }: LanesProps): ReactNode {
  const steps = rows.map((row) => row[side]);
  const toneOf = (row: number): string | undefined =>
    rows[row]?.isFirstDifference ? (side === "expected" ? "good" : "bad") : undefined;

  return (
    <svg
      className={`lanes strokes ${side}`}
      width={widthOf(pids)}
      height={rows.length * ROW_HEIGHT}
      aria-hidden="true"
    >
      {strokesOf(steps).map((stroke, index) => (
        <g
          key={index}
          className={stroke.kind}
          data-tone={stroke.kind === "switch" ? toneOf(stroke.to.row) : undefined}
        >
          <Line stroke={stroke} pids={pids} />
        </g>
      ))}
      {steps.map(
        (step, row) =>
          step && (
            <g
              key={row}
              className="node"
              data-tone={toneOf(row)}
              transform={`translate(${xOf(pids, step.pid)} ${yOf({ row })})`}
            >
              <Mark step={step} />
            </g>
          ),
      )}
    </svg>
  );
});

function Line({
  stroke: { kind, from, to },
  pids,
}: {
  stroke: Stroke;
  pids: readonly number[];
}): ReactNode {
  const [x1, y1, x2, y2] = [xOf(pids, from.pid), yOf(from), xOf(pids, to.pid), yOf(to)];
  const way = Math.sign(x2 - x1);
  switch (kind) {
    case "switch": {
      const tip = x2 - way * ARROW_GAP;
      const corner = Math.min(CORNER, Math.abs(tip - x1) - 5);
      return (
        <>
          <path
            d={`M${x1} ${y1}V${y2 - corner}q0 ${corner} ${way * corner} ${corner}H${tip - way * 4}`}
          />
          <path className="head" d={`M${tip} ${y2}l${-way * 6} -4v8z`} />
        </>
      );
    }
    case "context": {
      const reach = Math.min(13, laneWidth(pids) / 2);
      return (
        <path
          d={`M${x1} ${y1}q${-reach} 0 ${-reach} ${reach}V${y2 - reach}q0 ${reach} ${reach} ${reach}`}
        />
      );
    }
    case "fork":
      return (
        <>
          <path d={`M${x1} ${y1}H${x2}`} />
          <circle cx={x2} cy={y2} r="3" />
        </>
      );
    default:
      return <path d={`M${x1} ${y1}V${y2}`} />;
  }
}

function Mark({ step }: { step: TimelineStep }): ReactNode {
  if (step.kind === "exit") return <path className="cross" d="M-4 -4l8 8m0 -8l-8 8" />;
  if (step.kind === "halt") return <rect x="-7" y="-2.5" width="14" height="5" rx="1.5" />;
  if (step.kind === "save" || step.kind === "second-return") {
    return <path className={step.kind} d="M0 -5.5l5.5 5.5l-5.5 5.5l-5.5 -5.5z" />;
  }
  return step.inKernel ? <circle className="in-kernel" r="3" /> : <circle r="4.5" />;
}
