import type { ReactNode } from "react";
import "./setting.css";

interface SettingProps {
  name: string;
  note?: ReactNode;
  actions: ReactNode;
  children: ReactNode;
}

/** A row of a card: a setting's name, its current value, and the buttons that change it. */
export function Setting({ name, note, actions, children }: SettingProps): ReactNode {
  return (
    <div className="setting" role="group" aria-label={name}>
      <span className="setting-name">{name}</span>
      <div className="setting-value">
        {children}
        {note && <div className="muted small prose">{note}</div>}
      </div>
      <div className="row">{actions}</div>
    </div>
  );
}
