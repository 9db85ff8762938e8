import { Stethoscope } from "lucide-react";
import type { ReactNode } from "react";
import type { Overview } from "#protocol";
import { StudentsLink } from "../../report/links.tsx";
import { formatNumber, formatPercent } from "../../text/numbers.ts";

import { Bar } from "../../ui/bar.tsx";
import { Card } from "../../ui/card.tsx";
import { Empty } from "../../ui/empty.tsx";

export function Diagnoses({ diagnoses, counts }: Overview): ReactNode {
  const groups = [
    ...diagnoses.map(({ id, title, count }) => ({ title, count, search: { diagnosis: id } })),
    {
      title: "File rejected because it could not be tested (score 0)",
      count: counts.rejected,
      search: { status: "rejected" as const },
    },
  ]
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  const maxCount = groups[0]?.count ?? 0;
  return (
    <Card title="What went wrong" note="in the turn-ins that count" flush>
      {groups.length === 0 ? (
        <Empty icon={Stethoscope} title="Nothing so far" />
      ) : (
        <div className="breakdown">
          {groups.map(({ title, count, search }, index) => (
            <StudentsLink key={index} search={search} className="breakdown-row diagnosis">
              <strong>{formatNumber(count)}</strong> <span>{title}</span>
              <Bar value={count} max={maxCount} />
            </StudentsLink>
          ))}
        </div>
      )}
    </Card>
  );
}

export function PassRates({ tests }: Pick<Overview, "tests">): ReactNode {
  return (
    <Card
      title="Pass rate of each test"
      note="click a test to list the students who did not pass it"
      flush
    >
      {tests.length === 0 && <Empty title="No test has run yet" />}
      <div className="breakdown in-columns">
        {[...Map.groupBy(tests, (test) => test.heading)].map(([heading, group]) => (
          <div key={heading}>
            <h3>{heading}</h3>
            {group.map(({ name, visibility, passed, total }) => (
              <StudentsLink key={name} search={{ failedTest: name }} className="breakdown-row test">
                <span>
                  {name} {visibility === "public" && <span className="muted small">· public</span>}
                </span>
                <Bar value={passed} max={total} />
                <span title={`${passed} of ${total}`}>{formatPercent(passed, total)}</span>
              </StudentsLink>
            ))}
          </div>
        ))}
      </div>
    </Card>
  );
}
