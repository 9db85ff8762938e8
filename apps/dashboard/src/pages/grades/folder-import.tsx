import { useState, type ReactNode } from "react";
import {
  fileNameOf,
  isClutter,
  openArchive,
  openArchivesAmong,
  placeFiles,
  type DownloadFile,
  type Plan,
} from "#downloads";
import type { Assignment } from "#protocol";
import { count } from "#umix";
import { api, hasCode } from "../../server/api.ts";
import type { Send } from "../../server/send.ts";
import { useAssignment } from "../../shell/course.ts";
import { formatNumber } from "../../text/numbers.ts";
import { Bar } from "../../ui/bar.tsx";
import { Card } from "../../ui/card.tsx";
import { FolderInput, Input } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { PagedTable } from "../../ui/paged-table.tsx";
import type { Column } from "../../ui/table.tsx";
import { Warnings } from "../../ui/warnings.tsx";
import { TurnInTime } from "../student/turn-in-time.tsx";

interface Outcome {
  imported: number;
  problems: string[];
}

function asDownloadFile([path, file]: [string, File]): DownloadFile {
  const read = async (mostBytes?: number): Promise<Uint8Array> =>
    new Uint8Array(await file.slice(0, mostBytes).arrayBuffer());
  return { path, size: file.size, read };
}

async function makePlan(form: FormValues, assignment: Assignment): Promise<Plan> {
  const archive = form.fileOrNull("archive");
  const inFolder = [...form.folder("folder")].filter(([path]) => !isClutter(path));
  const files = [
    ...(archive ? await openArchive(asDownloadFile([archive.name, archive])) : []),
    ...(await openArchivesAmong(inFolder.map(asDownloadFile))),
  ];
  const { people } = await api.listPeople({ query: { role: "student" } });
  const maxBytes = (await api.getMe()).server.maxSourceBytes;
  const plan = await placeFiles(files, people, { parts: [assignment], maxBytes });
  if (plan.placements.length === 0)
    throw new Error("Choose an archive or a folder that holds .ts or .c files.");
  return plan;
}

/** Not SHA-256, which a page served over plain HTTP lacks. Keys are kept for each student. */
function checksumOf(bytes: Uint8Array): bigint {
  return bytes.reduce((sum, byte) => BigInt.asUintN(64, (sum ^ BigInt(byte)) * 0x100000001b3n), 1n);
}

export function FolderImport(): ReactNode {
  const assignment = useAssignment();
  const [stage, setStage] = useState<Plan | Outcome | null>(null);
  if (stage && "placements" in stage) {
    return (
      <Card title="Import turn-ins" note="nothing is imported yet">
        <Confirmation plan={stage} onEnd={setStage} />
      </Card>
    );
  }
  return (
    <Card title="Import turn-ins">
      {stage && (
        <Notice
          role="status"
          tone={stage.problems.length > 0 ? "warn" : "good"}
          title={`${count(stage.imported, "file was", "files were")} imported`}
        >
          {stage.problems.join("\n")}
        </Notice>
      )}
      <Form
        submitLabel="Match to students"
        submit={(form) => makePlan(form, assignment)}
        onDone={setStage}
      >
        <Input
          label="Zip archive of turn-ins"
          name="archive"
          type="file"
          accept=".zip"
          hint="As Canvas, Moodle, Blackboard, Brightspace or Gradescope hands it out."
        />
        <FolderInput
          label="Or a folder of turn-ins"
          name="folder"
          hint="A file or a folder for each student, named after their login, email, id or name."
        />
      </Form>
    </Card>
  );
}

interface Row {
  path: string;
  result: string;
}

const COLUMNS: Column<Row>[] = [
  { name: "File", cell: ({ path }) => <code>{path}</code> },
  { name: "Student", cell: ({ result }) => result },
];

function Confirmation({
  plan,
  onEnd,
}: {
  plan: Plan;
  onEnd: (outcome: Outcome | null) => void;
}): ReactNode {
  const { name: assignment, dueAt } = useAssignment();
  const [sent, setSent] = useState<number | null>(null);
  const matched = plan.placements.filter((placement) => placement.problem === null);
  const unmatched = plan.placements.filter((placement) => placement.problem !== null);
  const rows = [
    ...unmatched.map(({ file, problem }) => ({ path: file.path, result: `Left out. ${problem}` })),
    ...matched.map(({ file, login }) => ({ path: file.path, result: login })),
    ...plan.passedOver.map(({ path, reason }) => ({ path, result: `Passed over. ${reason}` })),
  ];

  async function sendAll(receivedAt: string | undefined, send: Send): Promise<Outcome> {
    const problems: string[] = [];
    for (const [index, { file, login }] of matched.entries()) {
      setSent(index);
      const bytes = await file.read();
      // With this key, an import that broke off can be run again without doubling anything.
      const idempotencyKey = `folder-${assignment}-${checksumOf(bytes)}-${encodeURIComponent(receivedAt ?? "now")}`;
      try {
        await send.turnInForStudent({
          params: { assignment, login },
          query: { receivedAt },
          file: { name: fileNameOf(file.path), bytes },
          idempotencyKey,
        });
      } catch (error) {
        if (!(error instanceof Error) || !hasCode(error, "invalid", "too-large", "conflict"))
          throw error;
        problems.push(`${file.path}: ${error.message}`);
      }
    }
    // When nothing got in, the cause is likely a mistyped time, so the form stays.
    if (problems.length === matched.length)
      throw new Error(problems[0] ?? "No file has a student.");
    return { imported: matched.length - problems.length, problems };
  }

  return (
    <Form
      submitLabel={`Import ${count(matched.length, "file")}`}
      submit={(form, send) =>
        sendAll(form.textOrNull("receivedAt") ?? undefined, send).finally(() => setSent(null))
      }
      onDone={onEnd}
      onCancel={sent === null ? () => onEnd(null) : undefined}
    >
      {unmatched.length > 0 && (
        <Notice tone="warn">
          {count(unmatched.length, "file")} could not be matched, and will be left out.
        </Notice>
      )}
      <Warnings of={plan} />
      <div className="card">
        <PagedTable
          name="Files"
          columns={COLUMNS}
          rows={rows}
          rowKey={({ path, result }) => `${path} ${result}`}
        />
      </div>
      <TurnInTime dueAt={dueAt} />
      {sent !== null && (
        <div className="stack tight">
          <Bar value={sent} max={matched.length} />
          <span className="muted small">{formatNumber(sent)} sent. Keep this page open.</span>
        </div>
      )}
    </Form>
  );
}
