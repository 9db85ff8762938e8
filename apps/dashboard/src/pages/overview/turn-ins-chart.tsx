import { rectY, ruleX, ruleY, text } from "@observablehq/plot";
import { useMemo, type ReactNode } from "react";
import type { Overview } from "#protocol";
import { pluralise } from "#umix";
import { formatTime, toWallTime } from "../../text/times.ts";
import { Chart, countAxis } from "./chart.tsx";

type Bucket = Overview["turnIns"][number];

/**
 * The time axis is at least this many bars wide, so that a few turn-ins do not make one bar that
 * fills the chart.
 */
const MIN_AXIS_WIDTH_IN_BARS = 24;

interface TurnInsChartProps {
  buckets: Bucket[];
  dueAt: string | null;
  zone: string;
}

export function TurnInsChart({ buckets, dueAt, zone }: TurnInsChartProps): ReactNode {
  const options = useMemo(() => {
    // The chart library, Plot, supports only UTC and the browser's time zone. It is therefore given
    // the course's local times as if they were UTC.
    const localTimeAsUtc = (instant: string): number =>
      Date.parse(`${toWallTime(instant, zone).replace(" ", "T")}Z`);
    const bars = buckets.map((bucket) => ({
      from: localTimeAsUtc(bucket.from),
      to: localTimeAsUtc(bucket.from) + Date.parse(bucket.to) - Date.parse(bucket.from),
      count: bucket.count,
      colour:
        dueAt !== null && Date.parse(bucket.from) >= Date.parse(dueAt)
          ? "var(--chart-warm)"
          : "var(--chart)",
      title: `${pluralise(bucket.count, "turn-in")} in the period starting ${toWallTime(bucket.from, zone)}`,
    }));
    const deadline = dueAt === null ? [] : [localTimeAsUtc(dueAt)];
    const barWidthMs = Math.max(...bars.map((bar) => bar.to - bar.from));
    const end = Math.max(...deadline, ...bars.map((bar) => bar.to)) + barWidthMs;
    const start =
      Math.min(
        ...deadline,
        ...bars.map((bar) => bar.from),
        end - MIN_AXIS_WIDTH_IN_BARS * barWidthMs,
      ) - barWidthMs;
    return {
      marginBottom: 34,
      x: { type: "utc" as const, label: null, domain: [start, end], tickSize: 3, tickSpacing: 90 },
      y: countAxis(Math.max(...buckets.map((bucket) => bucket.count))),
      color: { type: "identity" as const },
      marks: [
        rectY(bars, {
          x1: "from",
          x2: "to",
          y: "count",
          fill: "colour",
          stroke: "colour",
          strokeWidth: 1,
          insetLeft: 1,
          insetRight: 1,
          title: "title",
        }),
        ruleY([0], { stroke: "var(--line-strong)" }),
        ruleX(deadline, { stroke: "var(--text)", strokeDasharray: "3 3" }),
        text(deadline, {
          x: (at: number) => at,
          text: () => "Deadline",
          frameAnchor: "top",
          dy: -15,
          fill: "var(--text)",
        }),
      ],
    };
  }, [buckets, dueAt, zone]);

  const busiest = buckets.reduce((busiestSoFar, bucket) =>
    bucket.count > busiestSoFar.count ? bucket : busiestSoFar,
  );
  const description = `Turn-ins over time. The busiest period began on ${formatTime(busiest.from, zone, "full")}, and had ${pluralise(busiest.count, "turn-in")}.`;
  return <Chart options={options} description={description} />;
}
