/** Reads reports by the id of their grading. */
import { reportSchema, type PublicReport, type Report, type ReportScoreFields } from "#protocol";
import { sql } from "kysely";
import * as z from "zod";
import type { Database } from "./database.ts";
import { queryRows } from "./rows.ts";

/** Returns the report on the public tests, which a student sees before grades are published. */
export async function findPublicReport(db: Database, id: string): Promise<PublicReport | null> {
  const query = db.selectFrom("public_reports").select("report").where("grading_id", "=", id);
  return (await query.executeTakeFirst())?.report ?? null;
}

export async function findReport(db: Database, id: string): Promise<Report | null> {
  const query = db.selectFrom("reports").select("report").where("grading_id", "=", id);
  return (await query.executeTakeFirst())?.report ?? null;
}

const scorableRow = reportSchema
  .pick({ status: true, tests: true, findings: true, maxDeduction: true, efficiency: true })
  .extend({ id: z.string() });

/**
 * Reads only the parts of each report that decide its score. That leaves out the timeline, which is
 * most of a report.
 */
export async function readReportsForScoring(
  db: Database,
  ids: readonly string[],
): Promise<Map<string, ReportScoreFields>> {
  if (ids.length === 0) return new Map();
  const rows = await queryRows(
    db,
    scorableRow,
    sql`
    select grading_id as id, parts.*
    from reports, json_to_record(report) as parts (
      status text, tests json, findings json, "maxDeduction" float8, efficiency json)
    where grading_id = any(${ids})`,
  );
  return new Map(rows.map(({ id, ...scorable }) => [id, scorable]));
}
