import type { Assignment } from "#protocol";
import { sql, type SelectQueryBuilder } from "kysely";
import type { Database } from "./database.ts";
import { nullableIsoTimestamp } from "./timestamps.ts";
import type { DatabaseTables } from "./tables.ts";

/**
 * The stored fields of an assignment. `kind` and `kitVersion` come from its grader. `maxScore` is
 * the grader's points plus those of `items`, the criteria that staff mark by hand, such as style.
 */
export type AssignmentSettings = Omit<Assignment, "kind" | "maxScore" | "kitVersion">;

/**
 * The grader's points plus the items' points. They are added as decimals, to avoid the rounding
 * errors of floating point.
 */
const MAX_SCORE = sql<number>`(max_score::numeric + (
  select coalesce(sum(points), 0) from jsonb_to_recordset(items) as item (points numeric)))::float8`;

export function selectAssignments(
  db: Database,
): SelectQueryBuilder<DatabaseTables, "assignments" | "grader_versions", Assignment> {
  return db
    .selectFrom("assignments")
    .innerJoin("grader_versions", "version", "grader_version")
    .select([
      "assignments.name",
      "assignments.title",
      "kind",
      "languages",
      "grader_version as graderVersion",
      MAX_SCORE.as("maxScore"),
      "kit_version as kitVersion",
      "timezone",
      nullableIsoTimestamp("opens_at").as("opensAt"),
      nullableIsoTimestamp("due_at").as("dueAt"),
      nullableIsoTimestamp("closes_at").as("closesAt"),
      "grace_minutes as graceMinutes",
      "late_penalty_percent as latePenaltyPercent",
      "most_late_days as mostLateDays",
      "counting",
      "weight",
      "items",
      nullableIsoTimestamp("assignments.published_at").as("publishedAt"),
    ]);
}

export function listAssignments(db: Database): Promise<Assignment[]> {
  return selectAssignments(db).orderBy("assignments.created_at").execute();
}

export function findAssignment(db: Database, name: string): Promise<Assignment | undefined> {
  return selectAssignments(db).where("assignments.name", "=", name).executeTakeFirst();
}

const dateOf = (time: string | null): Date | null => (time === null ? null : new Date(time));

/** Adds or replaces the assignment. The caller must hold the assignment's lock. */
export async function saveAssignment(
  trx: Database,
  settings: AssignmentSettings,
): Promise<Assignment> {
  const columns = {
    title: settings.title,
    grader_version: settings.graderVersion,
    languages: settings.languages,
    timezone: settings.timezone,
    opens_at: dateOf(settings.opensAt),
    due_at: dateOf(settings.dueAt),
    closes_at: dateOf(settings.closesAt),
    grace_minutes: settings.graceMinutes,
    late_penalty_percent: settings.latePenaltyPercent,
    most_late_days: settings.mostLateDays,
    counting: settings.counting,
    weight: settings.weight,
    items: JSON.stringify(settings.items),
    published_at: dateOf(settings.publishedAt),
  };
  await trx
    .insertInto("assignments")
    .values({ name: settings.name, ...columns })
    .onConflict((conflict) => conflict.column("name").doUpdateSet(columns))
    .execute();
  const saved = selectAssignments(trx).where("assignments.name", "=", settings.name);
  return saved.executeTakeFirstOrThrow();
}

/**
 * Returns whether the assignment has any submission or regrade. Both depend on the assignment's
 * grader version.
 */
export async function isGraderInUse(db: Database, assignment: string): Promise<boolean> {
  const submissionOrRegrade = await db
    .selectFrom("submissions")
    .select("assignment")
    .where("assignment", "=", assignment)
    .unionAll(db.selectFrom("regrades").select("assignment").where("assignment", "=", assignment))
    .limit(1)
    .executeTakeFirst();
  return submissionOrRegrade !== undefined;
}

/** The count includes withdrawn submissions, and those of staff. */
export async function countSubmissions(db: Database, assignment: string): Promise<number> {
  const { amount } = await db
    .selectFrom("submissions")
    .select(sql<number>`count(*)::integer`.as("amount"))
    .where("assignment", "=", assignment)
    .executeTakeFirstOrThrow();
  return amount;
}

/**
 * Deletes the assignment with its adjustments and regrades. It must have no submission, and the
 * caller must hold the assignment's lock.
 */
export async function deleteAssignment(trx: Database, name: string): Promise<void> {
  await trx.deleteFrom("adjustments").where("assignment", "=", name).execute();
  await trx.deleteFrom("regrades").where("assignment", "=", name).execute();
  await trx.deleteFrom("assignments").where("name", "=", name).execute();
}
