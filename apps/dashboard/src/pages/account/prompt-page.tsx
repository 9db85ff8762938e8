import type { ReactNode } from "react";
import { Page } from "../../ui/page.tsx";
import "./prompt-page.css";

/**
 * The layout of a page that asks the user a single question, such as whether to approve a device.
 */
export function PromptPage({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="question">
      <Page title={title}>
        <div className="card padded stack">{children}</div>
      </Page>
    </div>
  );
}
