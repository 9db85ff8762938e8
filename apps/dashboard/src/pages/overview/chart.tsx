import { plot, type PlotOptions } from "@observablehq/plot";
import { useEffect, useRef, useState, type ReactNode } from "react";

interface ChartProps {
  /** The chart's text alternative, for screen readers. */
  description: string;
  options: PlotOptions;
}

export function Chart({ description, options }: ChartProps): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (container.current) observer.observe(container.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (width === 0) return;
    const svg = plot({ width, height: 200, marginLeft: 40, marginTop: 22, ...options });
    // The content security policy forbids Plot's inline <style>, so overview.css has those rules.
    svg.querySelector("style")?.remove();
    svg.setAttribute("aria-hidden", "true");
    container.current?.replaceChildren(svg);
  }, [width, options]);

  return <div ref={container} className="chart" role="img" aria-label={description} />;
}

/** Returns the options of a y-axis with whole-number ticks, for counts from 0 to `maxCount`. */
export function countAxis(maxCount: number): PlotOptions["y"] {
  return {
    label: null,
    grid: true,
    nice: true,
    tickSize: 0,
    tickFormat: ",d",
    ticks: Math.min(4, maxCount),
  };
}
