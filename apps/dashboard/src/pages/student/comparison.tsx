import { FileQuestion } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { SubmissionSummary } from "#protocol";
import { useApi } from "../../server/queries.ts";
import { DiffView } from "../../source/diff-view.tsx";
import { Card } from "../../ui/card.tsx";
import { Empty } from "../../ui/empty.tsx";
import { Loaded } from "../../ui/loaded.tsx";

/** Shows the differences between any two turn-ins. At first it compares the last two. */
export function Comparison({ submissions }: { submissions: SubmissionSummary[] }): ReactNode {
  const [chosen, setChosen] = useState<{ From?: string; To?: string }>({});
  const from = submissions.find(({ id }) => id === chosen.From) ?? submissions[1];
  const to = submissions.find(({ id }) => id === chosen.To) ?? submissions[0];
  if (!from || !to) return null;

  const renderTurnInSelect = (selectLabel: keyof typeof chosen, value: string): ReactNode => (
    <label className="row">
      <span className="muted">{selectLabel}</span>
      <select
        aria-label={selectLabel}
        value={value}
        onChange={(event) => setChosen({ ...chosen, [selectLabel]: event.target.value })}
      >
        {submissions.map(({ id, number }) => (
          <option key={id} value={id}>
            #{number}
          </option>
        ))}
      </select>
    </label>
  );

  return (
    <Card
      title="Changes"
      actions={
        <>
          {renderTurnInSelect("From", from.id)}
          {renderTurnInSelect("To", to.id)}
        </>
      }
      flush
    >
      <Changes from={from} to={to} />
    </Card>
  );
}

function Changes({ from, to }: Record<"from" | "to", SubmissionSummary>): ReactNode {
  const older = useApi("getSubmissionSource", { params: { id: from.id } });
  const newer = useApi("getSubmissionSource", { params: { id: to.id } });
  return (
    <Loaded query={older}>
      {({ text: before }) => (
        <Loaded query={newer}>
          {({ text: after }) =>
            before === null || after === null ? (
              <Empty
                icon={FileQuestion}
                title={`Turn-in #${(before === null ? from : to).number} is not text`}
              />
            ) : (
              <DiffView before={before} after={after} language={to.language} />
            )
          }
        </Loaded>
      )}
    </Loaded>
  );
}
