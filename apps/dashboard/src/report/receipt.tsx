import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { receiptSchema, type SubmissionSummary } from "#protocol";
import { saveFile } from "../ui/save-file.ts";

/**
 * Downloads a turn-in's receipt as JSON. Staff can verify that file with `umix receipt verify`, or
 * on the Grades page.
 */
export function ReceiptButton({
  of,
  look,
}: {
  of: SubmissionSummary;
  look: "quiet" | "compact";
}): ReactNode {
  function save(): void {
    const name = `receipt-${of.assignment}-${of.login}-${of.number}.json`;
    saveFile(name, `${JSON.stringify(receiptSchema.parse(of), null, 2)}\n`);
  }
  return (
    <button type="button" className={`button ${look}`} aria-label="Receipt" onClick={save}>
      <Download /> <span className={look === "quiet" ? "wide-only" : undefined}>Receipt</span>
    </button>
  );
}
