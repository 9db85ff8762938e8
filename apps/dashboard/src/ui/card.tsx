import { useId, type ReactNode } from "react";
import "./card.css";

interface CardProps {
  title: string;
  /** A few words beside the title. */
  note?: ReactNode;
  actions?: ReactNode;
  /** For tables and lists that run from edge to edge. */
  flush?: boolean;
  children: ReactNode;
}

export function Card({ title, note, actions, flush = false, children }: CardProps): ReactNode {
  const titleId = useId();
  return (
    <section className="card" aria-labelledby={titleId}>
      <div className="card-head">
        <h2 id={titleId}>{title}</h2>
        {note && <span className="muted small">{note}</span>}
        {actions && <div className="row">{actions}</div>}
      </div>
      {flush ? children : <div className="padded stack">{children}</div>}
    </section>
  );
}
