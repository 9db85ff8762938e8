import { useEffect, type ReactNode } from "react";
import "./page.css";

interface PageProps {
  title: string;
  /** Links to this page's parent pages. */
  breadcrumbs?: ReactNode;
  summary?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, breadcrumbs, summary, actions, children }: PageProps): ReactNode {
  useEffect(() => {
    document.title = `${title} · Umix Grader`;
  }, [title]);

  return (
    <div className="stack">
      <div className="page-head">
        <div>
          <div className="page-title">
            {breadcrumbs && (
              <nav className="trail" aria-label="Breadcrumb">
                {breadcrumbs}
              </nav>
            )}
            <h1>{title}</h1>
          </div>
          {summary && <div className="page-summary">{summary}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}
