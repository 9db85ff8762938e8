/** A DATABASE_URL that works in psql works here, or the message says what to change. */
import { sql } from "kysely";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect as connectTcp, createServer, Socket } from "node:net";
import { join } from "node:path";
import { TLSSocket } from "node:tls";
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from "vitest";
import { openGradeSyncQueue } from "#queue";
import { connect } from "../../apps/cli/src/commands/service/course-database.ts";
import { createDatabase, query } from "../support/database.ts";
import { describeWith } from "../support/programs.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

let url;
beforeAll(async () => {
  url = await createDatabase();
});

async function ask(databaseUrl, text) {
  await using started = new AsyncDisposableStack();
  return (await sql.raw(text).execute(await connect(databaseUrl, started))).rows;
}

async function passJobThroughQueue(databaseUrl) {
  const queue = await openGradeSyncQueue({ databaseUrl, log: { warn() {} } });
  onTestFinished(() => queue.close());
  const { promise: handled, resolve } = Promise.withResolvers();
  const consumer = await queue.consume(async (assignment) => resolve(assignment));
  onTestFinished(() => consumer.close());
  await queue.add("pa1");
  expect(await handled).toBe("pa1");
}

it("applies the URL's options beside the queue's own", async () => {
  const named = `${url}?options=-c%20application_name%3Dcampus&connect_timeout=5`;
  expect(await ask(named, "show application_name")).toEqual([{ application_name: "campus" }]);
  await passJobThroughQueue(named);
  const names = `select distinct application_name from pg_stat_activity
    where datname = current_database() and pid <> pg_backend_pid()`;
  expect(await query(url, names)).toContainEqual({ application_name: "campus" });
});

it("probes a silent host after seconds, and not after the system's two hours", async () => {
  const setKeepAlive = vi.spyOn(Socket.prototype, "setKeepAlive");
  onTestFinished(() => setKeepAlive.mockRestore());
  await ask(url, "select");
  expect(setKeepAlive.mock.calls).toEqual([[true, 10_000]]);
});

it.each([
  ["sslmode=prefer", "sslmode=disable"],
  ["sslmode=require", "sslmode=disable"],
  ["sslrootcert=system", "sslmode=verify-full"],
])("says what to write in place of %s, for a server without TLS", async (given, remedy) => {
  await expect(ask(`${url}?${given}`, "select")).rejects.toHaveProperty(
    "hint",
    expect.stringContaining(remedy),
  );
});

describeWith("openssl", "a server whose certificate is its own, and for another name", () => {
  const folder = temporaryFolder();
  let front, secure;

  function makeCertificate(name) {
    const [key, cert] = ["key", "crt"].map((ending) => join(folder, `${name}.${ending}`));
    const request = `req -x509 -newkey rsa:2048 -nodes -subj /CN=${name}`.split(" ");
    execFileSync("openssl", [...request, "-keyout", key, "-out", cert], { stdio: "ignore" });
    return { key: readFileSync(key), cert: readFileSync(cert) };
  }

  beforeAll(async () => {
    const identity = makeCertificate("own");
    makeCertificate("other");
    const { port, hostname } = new URL(url);
    // It agrees to PostgreSQL's request for TLS, and passes the rest on to the real server.
    front = createServer((socket) =>
      socket.once("data", () => {
        socket.write("S");
        const client = new TLSSocket(socket, { isServer: true, ...identity });
        const server = connectTcp(Number(port), hostname).on("error", () => client.destroy());
        client.on("error", () => {}).on("close", () => server.destroy());
        client.pipe(server).pipe(client);
      }),
    );
    await once(front.listen(0, hostname), "listening");
    const base = url.replace(`:${port}/`, `:${front.address().port}/`);
    secure = (given) => `${base}?${given.replace("FOLDER", folder)}`;
  });
  afterAll(() => void front.close());

  it.each([
    "sslmode=require",
    "sslmode=prefer",
    "sslmode=no-verify",
    "sslmode=verify-ca&sslrootcert=FOLDER/own.crt",
  ])("is reached under %s", async (given) => {
    expect(await ask(secure(given), "select 1 as one")).toEqual([{ one: 1 }]);
  });

  it("carries the queue under sslmode=require", () =>
    passJobThroughQueue(secure("sslmode=require")));

  it.each([
    "sslmode=verify-full",
    "sslmode=verify-full&sslrootcert=FOLDER/own.crt",
    "sslmode=verify-ca&sslrootcert=FOLDER/other.crt",
    "sslmode=require&sslrootcert=FOLDER/other.crt",
  ])("is refused under %s, with a remedy", async (given) => {
    await expect(ask(secure(given), "select")).rejects.toHaveProperty(
      "hint",
      expect.stringContaining("sslrootcert=FILE"),
    );
  });
});
