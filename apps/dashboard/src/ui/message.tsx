import type { ReactNode } from "react";
import { splitAtCode } from "../text/code-spans.ts";

/** Renders a message from the server or from a report. Text between backticks is shown as code. */
export function Message({ children }: { children: ReactNode }): ReactNode {
  if (typeof children !== "string") return children;
  return splitAtCode(children).map((part, index) =>
    index % 2 === 0 ? part : <code key={index}>{part}</code>,
  );
}
