import type { ReactNode } from "react";
import { Message } from "./message.tsx";
import "./notice.css";
import { TONE_ICONS, type Tone } from "./tone.ts";

interface NoticeProps {
  tone: Tone;
  title?: ReactNode;
  action?: ReactNode;
  role?: "alert" | "status";
  children?: ReactNode;
}

export function Notice({ tone, title, action, role, children }: NoticeProps): ReactNode {
  const Icon = TONE_ICONS[tone];
  return (
    <div className="notice" data-tone={tone} role={role}>
      <Icon />
      <div className="notice-text">
        {title && (
          <strong>
            <Message>{title}</Message>
          </strong>
        )}
        {children && (
          <div className="prose">
            <Message>{children}</Message>
          </div>
        )}
      </div>
      {action}
    </div>
  );
}
