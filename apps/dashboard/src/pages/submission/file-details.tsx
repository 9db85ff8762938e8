import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { Submission } from "#protocol";
import { pluralise } from "#umix";
import { ReceiptButton } from "../../report/receipt.tsx";
import { api } from "../../server/api.ts";
import { LANGUAGE_NAMES } from "../../text/labels.ts";
import { Action } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { Fact, Facts } from "../../ui/facts.tsx";
import { saveFile } from "../../ui/save-file.ts";

export function FileDetails({ submission }: { submission: Submission }): ReactNode {
  const { id, fileName, language, byteCount, sha256, byStaff } = submission;
  const report = submission.report ?? submission.publicReport;

  async function download(): Promise<void> {
    const { name, bytes } = await api.downloadSubmission({ params: { id } });
    saveFile(name, bytes);
  }

  const actions = (
    <>
      <ReceiptButton submission={submission} variant="compact" />
      <Action label="Original file" icon={Download} variant="compact" run={download} />
    </>
  );
  return (
    <Card title="Turned-in file" actions={actions}>
      <Facts>
        <Fact name="File">
          {fileName}{" "}
          <span className="muted">
            · {LANGUAGE_NAMES[language]} · {pluralise(byteCount, "byte")}
            {byStaff && " · turned in by staff"}
          </span>
        </Fact>
        <Fact name="SHA-256">
          <code>{sha256}</code>
        </Fact>
        <Fact name="Turn-in id">
          <code>{id}</code>
        </Fact>
        {report && (
          <Fact name="Graded with">
            grader version <code>{report.graderVersion}</code>, grading engine version{" "}
            <code>{report.engineVersion}</code>
          </Fact>
        )}
      </Facts>
    </Card>
  );
}
