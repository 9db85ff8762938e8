/**
 * Operations that require no authentication: creating the course, starting a new academic term, and
 * issuing a new token to an instructor. They can be run only from the server's command line.
 */
import { DEFAULT_POLICY, shiftPolicy } from "#course";
import { loadBundledGrader } from "#engine";
import { languageSchema, loginSchema, type Assignment } from "#protocol";
import * as store from "#store";
import type { Database, StoredPerson } from "#store";
import { randomBytes } from "node:crypto";
import { hashOf, issueToken } from "./accounts/tokens.ts";
import { storedFormOf } from "./assignments/graders.ts";
import { createReceiptKey } from "./keys/receipt-signer.ts";
import { requirePerson } from "./lookups.ts";
import { Refusal } from "./refusal.ts";

function createSecrets(): { secret: string; receiptKey: string } {
  return { secret: randomBytes(32).toString("hex"), receiptKey: createReceiptKey() };
}

/**
 * This runs at every start. The first time, it makes the course's secrets, its first assignment and
 * the instructor `admin`, whose token is generated unless `adminToken` is given.
 */
export function setUpCourse(
  db: Database,
  { adminToken }: { adminToken?: string } = {},
): Promise<{ generatedToken: string | null }> {
  return store.withPeopleLock(db, async (trx) => {
    const isNew = await store.createCourse(trx, createSecrets());
    if (isNew) await addFirstAssignmentAndInstructor(trx);
    const { id } = await firstInstructor(trx);
    if (adminToken !== undefined)
      await store.setConfiguredToken(trx, hashOf(adminToken.trim()), id);
    const needsToken = isNew && adminToken === undefined;
    return { generatedToken: needsToken ? await issueToken(trx, id) : null };
  });
}

/**
 * Turns last term's data into a new course, and returns its assignments. The database must hold
 * only the rows of TABLES_CARRIED_OVER, restored from last term's backup.
 */
export function beginNextTerm(db: Database, shiftWeeks: number): Promise<Assignment[]> {
  return store.withPeopleLock(db, async (trx) => {
    await store.forgetLastTerm(trx, createSecrets());
    for (const assignment of await store.listAssignments(trx)) {
      await store.saveAssignment(trx, shiftPolicy(assignment, shiftWeeks));
    }
    await store.recordChanges(trx, null, [{ action: "course.next", after: { shiftWeeks } }]);
    return store.listAssignments(trx);
  });
}

async function addFirstAssignmentAndInstructor(trx: Database): Promise<void> {
  const grader = await loadBundledGrader();
  await store.saveGraderVersion(trx, storedFormOf(grader));
  await store.saveAssignment(trx, {
    ...DEFAULT_POLICY,
    name: grader.name,
    title: grader.title,
    graderVersion: grader.version,
    languages: languageSchema.options,
  });
  await store.savePerson(trx, {
    login: "admin",
    role: "instructor",
    name: "Instructor",
    email: null,
    studentId: null,
    section: null,
    active: true,
  });
}

async function firstInstructor(db: Database): Promise<StoredPerson> {
  const [first] = await store.listInstructors(db);
  if (first === undefined) throw new Error("The course has no active instructor.");
  return first;
}

/**
 * Issues a new token to the instructor with this login, or by default to the first instructor.
 * Their other tokens stay valid.
 */
export function issueRecoveryToken(
  db: Database,
  login?: string,
): Promise<{ login: string; token: string }> {
  return store.withPeopleLock(db, async (trx) => {
    const person =
      login === undefined
        ? await firstInstructor(trx)
        : await requirePerson(trx, loginSchema.safeParse(login).data ?? login);
    if (person.role !== "instructor" || !person.active) {
      throw new Refusal("invalid", `${person.login} is not an active instructor.`);
    }
    await store.recordChanges(trx, null, [{ action: "token.recover", subjectId: person.id }]);
    return { login: person.login, token: await issueToken(trx, person.id) };
  });
}
