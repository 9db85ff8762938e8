import type { ReactNode } from "react";
import type { Person } from "#protocol";
import { Notice } from "../ui/notice.tsx";

/**
 * Says that someone else has signed in from another window. The page does not switch to that person
 * by itself, because the user might not notice and work under their name.
 */
export function OtherSignInNotice({ person: { name, login } }: { person: Person }): ReactNode {
  const proceed = (
    <a className="button compact" href="/">
      Continue as {login}
    </a>
  );
  return (
    <div className="narrow">
      <Notice
        tone="warn"
        role="alert"
        title={`${name} has signed in from another window`}
        action={proceed}
      >
        That signed you out, because a browser can be signed in as only one person at a time. To
        continue as yourself, sign in again.
      </Notice>
    </div>
  );
}
