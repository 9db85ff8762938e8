import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import {
  deductionOf,
  efficiencyRequirement,
  headingScores,
  type Efficiency,
  type PublicTest,
  type Report,
} from "#protocol";
import { pluralise } from "#umix";
import { formatSigned, formatNumber } from "../../text/numbers.ts";
import { Bar } from "../../ui/bar.tsx";
import { Card } from "../../ui/card.tsx";
import { TestRow } from "./test-row.tsx";

export function Rubric({
  report,
  waivedRules,
}: {
  report: Report;
  waivedRules: string[];
}): ReactNode {
  const deduction = deductionOf(report, waivedRules);
  const passed = report.tests.filter((test) => test.status === "passed").length;
  return (
    <Card
      title="Score by rubric heading"
      note={`${passed} of ${pluralise(report.tests.length, "test")} passed`}
      flush
    >
      <div className="divided">
        {headingScores(report).map(({ heading, score, maxScore }) => {
          const tests = report.tests.filter((test) => test.heading === heading);
          return (
            <details key={heading} className="disclosure">
              <summary className="rubric-heading">
                <ChevronRight className="chevron" />
                <span>{heading}</span>
                <Bar value={score} max={maxScore} tone={score === maxScore ? "good" : undefined} />
                <span className="points">
                  <strong>{formatNumber(score)}</strong>{" "}
                  <span className="muted">/ {formatNumber(maxScore)}</span>
                </span>
              </summary>
              <div className="rubric-tests">
                {tests.length === 0 && <Measurements {...report.efficiency} />}
                {tests.map((test) => (
                  <TestRow
                    key={test.name}
                    test={test}
                    points={`${formatNumber(test.score)} / ${formatNumber(test.maxScore)}`}
                  />
                ))}
              </div>
            </details>
          );
        })}
        {deduction > 0 && (
          <div className="rubric-heading">
            <span />
            <span>
              Deductions{" "}
              <span className="muted small">
                (capped at {pluralise(report.maxDeduction, "point")})
              </span>
            </span>
            <span />
            <strong className="points">{formatSigned(-deduction)}</strong>
          </div>
        )}
      </div>
    </Card>
  );
}

function Measurements(efficiency: Efficiency): ReactNode {
  const { measured } = efficiency;
  return (
    <p className="muted test-row">
      {measured === null
        ? efficiencyRequirement(efficiency)
        : `The code took ${pluralise(measured.stepsPerSwitch, "step")} per ${measured.unit ?? "switch"} (no penalty up to ${formatNumber(measured.freeStepsPerSwitch)}), and ` +
          `used ${pluralise(measured.staticBytes, "byte")} of static memory (no penalty up to ${formatNumber(measured.freeStaticBytes)}).`}
    </p>
  );
}

export function PublicTests({ tests }: { tests: PublicTest[] }): ReactNode {
  const firstFailure = tests.find((test) => test.status === "failed");
  return (
    <Card title="Public tests" flush>
      <div className="public-tests">
        {tests.map((test) => (
          <TestRow key={test.name} test={test} open={test === firstFailure} />
        ))}
      </div>
    </Card>
  );
}
