import { sql } from "kysely";
import { createHash } from "node:crypto";
import type { Database } from "#store";
import type { Kernel } from "./kernels.ts";

/**
 * Inserts earlier submissions straight into the database, because grading them would take too long.
 * The grading of each is a copy of a row that a worker really wrote.
 */
export async function insertPastSubmissions(db: Database, kernels: Kernel[]): Promise<void> {
  const hashes = kernels.map(({ bytes }) => createHash("sha256").update(bytes).digest("hex"));
  await sql`
    with students as (select array_agg(id) as ids from people where role = 'student'),
    graded as (select array_agg(to_jsonb(g)) as samples from gradings g where status = 'graded'),
    past as materialized (
      select gen_random_uuid() as id, n, bytes, sha256
      from unnest(${kernels.map(({ bytes }) => bytes)}::bytea[], ${hashes}::text[])
        with ordinality as file (bytes, sha256, n)),
    submitted as (
      insert into submissions
        (id, assignment, person_id, number, file_name, language, byte_count, sha256, received_at)
      select id, 'pa1', ids[1 + n % cardinality(ids)], n + (select count(*) from submissions),
        'mykernel1.ts', 'typescript', length(bytes), sha256, now() - n * interval '10 seconds'
      from past, students returning id),
    stored as (insert into submission_files select id, bytes from past)
    insert into gradings
    select copy.* from past join submitted using (id), graded, jsonb_populate_record(null::gradings,
      samples[1 + n % cardinality(samples)] ||
        jsonb_build_object('id', gen_random_uuid(), 'submission_id', past.id)) as copy`.execute(db);
  await sql`vacuum analyze`.execute(db);
}
