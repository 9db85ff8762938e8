import type { ReactNode } from "react";

/** A value that was set, replaced or removed. */
export function Change({ before, after }: Record<"before" | "after", string | null>): ReactNode {
  return (
    <>
      {before !== null && <del className="muted">{before}</del>}
      {before !== null && after !== null && " → "}
      {after !== null && <ins>{after}</ins>}
    </>
  );
}
