import { plot, type PlotOptions } from "@observablehq/plot";
import { useEffect, useRef, useState, type ReactNode } from "react";

interface ChartProps {
  /** The chart's text alternative, for screen readers. */
  description: string;
  options: PlotOptions;
}

export function Chart({ description, options }: ChartProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width ?? 0));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (width === 0) return;
    const picture = plot({ width, height: 200, marginLeft: 40, marginTop: 22, ...options });
    // The content security policy forbids Plot's inline <style>, so overview.css has those rules.
    picture.querySelector("style")?.remove();
    picture.setAttribute("aria-hidden", "true");
    frame.current?.replaceChildren(picture);
  }, [width, options]);

  return <div ref={frame} className="chart" role="img" aria-label={description} />;
}

/** Returns the options of a y-axis with whole-number ticks, for counts from 0 to `maxCount`. */
export function countAxis(most: number): PlotOptions["y"] {
  return {
    label: null,
    grid: true,
    nice: true,
    tickSize: 0,
    tickFormat: ",d",
    ticks: Math.min(4, most),
  };
}
