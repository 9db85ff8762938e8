/**
 * Stores a submission. `readTurnInContext` and `insertSubmission` must run in the same transaction,
 * after `lockStudentAssignment` has locked the student's turn-ins.
 */
import { assignmentSchema, extensionSchema, withdrawalSchema } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import { randomUUID } from "node:crypto";
import { selectAssignments } from "./assignments.ts";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";
import type { QueuedGrading } from "./system-status.ts";
import { PREPARED } from "./prepared.ts";
import type { StoredSubmission } from "./submissions.ts";
import { queryOneRow } from "./rows.ts";

const earlierUpload = z.object({
  id: z.string(),
  number: z.number(),
  fileName: z.string(),
  sha256: z.string(),
  receivedAt: z.string(),
  withdrawal: withdrawalSchema.nullable(),
});
export type EarlierUpload = z.infer<typeof earlierUpload>;

/**
 * The facts that decide whether an upload is new, whether it is allowed, and whether it is part of
 * an open regrade (one that has started but is not yet applied).
 */
const turnInContextRow = z.object({
  /** This is null if the course has no such assignment. */
  assignment: assignmentSchema.nullable(),
  /**
   * The person's latest turn-in to the assignment. Withdrawn ones are included, so that no number
   * is used twice.
   */
  latest: earlierUpload.nullable(),
  /** The person's earlier turn-in to the assignment that has this upload's Idempotency-Key. */
  withSameKey: earlierUpload.nullable(),
  /**
   * When the person turned in files, to any assignment, after `upload.since`, oldest first. Uploads
   * by staff on their behalf are left out.
   */
  recentTimes: z.array(z.string()),
  extension: extensionSchema.nullable(),
  standingExtensionDays: z.number(),
  openRegrade: z.object({ id: z.number(), toVersion: z.string() }).nullable(),
});
export type TurnInContext = z.infer<typeof turnInContextRow>;

export async function readTurnInContext(
  trx: Database,
  upload: { assignment: string; personId: number; idempotencyKey: string | null; since: Date },
): Promise<TurnInContext> {
  const { assignment, personId, idempotencyKey, since } = upload;
  const matchesPersonAndAssignment = sql`person_id = ${personId} and assignment = ${assignment}`;
  const uploadAsJson = sql`json_build_object('id', id, 'number', number, 'fileName', file_name,
    'sha256', sha256, 'receivedAt', ${isoTimestamp("received_at")}, 'withdrawal', withdrawal)`;
  const assignmentQuery = selectAssignments(trx).where("assignments.name", "=", assignment);
  return queryOneRow(
    trx,
    turnInContextRow,
    sql`${PREPARED} select
    (select to_json(found) from ${assignmentQuery} as found) as assignment,
    (select ${uploadAsJson} from submissions where ${matchesPersonAndAssignment} order by number desc limit 1) as latest,
    (select ${uploadAsJson} from submissions where ${matchesPersonAndAssignment} and idempotency_key = ${idempotencyKey})
      as "withSameKey",
    array(select ${isoTimestamp("received_at")} from submissions
      where person_id = ${personId} and not by_staff and received_at > ${since}
      order by received_at) as "recentTimes",
    (select extension from adjustments where ${matchesPersonAndAssignment}) as extension,
    (select standing_extension_days from people where id = ${personId}) as "standingExtensionDays",
    (select json_build_object('id', id, 'toVersion', to_version) from regrades
      where assignment = ${assignment} and state = 'open'
        and (person_ids is null or ${personId} = any(person_ids))) as "openRegrade"
  `,
  );
}

interface NewSubmission extends Pick<
  StoredSubmission,
  | "assignment"
  | "personId"
  | "login"
  | "fileName"
  | "language"
  | "sha256"
  | "receivedAt"
  | "byStaff"
> {
  bytes: Uint8Array;
  idempotencyKey: string | null;
  graderVersion: string;
  requestId: string;
}

/**
 * Stores the file with a pending grading. If an open regrade includes this student, a second
 * grading is queued with the regrade's grader version, so that applying the regrade updates this
 * submission too.
 */
export async function insertSubmission(
  trx: Database,
  upload: NewSubmission,
  { latest, openRegrade, recentTimes }: TurnInContext,
): Promise<{ submission: StoredSubmission; gradings: QueuedGrading[] }> {
  const { bytes, idempotencyKey, graderVersion, requestId, ...facts } = upload;
  const submission: StoredSubmission = {
    ...facts,
    id: randomUUID(),
    number: (latest?.number ?? 0) + 1,
    byteCount: bytes.length,
    withdrawal: null,
    gradingId: randomUUID(),
    status: "queued",
    error: null,
    publicStatus: null,
    publicTests: null,
    score: null,
    maxScore: null,
    diagnosis: null,
  };
  const { id, gradingId } = submission;
  const regradeGradingId = openRegrade && randomUUID();
  const regradeRow =
    openRegrade &&
    sql`, (${regradeGradingId}, ${id}, ${openRegrade.toVersion}, false, ${requestId},
      ${openRegrade.id}, ${gradingId})`;
  // The insert into `gradings` selects the id from the insert into `submissions`, which forces the
  // submission to be inserted first. The trigger on `gradings` needs the submission's row.
  await sql`${PREPARED}
    with submission as (
      insert into submissions (id, assignment, person_id, number, file_name, language, byte_count,
        sha256, received_at, by_staff, idempotency_key)
      values (${id}, ${facts.assignment}, ${facts.personId}, ${submission.number},
        ${facts.fileName}, ${facts.language}, ${bytes.length}, ${facts.sha256},
        ${facts.receivedAt}, ${facts.byStaff}, ${idempotencyKey})
      returning id
    ), file as (
      insert into submission_files (submission_id, bytes) values (${id}, ${bytes})
    )
    insert into gradings (id, submission_id, grader_version, in_force, request_id, regrade_id,
      replaces_id)
    values (${gradingId}, (select id from submission), ${graderVersion}, true, ${requestId}, null, null)
      ${regradeRow ?? sql``}`.execute(trx);
  const gradings: QueuedGrading[] = [{ id: gradingId, inForce: true, turn: recentTimes.length }];
  if (regradeGradingId !== null) gradings.push({ id: regradeGradingId, inForce: false });
  return { submission, gradings };
}
