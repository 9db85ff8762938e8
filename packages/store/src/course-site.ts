/**
 * Stores the registered LTI platforms (course sites, such as Canvas or Moodle), and the one course
 * at a platform that is linked to this server's course.
 */
import type { LinkedCourse, NewPlatform, Platform, SiteCourse, AccountLink } from "#protocol";
import { sql } from "kysely";
import type { Database } from "./database.ts";
import { isoTimestamp } from "./timestamps.ts";

export function listPlatforms(db: Database): Promise<Platform[]> {
  return db
    .selectFrom("lti_platforms")
    .select(["id", "issuer", "client_id as clientId", "auth_url as authUrl"])
    .select(["token_url as tokenUrl", "jwks_url as jwksUrl"])
    .orderBy("id")
    .execute();
}

export async function findPlatform(db: Database, id: number): Promise<Platform | undefined> {
  return (await listPlatforms(db)).find((platform) => platform.id === id);
}

/** Adds the platform, or updates the addresses of the one with the same issuer and client id. */
export async function savePlatform(db: Database, platform: NewPlatform): Promise<Platform> {
  const urls = {
    auth_url: platform.authUrl,
    token_url: platform.tokenUrl,
    jwks_url: platform.jwksUrl,
  };
  const { id } = await db
    .insertInto("lti_platforms")
    .values({ issuer: platform.issuer, client_id: platform.clientId, ...urls })
    .onConflict((conflict) => conflict.columns(["issuer", "client_id"]).doUpdateSet(urls))
    .returning("id")
    .executeTakeFirstOrThrow();
  return { ...platform, id };
}

export async function deletePlatform(db: Database, id: number): Promise<void> {
  await db.deleteFrom("lti_platforms").where("id", "=", id).execute();
}

export function findLinkedCourse(db: Database): Promise<LinkedCourse | undefined> {
  return db
    .selectFrom("lti_course")
    .select(["platform_id as platformId", "context_id as contextId", "title"])
    .select([
      "members_url as membersUrl",
      "line_items_url as lineItemsUrl",
      isoTimestamp("linked_at").as("linkedAt"),
    ])
    .executeTakeFirst();
}

/**
 * Links the platform's course `course` to this server's course. Any other linked course is
 * unlinked, and our records of the columns in its grade book are deleted.
 */
export async function linkCourse(trx: Database, course: SiteCourse, now: Date): Promise<void> {
  const { platformId, contextId } = course;
  await sql`delete from lti_course where (platform_id, context_id) <> (${platformId}, ${contextId})`.execute(
    trx,
  );
  await trx
    .insertInto("lti_course")
    .values({ platform_id: platformId, context_id: contextId, linked_at: now })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  await updateLinkedCourse(trx, course);
}

/**
 * Updates the linked course's title and URLs. A field that is null in `course` keeps its stored
 * value.
 */
export async function updateLinkedCourse(db: Database, course: SiteCourse): Promise<void> {
  await sql`update lti_course set
      title = coalesce(${course.title}, title),
      members_url = coalesce(${course.membersUrl}, members_url),
      line_items_url = coalesce(${course.lineItemsUrl}, line_items_url)
    where platform_id = ${course.platformId} and context_id = ${course.contextId}`.execute(db);
}

export async function deleteLinkedCourse(db: Database): Promise<void> {
  await db.deleteFrom("lti_course").execute();
}

/** Marks the nonce as used for `seconds`. Returns false if it has been used before. */
export async function consumeNonce(db: Database, nonce: string, seconds: number): Promise<boolean> {
  await sql`delete from lti_nonces where expires_at < now()`.execute(db);
  const { rows } = await sql`
    insert into lti_nonces values (${nonce}, now() + make_interval(secs => ${seconds}))
    on conflict do nothing returning nonce`.execute(db);
  return rows.length > 0;
}

export async function isNonceUsed(db: Database, nonce: string): Promise<boolean> {
  return (await sql`select from lti_nonces where nonce = ${nonce}`.execute(db)).rows.length > 0;
}

/**
 * Returns the course's LTI key, and makes it if there is none yet. If two servers make one at once,
 * both get the one that was stored first.
 */
export async function getOrCreateLtiKey(
  db: Database,
  generateKey: () => Promise<string>,
): Promise<string> {
  const read = (): Promise<{ lti_key: string | null }> =>
    db.selectFrom("course").select("lti_key").executeTakeFirstOrThrow();
  const stored = (await read()).lti_key;
  if (stored !== null) return stored;
  await db
    .updateTable("course")
    .set({ lti_key: await generateKey() })
    .where("lti_key", "is", null)
    .execute();
  return getOrCreateLtiKey(db, generateKey);
}

/**
 * Records whether an external account had a teacher's role at its last LTI launch (a sign-in from
 * the course site). Returns whether the stored value changed.
 */
export async function saveLtiTeacherFlag(
  db: Database,
  { issuer, subject }: Pick<AccountLink, "issuer" | "subject">,
  isTeacher: boolean,
): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("outside_accounts")
    .set({ launches_as_teacher: isTeacher })
    .where("issuer", "=", issuer)
    .where("subject", "=", subject)
    .where("launches_as_teacher", "<>", isTeacher)
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0;
}

/** Lists the active students whose last LTI launch had a teacher's role, sorted by login. */
export function listStudentsWithLtiTeacherRole(
  db: Database,
): Promise<{ id: number; login: string }[]> {
  return db
    .selectFrom("outside_accounts")
    .innerJoin("people", "people.id", "person_id")
    .select(["people.id", "login"])
    .distinct()
    .where("launches_as_teacher", "=", true)
    .where("state", "=", "tied")
    .where("role", "=", "student")
    .where("active", "=", true)
    .orderBy("login")
    .execute();
}
