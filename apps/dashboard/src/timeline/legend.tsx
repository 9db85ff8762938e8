import type { ReactNode } from "react";

const KEYS = [
  ["run", "program"],
  ["kernel", "kernel"],
  ["context", "saved context"],
  ["life", "waiting"],
];

export function Legend(): ReactNode {
  return (
    <div className="legend muted small wide-only" aria-hidden="true">
      {KEYS.map(([kind, name]) => (
        <span key={kind}>
          <svg className="strokes" width="20" height="8">
            <path className={kind} d="M2 4h16" />
          </svg>{" "}
          {name}
        </span>
      ))}
    </div>
  );
}
