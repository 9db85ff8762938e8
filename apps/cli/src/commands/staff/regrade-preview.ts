import { describeGradeValue, type GradeChange, type Regrade, type RegradePreview } from "#protocol";
import { pluralise } from "#umix";
import { escapeText } from "../../terminal/escape.ts";
import { print, printJson, printWarning } from "../../terminal/print.ts";
import { formatTable, type Column } from "../../terminal/table.ts";
import type { JsonOption } from "./define.ts";
import { formatSignedPoints } from "./values.ts";

const MAX_TESTS_LISTED = 4;

export function describeVersions({ fromVersion, toVersion }: Regrade): string {
  if (fromVersion === toVersion) return `${toVersion}, unchanged`;
  return `${fromVersion} -> ${toVersion}`;
}

/** Describes a regrade's state, and the commands that can be run on it next. */
export function describeRegrade(regrade: Regrade): string {
  const { id, assignment, progress, status } = regrade;
  const state = {
    running: `is running: ${progress.done} of ${pluralise(progress.total, "turn-in")} graded.`,
    ready: `is ready, and no grade has changed yet.\nNext: umix regrade apply ${id}, or umix regrade cancel ${id}`,
    applied: `is applied.\nTo take it back: umix regrade undo ${id}`,
    undone: "is undone. The earlier results apply again.",
    cancelled: "is cancelled. It changed no grade.",
  }[status];
  const errors =
    progress.errors > 0 && (status === "running" || status === "ready")
      ? `\n${pluralise(progress.errors, "turn-in")} could not be graded because of an error. Run umix gradings status for details.`
      : "";
  return `Regrade ${id} of ${assignment} (grader version ${describeVersions(regrade)}) ${state}${errors}`;
}

/** Lists what made a grade change: tests, rules and other causes, each with its points. */
function describeCause({ tests, rules, otherCauses, before, after }: GradeChange): string {
  const causes = tests
    .toSorted((one, other) => Math.abs(other.delta) - Math.abs(one.delta))
    .slice(0, MAX_TESTS_LISTED)
    .map(({ name, delta }) => `${name} ${formatSignedPoints(delta)}`);
  if (tests.length > MAX_TESTS_LISTED)
    causes.push(pluralise(tests.length - MAX_TESTS_LISTED, "more test"));
  for (const cost of rules)
    causes.push(`${cost.rule} ${formatSignedPoints(cost.before - cost.after)}`);
  for (const { name, delta } of otherCauses)
    causes.push(`${name.toLowerCase()} ${formatSignedPoints(delta)}`);
  if (after.status === "graded" && before.submissionId !== after.submissionId) {
    causes.push("a different turn-in now counts");
  }
  // Tests' names can have commas in them.
  return causes.join("; ");
}

const COLUMNS: Column<GradeChange>[] = [
  { heading: "Login", cell: ({ login }) => login },
  { heading: "Name", cell: ({ name }) => name },
  { heading: "Before", cell: ({ before }) => describeGradeValue(before), align: "right" },
  { heading: "After", cell: ({ after }) => describeGradeValue(after), align: "right" },
  {
    heading: "Change",
    cell: ({ delta }) => (delta ? formatSignedPoints(delta) : null),
    align: "right",
  },
  { heading: "Because of", cell: describeCause },
];

export function printPreview(preview: RegradePreview, { json }: JsonOption): void {
  const { regrade, changes, unchanged, warnings } = preview;
  if (json) {
    printJson(preview);
  } else {
    if (changes.length > 0) print(`${formatTable(changes, COLUMNS)}\n`);
    for (const { login, assignment, before, after } of preview.knockOns) {
      print(
        escapeText(
          `Because late days are shared between assignments, ${login}'s grade for ${assignment} goes from ${describeGradeValue(before)} to ${describeGradeValue(after)}.`,
        ),
      );
    }
    const down = changes.filter(({ delta }) => (delta ?? 0) < 0).length;
    const up = changes.filter(({ delta }) => (delta ?? 0) > 0).length;
    const others = changes.length - down - up;
    const otherwise = others > 0 ? `, ${others} changed without going up or down` : "";
    print(`Grades: ${down} down, ${up} up${otherwise}, ${unchanged} unchanged.`);
    print(escapeText(describeRegrade(regrade)));
  }
  for (const warning of warnings) printWarning(warning);
}
