import { createClient } from "#protocol";
import { openQueue } from "#queue";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { describeWith } from "../../../test/support/programs.ts";
import { startRedis } from "../../../test/support/redis.ts";
import { fileOf, pa1, refusalOf, RIGHT, startApi, startCourse } from "./course.ts";

/** A line to the database that can be cut and mended. */
async function startRelay(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const folder = url.searchParams.get("host");
  const port = Number(url.searchParams.get("port") ?? (url.port || 5432));
  const target = folder ? { path: `${folder}/.s.PGSQL.${port}` } : { host: url.hostname, port };
  const sockets = [];
  const relay = createServer((near) => {
    const far = connect(target);
    for (const socket of [near, far]) sockets.push(socket.on("error", () => {}));
    near.pipe(far).pipe(near);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  const relayPort = relay.address().port;
  const cut = () => {
    relay.close();
    for (const socket of sockets.splice(0)) socket.destroy();
  };
  onTestFinished(cut);
  return {
    url: Object.assign(url, { host: `127.0.0.1:${relayPort}`, search: "" }).href,
    cut,
    mend: () => once(relay.listen(relayPort, "127.0.0.1"), "listening"),
  };
}

test("when the database goes away the student is told so, and the server recovers by itself", async () => {
  const course = await startCourse();
  const { token } = await course.addPerson("ana");
  const relay = await startRelay(course.databaseUrl);
  const { app, url } = await startApi(relay.url);
  const turnIn = () => createClient({ url, token }).turnIn({ params: pa1, file: fileOf(RIGHT) });
  const health = async () => [
    (await app.inject("/healthz")).statusCode,
    (await app.inject("/readyz")).statusCode,
  ];

  const blocker = await course.db.startTransaction().execute();
  await blocker.executeQuery({ sql: "lock table submission_files", parameters: [], query: {} });
  const inMidTransaction = refusalOf(turnIn());
  const waiting = `select 1 from pg_stat_activity
    where datname = current_database() and wait_event_type = 'Lock'`;
  await vi.waitUntil(async () => (await course.sql(waiting)).length > 0, 30_000);
  relay.cut();
  await blocker.commit().execute();

  for (const refusal of [await inMidTransaction, await refusalOf(turnIn())]) {
    expect(refusal).toMatchObject({ status: 503, code: "unavailable" });
    expect(refusal.message).toMatch(/^The file was not received\. .*database/);
  }
  expect(await health()).toEqual([200, 503]);
  await relay.mend();
  expect(await turnIn()).toMatchObject({ number: 1, repeat: false });
  expect(await health()).toEqual([200, 200]);
});

test("when the disk is full at the commit, the student is told so and no part is kept", async () => {
  const { addPerson, sql } = await startCourse();
  const ana = await addPerson("ana");
  await sql(`
    create function fill() returns trigger language plpgsql
      as $$ begin raise 'No space left on device' using errcode = 'disk_full'; end $$;
    create constraint trigger fill after insert on gradings initially deferred
      for each row execute function fill()`);
  expect((await refusalOf(ana.send(RIGHT))).message).toMatch(/not received\. .*disk is full/);
  expect(await sql("table submissions")).toEqual([]);
});

test("when the database goes away in mid-commit, the file is not declared lost", async () => {
  const { addPerson, sql } = await startCourse();
  const ana = await addPerson("ana");
  await sql(`
    create function hang_up() returns trigger language plpgsql
      as $$ begin perform pg_terminate_backend(pg_backend_pid()); return null; end $$;
    create constraint trigger hang_up after insert on gradings initially deferred
      for each row execute function hang_up()`);
  const refusal = await refusalOf(ana.send(RIGHT));
  expect(refusal).toMatchObject({ status: 503, code: "unconfirmed" });
  expect(refusal.message).toMatch(/^The server .* may or may not have been received/);
});

test("a server stops being ready when a newer one upgrades the database", async () => {
  const { app, sql } = await startCourse();
  await sql("insert into kysely_migration values ('9999-future', now())");
  expect((await app.inject("/readyz")).statusCode).toBe(503);
});

describeWith("redis-server", "while Redis is down", () => {
  test("a turn-in is accepted, and waits in the database", async () => {
    const redis = await startRedis();
    const log = pino({ level: "silent" });
    const queue = await openQueue({ databaseUrl: "", redisUrl: redis.url, log });
    onTestFinished(() => queue.close());
    await redis.stop();
    const { addPerson, admin, app } = await startCourse({ queue });

    expect((await (await addPerson("ana")).send(RIGHT)).status).toBe("queued");
    expect((await admin.getOperations()).queue.waiting).toBe(1);
    expect((await app.inject("/readyz")).statusCode).toBe(200);
  });
});
