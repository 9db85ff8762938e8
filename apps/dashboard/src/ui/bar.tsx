import type { ReactNode } from "react";
import "./bar.css";
import type { Tone } from "./tone.ts";

/**
 * Draws `value` out of `max` as a bar. It is hidden from screen readers, because the text beside it
 * gives the same figure.
 */
export function Bar({
  value,
  max,
  tone,
}: {
  value: number;
  max: number;
  tone?: Tone | undefined;
}): ReactNode {
  const percent = max > 0 ? Math.min(100, Math.max(0, (100 * value) / max)) : 0;
  return (
    <svg className="bar" data-tone={tone} aria-hidden="true">
      <rect width={`${percent}%`} height="100%" rx="3" />
    </svg>
  );
}
