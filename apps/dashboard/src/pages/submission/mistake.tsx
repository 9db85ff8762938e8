import type { ReactNode } from "react";
import type { Diagnosis } from "#protocol";
import { useApi } from "../../server/queries.ts";
import { showInvisible } from "../../text/invisible.ts";
import { Message } from "../../ui/message.tsx";
import { Notice } from "../../ui/notice.tsx";

const LONGEST_QUOTE = 160;

/** A diagnosis, with the line that it is about. */
export function Mistake({ id, diagnosis }: { id: string; diagnosis: Diagnosis }): ReactNode {
  const { title, evidence, hint, line } = diagnosis;
  const text = useApi("getSubmissionSource", { params: { id } }).data?.text;
  const code = line === null ? "" : (text?.split("\n", line)[line - 1] ?? "");
  return (
    <Notice tone="bad" title={title}>
      {line !== null && (
        <p className="mistake-line">
          Line {line}: <code>{showInvisible(code.trim().slice(0, LONGEST_QUOTE))}</code>
        </p>
      )}
      <div className="columns evidence">
        <p>
          <Message>{evidence}</Message>
        </p>{" "}
        <p className="muted">
          <strong>Hint:</strong> <Message>{hint}</Message>
        </p>
      </div>
    </Notice>
  );
}
