import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { receiptSchema, type SubmissionSummary } from "#protocol";
import { saveFile } from "../ui/save-file.ts";

/**
 * Downloads a turn-in's receipt as JSON. Staff can verify that file with `umix receipt verify`, or
 * on the Grades page.
 */
export function ReceiptButton({
  submission,
  variant,
}: {
  submission: SubmissionSummary;
  variant: "quiet" | "compact";
}): ReactNode {
  function save(): void {
    const name = `receipt-${submission.assignment}-${submission.login}-${submission.number}.json`;
    saveFile(name, `${JSON.stringify(receiptSchema.parse(submission), null, 2)}\n`);
  }
  return (
    <button type="button" className={`button ${variant}`} aria-label="Receipt" onClick={save}>
      <Download /> <span className={variant === "quiet" ? "wide-only" : undefined}>Receipt</span>
    </button>
  );
}
