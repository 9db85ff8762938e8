import type { ReactNode } from "react";
import { splitAtCode } from "../text/code-spans.ts";

/** Words of the server or of a report, which mark code with backticks as they do for a terminal. */
export function Message({ children }: { children: ReactNode }): ReactNode {
  if (typeof children !== "string") return children;
  return splitAtCode(children).map((part, index) =>
    index % 2 === 0 ? part : <code key={index}>{part}</code>,
  );
}
