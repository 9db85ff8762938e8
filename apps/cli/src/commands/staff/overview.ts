import type { Overview } from "#protocol";
import { print } from "../../terminal/print.ts";
import { formatTable } from "../../terminal/table.ts";
import { formatLabelledValues, printResult, printWarnings, type JsonOption } from "./define.ts";

const MAX_BAR_WIDTH = 30;

function formatHistogram({ histogram }: Overview): string {
  const maxCount = Math.max(1, ...histogram.map(({ count }) => count));
  return formatTable(histogram, [
    { heading: "Grade", cell: ({ from, to }) => `${from} to ${to}`, align: "right" },
    { heading: "Students", cell: ({ count }) => count, align: "right" },
    { heading: "", cell: ({ count }) => "█".repeat(Math.ceil((count / maxCount) * MAX_BAR_WIDTH)) },
  ]);
}

export function printOverview(overview: Overview, options: JsonOption): void {
  const { assignment, counts, mean, median, diagnoses } = overview;
  const facts = formatLabelledValues({
    Assignment: `${assignment.name}, ${assignment.title}`,
    Students: counts.students,
    "Turned in": `${counts.turnedIn} (${counts.late} late)`,
    Rejected: counts.rejected || null,
    Missing: counts.missing - counts.notDue,
    "Not due yet": counts.notDue || null,
    "Not graded yet": counts.pending || null,
    "Grading failed": counts.error || null,
    Mean: mean,
    Median: median,
  });
  printResult(options, overview, facts);
  printWarnings(overview);
  if (options.json) return;
  if (mean !== null) print(`\n${formatHistogram(overview)}`);
  if (diagnoses.length === 0) return;
  const mistakes = formatTable(diagnoses, [
    { heading: "Students", cell: ({ count }) => count, align: "right" },
    { heading: "Diagnosis", cell: ({ title }) => title },
  ]);
  print(`\n${mistakes}`);
}
