/** A real course behind a real server. Tests say when its clock moves and when grading happens. */
import { buildApp, setUpCourse } from "#api";
import { bundledGraderFolder, createEngine, loadGrader, readGraderFolder } from "#engine";
import { ApiError, createClient } from "#protocol";
import { migrate, openDatabase, readGraderFiles } from "#store";
import { claimGrading, listClaimable, storePublicReport, storeReport } from "#store/gradings";
import { CompiledQuery } from "kysely";
import { pino } from "pino";
import { afterAll } from "vitest";
import { createDatabase } from "../../../test/support/database.ts";
import { sampleText } from "../../../test/support/samples.ts";

const engine = createEngine({ processes: 1 });
const cleanups = [() => engine.close()];
afterAll(() => Promise.all(cleanups.map((end) => end())));

const START = "2027-01-10T12:00:00Z";

export const pa1 = { assignment: "pa1" };

export const fileOf = (text: string, name = "mykernel1.ts") => ({ name, bytes: Buffer.from(text) });

export const RIGHT = sampleText("pa1/correct/local-flag.ts");
export const WRONG = sampleText("pa1/wrong/pid-in-a-local.ts");
export const BROKEN = sampleText("pa1/zero/syntax-error.ts");

/** Returns the bundled grader's files, with its manifest edited by `change`. */
export async function graderFiles(change: (manifest) => void) {
  const files = await readGraderFolder(bundledGraderFolder());
  const manifest = JSON.parse(files["grader.json"]);
  change(manifest);
  return { ...files, "grader.json": JSON.stringify(manifest) };
}

export async function refusalOf(request: Promise<unknown>): Promise<ApiError> {
  const outcome = await request.catch((error) => error);
  if (outcome instanceof ApiError) return outcome;
  throw new Error(`Expected a refusal, and got ${JSON.stringify(outcome)}`);
}

const graders = new Map();
const reports = new Map();

async function reportsOf(db, { graderVersion, fileName, bytes }) {
  if (!graders.has(graderVersion)) {
    graders.set(graderVersion, loadGrader(await readGraderFiles(db, graderVersion)));
  }
  const key = `${graderVersion} ${fileName} ${bytes}`;
  if (!reports.has(key)) {
    let publicReport;
    const onPublicReport = (report) => void (publicReport = report);
    const grader = graders.get(graderVersion);
    const report = await engine.grade({ grader, fileName, bytes, seed: "test", onPublicReport });
    reports.set(key, { publicReport, report });
  }
  return reports.get(key);
}

/**
 * Starts an API server on an existing database. Unless `options` has a queue, grading jobs are
 * discarded, and tests grade by calling `work`.
 */
export async function startApi(databaseUrl: string, options = {}) {
  const db = openDatabase(databaseUrl);
  const logged: string[] = [];
  const log = pino({ level: "debug" }, { write: (line) => logged.push(line) });
  const app = await buildApp({ db, log, queue: { add: async () => {} }, ...options });
  const url = await app.listen({ host: "127.0.0.1", port: 0 });
  cleanups.push(async () => {
    app.server.closeAllConnections();
    await app.close();
    await db.destroy();
  });
  return { app, db, url, logged };
}

/** Starts a course with its own database and server, for a test that configures or breaks them. */
export async function startCourse({ adminToken = "the-first-instructors-token", ...options } = {}) {
  const databaseUrl = await createDatabase();
  const setUpDb = openDatabase(databaseUrl);
  await migrate(setUpDb);
  await setUpCourse(setUpDb, { adminToken });
  await setUpDb.destroy();

  let time = Date.parse(START);
  // Each call advances the clock by 1 ms, so that no two turn-ins have the same time.
  const now = () => new Date(time++);
  const api = await startApi(databaseUrl, { now, ...options });
  const { db, url } = api;
  const admin = createClient({ url, token: adminToken });

  async function addPerson(login: string, role = "student", details = {}) {
    await admin.addPerson({ body: { login, role, ...details } });
    const { token } = await admin.rotateToken({ params: { login } });
    const client = createClient({ url, token });
    const params = { ...pa1, login };
    return {
      ...client,
      token,
      params,
      /** Turns in this text as a file. */
      send: (text: string, more = {}) =>
        client.turnIn({ params: pa1, file: fileOf(text), ...more }),
      /** Fetches this person's grade in pa1. */
      grade: async () => (await admin.getStanding({ params })).grade,
    };
  }

  /**
   * Runs the queued gradings, as a worker would. `inForce` selects them: true for those of
   * turn-ins, and false for those of regrades. With `publicOnly`, only the report of the public
   * tests is stored.
   */
  async function work({ inForce = [true, false], publicOnly = false } = {}) {
    for (const lane of inForce.flatMap((one) => (one ? ["live", "hidden"] : "regrade"))) {
      for (const { id } of await listClaimable(db, lane, 1000)) {
        const claim = await claimGrading(db, id, { leaseMs: 60_000, maxPreviousAttempts: 5 });
        if (claim === null) continue;
        const { publicReport, report } = await reportsOf(db, claim);
        await storePublicReport(db, claim, publicReport);
        if (!publicOnly) await storeReport(db, claim, report);
      }
    }
  }

  const sql = async (text: string) => (await db.executeQuery(CompiledQuery.raw(text))).rows;

  /** Ends the unfinished gradings as a worker does after its last attempt. */
  const failUnfinished = () =>
    sql(`update gradings set status = 'error', error = 'sandbox died', finished_at = now()
      where status in ('queued', 'running')`);

  const setTime = (instant: string) => void (time = Date.parse(instant));
  const tools = { addPerson, work, failUnfinished, sql, now, setTime };
  return { ...api, ...tools, databaseUrl, admin, adminToken };
}

let shared;

/**
 * Resets the database and server that a test file shares to an empty course. This is much quicker
 * than `startCourse`.
 */
export async function newCourse() {
  if (shared === undefined) {
    shared = await startCourse();
    return shared;
  }
  const { db, sql, adminToken, setTime } = shared;
  const [{ receipt_key }] = await sql("table course");
  const tables =
    "lti_platforms audit_log submissions adjustments regrades assignments people grader_versions course";
  await sql(tables.replace(/\w+/g, "delete from $&;"));
  await setUpCourse(db, { adminToken });
  await db.updateTable("course").set({ receipt_key }).execute();
  setTime(START);
  return shared;
}
