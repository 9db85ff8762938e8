import {
  CircleCheck,
  CircleDashed,
  CircleX,
  Info,
  TriangleAlert,
  type LucideIcon,
} from "lucide-react";

export type Tone = "neutral" | "info" | "good" | "warn" | "bad";

/** A tone always comes with a shape, so that nothing is told by colour alone. */
export const TONE_ICONS: Record<Tone, LucideIcon> = {
  neutral: CircleDashed,
  info: Info,
  good: CircleCheck,
  warn: TriangleAlert,
  bad: CircleX,
};
