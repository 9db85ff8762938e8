import { useState, type ReactNode } from "react";
import { placeFiles, type Placement } from "#protocol";
import { api, hasCode, readUpload } from "../../server/api.ts";
import { useAssignment } from "../../shell/course.ts";
import { count, formatNumber } from "../../text/numbers.ts";
import { Bar } from "../../ui/bar.tsx";
import { Card } from "../../ui/card.tsx";
import { FolderInput } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { PagedTable } from "../../ui/paged-table.tsx";
import type { Column } from "../../ui/table.tsx";
import { TurnInTime } from "../student/turn-in-time.tsx";

interface Plan {
  files: Map<string, File>;
  placements: Placement[];
}

interface Outcome {
  imported: number;
  problems: string[];
}

async function makePlan(files: Map<string, File>): Promise<Plan> {
  const { people } = await api.listPeople({ query: { role: "student" } });
  const placements = placeFiles(
    [...files.keys()],
    people.filter(({ active }) => active),
  );
  if (placements.length === 0) throw new Error("This folder holds no .ts or .c file.");
  return { files, placements };
}

export function FolderImport(): ReactNode {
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
        submit={(form) => makePlan(form.folder("folder"))}
        onDone={setStage}
      >
        <FolderInput
          label="Folder of turn-ins"
          name="folder"
          hint="A file or a folder for each student, named after their login, email, id or name."
          required
        />
      </Form>
    </Card>
  );
}

const COLUMNS: Column<Placement>[] = [
  { name: "File", cell: ({ file }) => <code>{file}</code> },
  {
    name: "Student",
    cell: (placement) =>
      "login" in placement ? placement.login : `Left out. ${placement.problem}`,
  },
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
  const matched = plan.placements.filter((placement) => "login" in placement);
  const unmatched = plan.placements.filter((placement) => "problem" in placement);

  async function send(receivedAt: string | undefined): Promise<Outcome> {
    const problems: string[] = [];
    for (const [index, { file: path, login }] of matched.entries()) {
      setSent(index);
      const file = plan.files.get(path);
      if (!file) throw new Error(`${path} is not in the folder.`);
      // With this key, an import that broke off can be run again without doubling anything.
      const idempotencyKey = `folder-${assignment}-${file.lastModified}-${file.size}-${encodeURIComponent(receivedAt ?? "now")}`;
      try {
        await api.turnInForStudent({
          params: { assignment, login },
          query: { receivedAt },
          file: await readUpload(file),
          idempotencyKey,
        });
      } catch (error) {
        if (!(error instanceof Error) || !hasCode(error, "invalid", "too-large", "conflict"))
          throw error;
        problems.push(`${path}: ${error.message}`);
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
      submit={(form) =>
        send(form.textOrNull("receivedAt") ?? undefined).finally(() => setSent(null))
      }
      onDone={onEnd}
      onCancel={sent === null ? () => onEnd(null) : undefined}
    >
      {unmatched.length > 0 && (
        <Notice tone="warn">
          {count(unmatched.length, "file")} could not be matched, and will be left out.
        </Notice>
      )}
      <div className="card">
        <PagedTable
          name="Files"
          columns={COLUMNS}
          rows={[...unmatched, ...matched]}
          rowKey={({ file }) => file}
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
