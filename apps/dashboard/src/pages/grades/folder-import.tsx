import { useState, type ReactNode } from "react";
import {
  partsOf,
  planImport,
  plannedOutcome,
  sendFiles,
  summarizeImport,
  type ImportResult,
  type AssignmentPart,
  type FileMatch,
  type Plan,
} from "#downloads";
import { ApiError } from "#protocol";
import { pluralise } from "#umix";
import { api } from "../../server/api.ts";
import type { Send } from "../../server/send.ts";
import { useCourse } from "../../shell/course.ts";
import { formatNumber } from "../../text/numbers.ts";
import { Bar } from "../../ui/bar.tsx";
import { Card } from "../../ui/card.tsx";
import { FolderInput, Input } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { GradeChangesTable } from "../../ui/grade-changes-table.tsx";
import { Notice } from "../../ui/notice.tsx";
import { confirmEffects } from "../../ui/confirmation-dialog.tsx";
import { useServerNow } from "../../ui/time.tsx";
import { clearResultToast } from "../../ui/toasts.tsx";
import { Warnings } from "../../ui/warnings.tsx";
import { TurnInTime } from "../student/turn-in-time.tsx";
import { readChosenFiles } from "./chosen-files.ts";
import { ImportTable } from "./import-table.tsx";

/**
 * The current assignment, followed by the other assignments that are turned in together with it.
 */
type Parts = [AssignmentPart, ...AssignmentPart[]];

async function makePlan(form: FormValues, parts: Parts): Promise<Plan> {
  const files = await readChosenFiles(form);
  const { people } = await api.listPeople({ query: { role: "student" } });
  const maxBytes = (await api.getMe()).server.maxSourceBytes;
  const plan = await planImport(files, people, { parts, maxBytes });
  if (plan.mismatch !== null && !form.isChecked("force")) {
    throw new ApiError("needs-force", `${plan.mismatch} Nothing was imported.`);
  }
  if (plan.matches.length === 0) {
    throw new Error(
      "Choose an archive or a folder that holds .ts or .c files for this assignment.",
    );
  }
  return plan;
}

export function FolderImport(): ReactNode {
  const { assignment, assignments } = useCourse();
  // The key resets the card, so that one assignment's import plan is not shown on the page of
  // another assignment.
  return <ImportCard key={assignment.name} parts={partsOf(assignment, assignments)} />;
}

function ImportCard({ parts }: { parts: Parts }): ReactNode {
  const [plan, setPlan] = useState<Plan | null>(null);
  const [result, setResult] = useState<ImportResult | null>(null);
  const startOver = (next: Plan | null): void => {
    setPlan(next);
    setResult(null);
  };
  const showResult = (next: ImportResult): void => {
    // The toast with the server's responses is cleared. It lists only the files that reached the
    // server, so it would report success for an interrupted import.
    clearResultToast();
    setResult(next);
  };
  // The plan is kept for another try if the import was interrupted, or every file was refused.
  const isFinished = result?.failure === null && result.outcomes.some((one) => one.submissionId);
  return (
    <Card title="Import turn-ins" note={plan && !result ? "preview" : undefined}>
      {result && <Summary {...result} />}
      {plan && (
        <ImportTable
          outcomes={result?.outcomes ?? plan.matches.map(plannedOutcome)}
          ignoredFiles={plan.skipped}
          showsAssignment={parts.length > 1}
        />
      )}
      {result && result.moves.length > 0 && <GradeChangesTable moves={result.moves} />}
      {plan && !isFinished ? (
        <Confirmation
          plan={plan}
          parts={parts}
          onSent={showResult}
          onCancel={() => startOver(null)}
        />
      ) : (
        <Form
          submitLabel="Match to students"
          forceLabel="Match the files anyway"
          submit={(form) => makePlan(form, parts)}
          onDone={startOver}
        >
          <Input
            label="Zip archive of turn-ins"
            name="archive"
            type="file"
            accept=".zip"
            hint="The archive that you download from Canvas, Moodle, Blackboard, Brightspace or Gradescope."
          />
          <FolderInput
            label="Or a folder of turn-ins"
            name="folder"
            hint="A file or a folder for each student, named after their login, email, id or name."
          />
        </Form>
      )}
    </Card>
  );
}

