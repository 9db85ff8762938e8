import { rectY, ruleY, text } from "@observablehq/plot";
import { useMemo, type ReactNode } from "react";
import type { Overview } from "#protocol";
import { formatNumber } from "../../text/numbers.ts";
import { Chart, countAxis } from "./chart.tsx";

type Bin = Overview["histogram"][number];

export function Histogram({ bins }: { bins: Bin[] }): ReactNode {
  const options = useMemo(
    () => ({
      x: {
        label: null,
        tickSize: 0,
        ticks: [0, ...bins.map((bin) => bin.to)],
        tickFormat: formatNumber,
      },
      y: countAxis(Math.max(...bins.map((bin) => bin.count))),
      marks: [
        rectY(bins, {
          x1: "from",
          x2: "to",
          y: "count",
          fill: "var(--chart)",
          insetLeft: 2,
          insetRight: 2,
          ry2: 3,
        }),
        text(
          bins.filter((bin) => bin.count > 0),
          {
            x: (bin: Bin) => (bin.from + bin.to) / 2,
            y: "count",
            text: "count",
            dy: -8,
            fill: "var(--text)",
          },
        ),
        ruleY([0], { stroke: "var(--line-strong)" }),
      ],
    }),
    [bins],
  );
  const description = bins.map((bin) => `${bin.from} to ${bin.to}: ${bin.count}`).join("; ");
  return <Chart options={options} description={`Students by grade. ${description}`} />;
}
