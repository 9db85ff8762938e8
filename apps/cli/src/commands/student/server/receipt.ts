import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { describeLateness, receiptSchema, type SubmissionSummary } from "#protocol";
import { asFailure } from "../../../failure.ts";
import { loginPath } from "../../../login/saved-login.ts";
import { escapeText } from "../../../terminal/escape.ts";
import { printWarning } from "../../../terminal/print.ts";
import { formatTime } from "../../../terminal/time.ts";

/**
 * Saves the receipt in the folder of the saved login, so that it survives deleting the assignment's
 * folder. Returns its path, or null if it could not be saved.
 */
export async function saveReceipt(submission: SubmissionSummary): Promise<string | null> {
  const { assignment, number, id } = submission;
  const name = `${assignment}-${number}-${id.slice(-8)}`.replace(/[^\w-]/g, "_");
  const path = join(dirname(loginPath()), "receipts", `${name}.json`);
  try {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await writeFile(path, `${JSON.stringify(receiptSchema.parse(submission), null, 2)}\n`);
    return path;
  } catch (error) {
    printWarning(
      `Your work was turned in, but its receipt was not saved: ${asFailure(error).message}\nTo print the receipt, run: umix history ${number} --receipt`,
    );
    return null;
  }
}

export function formatReceipt(
  submission: SubmissionSummary,
  timezone: string,
  savedAs: string | null = null,
): string {
  const lines = [
    `  Time     ${formatTime(submission.receivedAt, timezone)}, ${describeLateness(submission)}`,
    `  Id       ${submission.id}`,
    `  SHA-256  ${submission.sha256}`,
    ...(savedAs === null ? [] : [`  Receipt  ${savedAs}`]),
  ];
  return escapeText(lines.join("\n"));
}
