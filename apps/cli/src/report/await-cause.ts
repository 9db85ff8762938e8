import { setTimeout as sleep } from "node:timers/promises";
import type { Client, Submission } from "#protocol";
import { printToStderr } from "../terminal/print.ts";

const TIMEOUT_MILLISECONDS = 15_000;
const POLL_MILLISECONDS = 500;

/**
 * Waits up to 15 seconds while the server searches for the line that causes a failure. Returns the
 * submission as it was last fetched, whether or not the search has finished.
 */
export async function waitForCauseOfFailure(
  client: Client,
  submission: Submission,
): Promise<Submission> {
  if (!submission.isFindingCause) return submission;
  printToStderr("A test failed. Waiting a few seconds for the server to look for the cause.");
  const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
  let latest = submission;
  while (latest.isFindingCause) {
    await sleep(POLL_MILLISECONDS);
    try {
      latest = await client.getSubmission({ params: { id: submission.id }, signal });
    } catch {
      break;
    }
  }
  return latest;
}