function Summary({ outcomes, failure }: ImportResult): ReactNode {
  const title = summarizeImport(outcomes);
  if (failure !== null) {
    return (
      <Notice role="alert" tone="bad" title={`The import was interrupted. ${title}`}>
        Import again to send the rest. Files that were already imported will not be duplicated.
      </Notice>
    );
  }
  const allImportedWithoutWarnings = outcomes.every(
    (one) => one.status === "imported" && one.warnings.length === 0,
  );
  return <Notice role="status" tone={allImportedWithoutWarnings ? "good" : "warn"} title={title} />;
}

/**
 * A checksum for idempotency keys. A page served over plain HTTP has no SHA-256. A weak checksum is
 * enough, because the server compares only one student's keys with each other.
 */
function checksumOf(bytes: Uint8Array): bigint {
  return bytes.reduce((sum, byte) => BigInt.asUintN(64, (sum ^ BigInt(byte)) * 0x100000001b3n), 1n);
}

/**
 * Returns the turn-in time for each part of the assignment, where undefined means now. If staff
 * chose "The deadline", each part gets its own deadline, or now if it is not yet due.
 */
function timesOf(
  parts: Parts,
  chosen: string | null,
  now: number,
): Map<string, string | undefined> {
  function timeOf({ dueAt }: AssignmentPart): string | undefined {
    if (chosen === null || chosen !== firstPassedDeadline(parts, now)) return chosen ?? undefined;
    return dueAt !== null && Date.parse(dueAt) < now ? dueAt : undefined;
  }
  return new Map(parts.map((part) => [part.name, timeOf(part)]));
}

/** Returns the deadline of the first part in the list that is already due, or null. */
function firstPassedDeadline(parts: Parts, now: number): string | null {
  return parts.find(({ dueAt }) => dueAt !== null && Date.parse(dueAt) < now)?.dueAt ?? null;
}

interface ConfirmationProps {
  plan: Plan;
  parts: Parts;
  onSent: (result: ImportResult) => void;
  onCancel: () => void;
}

function Confirmation({ plan, parts, onSent, onCancel }: ConfirmationProps): ReactNode {
  const now = useServerNow();
  const [progress, setProgress] = useState<{ verb: string; files: number } | null>(null);
  const matched = plan.matches.filter(({ problem }) => problem === null).length;
  const unmatched = plan.matches.length - matched;

  function importAll(form: FormValues, send: Send): Promise<ImportResult> {
    const times = timesOf(parts, form.textOrNull("receivedAt"), now);
    const keyOf = ({ assignment }: FileMatch, bytes: Uint8Array): string =>
      `folder-${assignment}-${checksumOf(bytes)}-${encodeURIComponent(times.get(assignment) ?? "now")}`;
    return sendFiles(plan.matches, {
      client: send,
      receivedAtByAssignment: times,
      keyOf,
      confirm: confirmEffects,
      onProgress: (files, isDryRun) => setProgress({ verb: isDryRun ? "checked" : "sent", files }),
    });
  }

  return (
    <Form
      submitLabel={`Import ${pluralise(matched, "file")}`}
      submit={(form, send) => importAll(form, send).finally(() => setProgress(null))}
      onDone={onSent}
      onCancel={progress === null ? onCancel : undefined}
    >
      {unmatched > 0 && (
        <Notice tone="warn">
          {pluralise(unmatched, "file")} could not be matched, and will be left out.
        </Notice>
      )}
      {plan.mismatch !== null && <Notice tone="warn">{plan.mismatch}</Notice>}
      <Warnings of={plan} />
      <TurnInTime dueAt={firstPassedDeadline(parts, now)} />
      {progress !== null && (
        <div className="stack tight">
          <Bar value={progress.files} max={plan.matches.length} />
          <span className="muted small">
            {formatNumber(progress.files)} of {pluralise(plan.matches.length, "file")}{" "}
            {progress.verb}. Keep this page open.
          </span>
        </div>
      )}
    </Form>
  );
}
