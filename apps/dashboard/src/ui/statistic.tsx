import type { ReactNode } from "react";
import "./statistic.css";
import { TONE_ICONS, type Tone } from "./tone.ts";

/**
 * A row of headline numbers. Each child is a `Statistic`, or a link that contains a `Statistic`.
 */
export function StatisticRow({ children }: { children: ReactNode }): ReactNode {
  return <div className="card figures">{children}</div>;
}

interface StatisticProps {
  name: string;
  value: ReactNode;
  note?: ReactNode;
  /** A status style (colour and icon) that highlights the number. */
  tone?: Tone | undefined;
}

export function Statistic({ name, value, note, tone }: StatisticProps): ReactNode {
  const Icon = tone && TONE_ICONS[tone];
  return (
    <div className="figure" data-tone={tone}>
      <div className="figure-name">
        {name} {Icon && <Icon className="toned" />}
      </div>
      <div className="figure-value">{value}</div>
      {note && <div className="muted small">{note}</div>}
    </div>
  );
}
