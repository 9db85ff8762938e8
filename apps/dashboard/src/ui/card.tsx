import { useId, type ReactNode } from "react";
import "./card.css";

interface CardProps {
  title: string;
  /** A few words beside the title. */
  note?: ReactNode;
  actions?: ReactNode;
  /** Removes the padding around the content, so that a table or list fills the card's width. */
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
