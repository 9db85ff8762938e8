import type { Recording } from "#protocol";
import * as store from "#store";
import type { StoredFile } from "#store";
import { describeSubmission } from "../grades/submission-view.ts";
import type { Handlers } from "../handler-types.ts";
import { requireAssignment, requireSubmission } from "../lookups.ts";
import { Refusal } from "../refusal.ts";
import { runInThread } from "../thread/in-thread.ts";

/**
 * Maps a person's id to their latest request for a recording. An entry is removed when its request
 * ends.
 */
const latestRequests = new Map<number, Promise<unknown>>();

/**
 * Runs `record` after the person's previous request has ended. The server makes one recording at a
 * time for all users, so one person's requests must not hold up everyone else's. Of their waiting
 * requests, only the newest runs and the others are refused.
 */
function oneAtATimeFor(
  personId: number,
  record: () => Promise<Recording | null>,
): Promise<Recording | null> {
  const turn = Promise.allSettled([latestRequests.get(personId)]).then(async () => {
    if (latestRequests.get(personId) !== turn) {
      const message =
        "This recording was cancelled because you requested a newer one. To see this recording, request it again.";
      throw new Refusal("rate-limited", message, { retryAfterSeconds: 1 });
    }
    try {
      return await record();
    } finally {
      if (latestRequests.get(personId) === turn) latestRequests.delete(personId);
    }
  });
  latestRequests.set(personId, turn);
  return turn;
}

export const recordingHandlers = {
  async getRecording({ db, caller, params, query, signer }) {
    const request = await store.inSnapshot(db, async (trx) => {
      const stored = await requireSubmission(trx, params.id, caller);
      const assignment = await requireAssignment(trx, stored.assignment);
      // The run to record is chosen from the report as the caller may see it, so a student gets no
      // hidden test before grades are published.
      const viewing = { assignment, role: caller.role, signer };
      const { submission } = await describeSubmission(trx, stored, viewing);
      const report = submission.report ?? submission.publicReport;
      if (!report) return null;
      const [file] = await store.readSubmissionFiles(trx, [stored.id]);
      const { fileName, bytes } = file as StoredFile;
      const graderFiles = await store.readGraderFiles(trx, report.graderVersion);
      return { graderFiles, fileName, bytes, report };
    });
    if (request === null) return { recording: null };
    // `from` is the time in the run at which the recording starts. `skip` is how many statements
    // and events to leave out after that, for paging.
    const { from, skip = 0 } = query;
    const start = from === undefined && skip === 0 ? null : { from: from ?? 0, skip };
    return {
      recording: await oneAtATimeFor(caller.id, () =>
        runInThread("recordRunOfTurnIn", { ...request, start }),
      ),
    };
  },
} satisfies Partial<Handlers>;
