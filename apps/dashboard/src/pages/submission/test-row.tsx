import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import type { Difference, PublicTest } from "#protocol";
import { pluralise } from "#umix";
import { Fact, Facts } from "../../ui/facts.tsx";
import { TONE_ICONS } from "../../ui/tone.ts";

const TONES = { passed: "good", failed: "bad", skipped: "neutral" } as const;

interface TestRowProps {
  test: PublicTest;
  points?: string;
  open?: boolean;
}

export function TestRow({
  test: { name, status, skippedBecause, difference, search },
  points,
  open,
}: TestRowProps): ReactNode {
  const Icon = TONE_ICONS[TONES[status]];
  const note = skippedBecause ?? search?.summary;
  const hasDetails = difference !== null || note !== undefined;
  const line = (
    <>
      <Icon className="toned" data-tone={TONES[status]} />
      <span>
        {name} <span className={status === "skipped" ? "muted" : "visually-hidden"}>{status}</span>
        {hasDetails && <ChevronRight className="chevron" />}
      </span>
      <span className="muted points">{points}</span>
    </>
  );
  if (!hasDetails) return <div className="test-row">{line}</div>;
  return (
    <details className="disclosure" open={open}>
      <summary className="test-row">{line}</summary>
      {difference ? <FirstDifference {...difference} /> : <p className="difference">{note}</p>}
    </details>
  );
}

/**
 * Shows the first event at which a run differs from what was expected. `at` is that event's index,
 * and `leadUp` holds the events just before it.
 */
export function FirstDifference({ at, leadUp, expected, actual, line }: Difference): ReactNode {
  return (
    <div className="difference">
      <Facts>
        {leadUp.length > 0 && (
          <Fact name="Preceding events">
            <code className="muted">
              {[
                ...(at > leadUp.length
                  ? [`(${pluralise(at - leadUp.length, "earlier event")})`]
                  : []),
                ...leadUp,
              ].join("\n")}
            </code>
          </Fact>
        )}
        <Fact name="Expected">
          <code className="toned" data-tone="good">
            {expected}
          </code>
        </Fact>
        <Fact name="Actual">
          <code className="toned" data-tone="bad">
            {actual}
          </code>
        </Fact>
        {line !== null && <Fact name="Line">{line}</Fact>}
      </Facts>
    </div>
  );
}
