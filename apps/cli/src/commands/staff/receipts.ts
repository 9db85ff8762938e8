import type { Command } from "commander";
import { buffer } from "node:stream/consumers";
import { describeLateness, type Receipt } from "#protocol";
import { Failure } from "../../failure.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  formatLabelledValues,
  printResult,
  type JsonOption,
} from "./define.ts";
import { readUpload } from "./files.ts";
import { formatTime } from "../../terminal/time.ts";

export function addReceiptCommands(program: Command): void {
  const group = addGroup(program, "receipt", "Check a student's receipt.", "verify receipt.json");

  addCommand(
    group,
    "verify <receipt>",
    'Check that this course signed a receipt. "-" reads standard input.',
    "receipt.json",
    "receipt.json --file mykernel1.ts",
  )
    .option("--file <kernel>", "check too that the receipt is for this file")
    .action(verify);

  addCommand(group, "key", "Print the public key that verifies receipts.", "> course.pem").action(
    async (options: JsonOption) => {
      const key = await (await loadClient()).getReceiptKey();
      printResult(options, key, key.publicKey.trimEnd());
    },
  );
}

async function readReceipt(path: string): Promise<Receipt> {
  const { parsePastedReceipt, receiptSchema } = await import("#protocol");
  const bytes = path === "-" ? await buffer(process.stdin) : (await readUpload(path)).bytes;
  // A receipt that was saved on Windows may be UTF-16, which has zero bytes.
  const encoding = !bytes.includes(0) ? "utf-8" : bytes[0] === 0xfe ? "utf-16be" : "utf-16le";
  const receipt = parsePastedReceipt(new TextDecoder(encoding).decode(bytes));
  if (receipt !== null) return receipt;
  throw new Failure(
    `${path === "-" ? "Standard input" : path} does not contain exactly one complete receipt.`,
    `A receipt is JSON with ${Object.keys(receiptSchema.shape).join(", ")}.\n` +
      "The student gets it with umix history NUMBER --receipt.",
  );
}

async function sha256Of(path: string): Promise<string> {
  const { createHash } = await import("node:crypto");
  const { bytes } = await readUpload(path);
  return createHash("sha256").update(bytes).digest("hex");
}

async function verify(path: string, options: JsonOption & { file?: string }): Promise<void> {
  const receipt = await readReceipt(path);
  const fileMatches =
    options.file === undefined ? null : (await sha256Of(options.file)) === receipt.sha256;
  const client = await loadClient();
  const verdict = await client.verifyReceipt({ body: receipt });
  const { valid, stored, withdrawnAt } = verdict;
  const result = { ...verdict, fileMatches, receipt };
  if (!valid || fileMatches === false) process.exitCode = 1;
  if (!valid) {
    const text = "Not valid: this course did not sign this receipt, or it has been changed.";
    return printResult(options, result, text);
  }
  const isStoredAndNotWithdrawn = stored && withdrawnAt === undefined;
  const submission = isStoredAndNotWithdrawn
    ? await client.getSubmission({ params: { id: receipt.id } })
    : null;
  const { assignments } = await client.listAssignments();
  const timezone = assignments.find(({ name }) => name === receipt.assignment)?.timezone;
  const whyNotCounted = withdrawnAt
    ? `yes, but staff WITHDREW it on ${formatTime(withdrawnAt, timezone)}. It does not count.`
    : "NO. The turn-in was erased, or lost when a backup was restored. Get the file from the student, and run umix submissions add with --at set to the time received.";
  const facts = formatLabelledValues({
    Student: receipt.login,
    Assignment: receipt.assignment,
    Received: formatTime(receipt.receivedAt, timezone),
    "SHA-256": receipt.sha256,
    Stored: submission
      ? `as turn-in ${submission.number}, ${describeLateness(submission)}`
      : whyNotCounted,
    File:
      fileMatches === null
        ? null
        : `${options.file} is${fileMatches ? "" : " NOT"} the file of this receipt`,
  });
  const headline =
    fileMatches === false
      ? "This course signed this receipt, but the receipt is for a DIFFERENT file."
      : "Valid: this course signed this receipt.";
  printResult(options, result, `${headline}\n${facts}`);
}
