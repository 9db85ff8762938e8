import {
  CircleCheck,
  CircleDashed,
  CircleX,
  Info,
  TriangleAlert,
  type LucideIcon,
} from "lucide-react";

export type Tone = "neutral" | "info" | "good" | "warn" | "bad";

/** Each tone has an icon as well as a colour, so that no meaning depends on colour alone. */
export const TONE_ICONS: Record<Tone, LucideIcon> = {
  neutral: CircleDashed,
  info: Info,
  good: CircleCheck,
  warn: TriangleAlert,
  bad: CircleX,
};
