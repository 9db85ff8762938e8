import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import "./badge.css";
import type { Tone } from "./tone.ts";

interface BadgeProps {
  tone?: Tone;
  icon?: LucideIcon;
  /** Lets a long text wrap onto several lines on a phone. */
  wraps?: boolean;
  children: ReactNode;
}

export function Badge({ tone = "neutral", icon: Icon, wraps, children }: BadgeProps): ReactNode {
  return (
    <span className={wraps ? "badge wraps" : "badge"} data-tone={tone}>
      {Icon && <Icon />}
      {children}
    </span>
  );
}
