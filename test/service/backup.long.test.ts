import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Readable, Transform, Writable } from "node:stream";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { createClient } from "#protocol";
import { openDatabase } from "#store";
import { restoreBackup, writeBackup } from "#store/backup";
import { run } from "../support/commands.ts";
import { createDatabase, query } from "../support/database.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { enrol, kernelFile, outcomeOf, PA1 } from "./support/course.ts";

const file = join(temporaryFolder(), "course.backup");
const data = temporaryFolder();
let server, student, original;

beforeAll(async () => {
  server = await startServer({ data });
  student = await enrol(server, "zoe", `Zoë "Z" O'Back\\slash 雪`);
  const kernel = kernelFile("pa1/wrong/pid-in-a-local.ts", "é");
  const { id } = await student.client.turnIn({ params: PA1, file: kernel });
  const body = { score: 0.1 + 0.2, comment: "two\nlines\u2028and a separator" };
  await server.admin.setOverride({ params: { ...PA1, login: "zoe" }, body });
  original = await outcomeOf(server.admin, id);
  expect(await run("umix", ["backup", file, "--data", data])).toMatchObject({ status: 0 });
});
afterAll(() => server.stop());

async function open() {
  const url = await createDatabase();
  const db = openDatabase(url);
  onTestFinished(() => db.destroy());
  return { url, db };
}

const textOf = (bytes) => gunzipSync(bytes).toString();
const edited = (from, to) => gzipSync(textOf(readFileSync(file)).replace(from, to));

it("waits for a reader or a writer that pauses for longer than a transaction may idle", async () => {
  const from = await open();
  const to = await open();
  await restoreBackup(from.db, Readable.from([readFileSync(file)]));
  // Far more than the streams' buffers hold, even compressed.
  await query(
    from.url,
    `insert into audit_log (action) select string_agg(md5(random()::text), '')
     from generate_series(1, 80000) as n group by n % 2000`,
  );
  const [source, target] = [from, to].map(({ url }) =>
    openDatabase(`${url}?idle_in_transaction_session_timeout=1500`),
  );
  onTestFinished(() => Promise.all([source.destroy(), target.destroy()]));
  let chunks = 0;
  const pausing = new Transform({
    transform: (chunk, _, done) => void setTimeout(done, ++chunks === 20 ? 3000 : 0, null, chunk),
  });
  const [written, restored] = await Promise.all([
    writeBackup(source, pausing, "test"),
    restoreBackup(target, pausing),
  ]);
  expect(chunks).toBeGreaterThan(40);
  expect(restored).toEqual(written);
});

it("moves a running course from the embedded database to an external one", async () => {
  const env = { DATABASE_URL: await createDatabase() };
  const restore = await run("umix", ["restore", file], { env });
  expect(restore.stdout).toContain("Restored 2 people and 1 turn-in.");
  const moved = await startServer({ env, workers: 0 });
  onTestFinished(() => moved.stop());

  expect(await moved.admin.getSubmission({ params: { id: original.id } })).toEqual(original);
  const params = { ...PA1, login: "zoe" };
  expect(await moved.admin.getStanding({ params })).toEqual(
    await server.admin.getStanding({ params }),
  );
  expect(await moved.admin.verifyReceipt({ body: original })).toEqual({
    valid: true,
    stored: true,
  });
  const me = await createClient({ url: moved.url, token: student.token }).getMe();
  expect(me.person.login).toBe("zoe");
  await expect(enrol(moved, "newcomer")).resolves.toHaveProperty("token");
});

it("brings back every value exactly", async () => {
  const { db } = await open();
  await restoreBackup(db, Readable.from([readFileSync(file)]));
  const chunks = [];
  const sink = new Writable({
    write: (chunk, _, done) => {
      chunks.push(chunk);
      done();
    },
  });
  await writeBackup(db, sink, "any");
  const contents = (bytes) => textOf(bytes).split("\n").slice(1).sort();
  expect(contents(Buffer.concat(chunks))).toEqual(contents(readFileSync(file)));
});

it("is one instant of a course that keeps changing", async () => {
  let changing = true;
  const changes = (async () => {
    for (let n = 0; changing && n < 500; n++) {
      const { client } = await enrol(server, `student${n}`);
      await client.turnIn({ params: PA1, file: kernelFile("pa1/zero/syntax-error.ts") });
    }
  })();
  const busy = join(temporaryFolder(), "busy.backup");
  await run("umix", ["backup", busy, "--data", data]);
  changing = false;
  await changes;
  const rows = await restoreBackup((await open()).db, Readable.from([readFileSync(busy)]));
  expect(rows.submissions).toBeGreaterThan(1);
  expect([rows.submission_files, rows.gradings]).toEqual([rows.submissions, rows.submissions]);
});

it("is private, and replaces neither a file nor a course", async () => {
  expect(statSync(file).mode & 0o077).toBe(0);
  expect((await run("umix", ["backup", file, "--data", data])).stderr).toContain("exists already");
  const { db } = await open();
  const restore = () => restoreBackup(db, Readable.from([readFileSync(file)]));
  await restore();
  await expect(restore()).rejects.toThrow("this database has a course already");
});

it.each([
  ["is cut short", (bytes) => bytes.subarray(0, -20), /damaged or incomplete/],
  ["has a wrong checksum", (bytes) => bytes.with(-6, bytes.at(-6) ^ 1), /damaged/],
  ["lacks its last line", () => edited(/\{"end".*\n/, ""), /damaged or incomplete/],
  ["is empty", () => Buffer.alloc(0), /damaged/],
  ["is a roster", () => Buffer.from("login,name\n"), /not made by `umix backup`/],
  ["has a newer format", () => edited('"formatVersion":1', '"formatVersion":2'), /newer version/],
  ["has a newer schema", () => edited(/"migration":"/, '"migration":"9'), /newer version/],
])("restores nothing from a file that %s, and can try again", async (_, damage, message) => {
  const { db } = await open();
  const bytes = readFileSync(file);
  await expect(restoreBackup(db, Readable.from([damage(bytes)]))).rejects.toThrow(message);
  expect(await restoreBackup(db, Readable.from([bytes]))).toMatchObject({ submissions: 1 });
});
