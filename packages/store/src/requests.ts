/**
 * Stores students' regrade requests and their messages. Messages are added and never edited, so two
 * people who write at once lose nothing.
 */
import { regradeRequestSchema, requestMessageSchema, type RequestMessage } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";
import { queryRows } from "./rows.ts";

const requestRow = regradeRequestSchema.extend({
  personId: z.number(),
  messages: z.array(
    requestMessageSchema.omit({ isOwn: true }).extend({ authorId: z.number().nullable() }),
  ),
});
export type StoredRequest = z.infer<typeof requestRow>;

interface RequestFilter {
  id?: number;
  assignment?: string;
  personId?: number;
  isOpen?: boolean;
}

/** Lists the requests that match every given field, oldest first. */
export async function listRequests(
  db: Database,
  { id, assignment, personId, isOpen }: RequestFilter,
): Promise<StoredRequest[]> {
  return queryRows(
    db,
    requestRow,
    sql`
    select requests.id, assignment, person_id as "personId", login, name, people.active,
      submission_id as "submissionId", topic, is_open as "isOpen",
      (select json_agg(json_build_object('id', message.id, 'author', author.name, 'byStaff', by_staff,
          'authorId', author_id, 'text', text, 'change', change, 'at', ${isoTimestamp("at")}) order by message.id)
        from request_messages as message left join people as author on author.id = author_id
        where request_id = requests.id) as messages
    from requests join people on people.id = person_id
    where requests.id = coalesce(${id}, requests.id) and assignment = coalesce(${assignment}, assignment)
      and person_id = coalesce(${personId}, person_id) and is_open = coalesce(${isOpen}, is_open)
    order by requests.id`,
  );
}

export async function addRequest(
  trx: Database,
  request: Pick<StoredRequest, "assignment" | "personId" | "submissionId" | "topic">,
): Promise<number> {
  const { assignment, personId, submissionId, topic } = request;
  const insert = trx
    .insertInto("requests")
    .values({ assignment, person_id: personId, submission_id: submissionId, topic });
  return (await insert.returning("id").executeTakeFirstOrThrow()).id;
}

export async function addMessage(
  trx: Database,
  requestId: number,
  {
    authorId,
    byStaff,
    text,
    change,
    at,
  }: Omit<RequestMessage, "id" | "author" | "isOwn"> & { authorId: number },
): Promise<void> {
  await trx
    .insertInto("request_messages")
    .values({
      request_id: requestId,
      author_id: authorId,
      by_staff: byStaff,
      text,
      change,
      at: new Date(at),
    })
    .execute();
  if (change !== null)
    await trx
      .updateTable("requests")
      .set({ is_open: change === "reopen" })
      .where("id", "=", requestId)
      .execute();
}
