import type { ReactNode } from "react";
import { Page } from "../../ui/page.tsx";
import "./question.css";

/** A page that asks one thing. */
export function QuestionPage({
  title,
  children,
}: {
  title: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="question">
      <Page title={title}>
        <div className="card padded stack">{children}</div>
      </Page>
    </div>
  );
}
