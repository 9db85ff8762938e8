/**
 * Finds the assignment, person, submission or grader that a request names, and throws a Refusal if
 * there is none.
 */
import { whyNotYetOpen } from "#course";
import { KINDS } from "#kinds";
import {
  idSchema,
  mayAdjustGradeOf,
  type Assignment,
  type GraderVersion,
  type Regrade,
} from "#protocol";
import * as store from "#store";
import type { Database, StoredPerson, StoredSubmission } from "#store";
import { suggestPeopleFor } from "./suggest-people.ts";
import { Refusal } from "./refusal.ts";

export async function requireAssignment(db: Database, name: string): Promise<Assignment> {
  return (await store.findAssignment(db, name)) ?? refuseUnknownAssignment(db, name);
}

export async function refuseUnknownAssignment(db: Database, name: string): Promise<never> {
  const names = (await store.listAssignments(db)).map((other) => other.name).join(", ");
  throw new Refusal("not-found", `There is no assignment "${name}". The course has: ${names}.`);
}

/**
 * Locks the assignment and returns it. Nobody else can change it or turn in to it until `trx` ends.
 */
export async function lockAndReadAssignment(trx: Database, name: string): Promise<Assignment> {
  // The regrades' lock is taken first. Otherwise we could wait for a regrade's transaction while
  // holding the assignment's lock, which blocks turn-ins.
  await store.lockRegrades(trx, name);
  await store.lockAssignment(trx, name);
  return requireAssignment(trx, name);
}

export function checkMayAdjust({ login }: StoredPerson, caller: StoredPerson): void {
  if (mayAdjustGradeOf(login, caller)) return;
  throw new Refusal(
    "forbidden",
    "You cannot adjust your own grade. Ask an instructor or another TA.",
  );
}

const MAX_SUGGESTIONS = 3;

/**
 * Returns the person with this login, or throws a Refusal that suggests similar logins. That
 * reveals nothing to students, because a route's access check lets them name only themselves.
 */
export async function requirePerson(db: Database, login: string): Promise<StoredPerson> {
  const person = await store.findPerson(db, login);
  if (person !== undefined) return person;
  const likely = suggestPeopleFor(login, await store.listPeople(db));
  const names = likely.map((other) => `${other.login} (${other.name})`).join(" or ");
  const hint =
    likely.length > 0 && likely.length <= MAX_SUGGESTIONS ? ` Did you mean ${names}?` : "";
  throw new Refusal("not-found", `Nobody in the course has the login "${login}".${hint}`);
}

/** A student gets the same refusal for someone else's submission as for one that does not exist. */
export async function requireSubmission(
  db: Database,
  id: string,
  viewer: StoredPerson,
): Promise<StoredSubmission> {
  const submission = idSchema.safeParse(id).success && (await store.findSubmission(db, id));
  if (submission && viewer.role !== "student") return submission;
  if (!submission || submission.personId !== viewer.id) {
    throw new Refusal("not-found", "There is no such submission.");
  }
  if (submission.withdrawal === null) return submission;
  throw new Refusal("not-found", "Staff have withdrawn this turn-in, and it no longer counts.");
}

export async function requireRegrade(db: Database, id: number): Promise<Regrade> {
  const regrade = await store.findRegrade(db, id);
  if (regrade !== undefined) return regrade;
  throw new Refusal("not-found", `There is no regrade ${id}.`);
}

export async function requireGrader(db: Database, versionPrefix: string): Promise<GraderVersion> {
  const graders = await store.listGraderVersions(db);
  const [match, another] = graders.filter(({ version }) => version.startsWith(versionPrefix));
  if (match === undefined) {
    const bundled = KINDS.map(({ grader }) => grader).join(", ");
    const message = `No grader version begins with "${versionPrefix}". Publish the grader first, or give an assignment one of the bundled graders: ${bundled}.`;
    throw new Refusal("not-found", message);
  }
  if (another === undefined) return match;
  throw new Refusal(
    "invalid",
    `Several grader versions begin with "${versionPrefix}". Type more characters of the version.`,
  );
}

/** Returns the most recently published version of the grader with this name. */
export async function requireNewestGrader(db: Database, name: string): Promise<GraderVersion> {
  const graders = await store.listGraderVersions(db);
  const newest = graders.find((grader) => grader.name === name);
  if (newest !== undefined) return newest;
  throw new Refusal("not-found", "The course has no such grader. Publish one first.");
}

/** Staff may use an assignment at any time, and students once it has opened. */
export async function requireOpenAssignment(
  db: Database,
  name: string,
  { role }: Pick<StoredPerson, "role">,
  now: Date,
): Promise<Assignment> {
  const assignment = await requireAssignment(db, name);
  const why = role === "student" ? whyNotYetOpen(assignment, now.toISOString()) : null;
  // The error code must be "forbidden". On any other error, the released versions of the students'
  // command-line tools fall back on the copy of the assignment's starter files that ships with
  // them, and would reveal the assignment early.
  if (why !== null) throw new Refusal("forbidden", why);
  return assignment;
}
