import { spawn } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { query } from "../../../../test/support/database.ts";
import { temporaryFolder } from "../../../../test/support/temporary-folder.ts";
import {
  DataFolderInUseError,
  lockDataFolder,
  startEmbeddedPostgres,
} from "../../src/embedded/index.ts";

// Its mode is 0700, so as root this is also the case of a private home.
const folder = join(temporaryFolder(), "a course's data");
const pidFile = (data) => join(data, "postgres/cluster/postmaster.pid");
const start = (data) => startEmbeddedPostgres(data, { durable: false });
const notes = (server) => query(server.url, "SELECT note FROM notes");
let postgres;

beforeAll(async () => {
  postgres = await start(folder);
  await query(postgres.url, "CREATE TABLE notes AS SELECT 'kept' AS note");
});
afterAll(() => postgres.stop());

it("lets nobody in without the password", async () => {
  const url = Object.assign(new URL(postgres.url), { password: "guess" });
  await expect(query(url.href, "SELECT 1")).rejects.toThrow(/password authentication failed/);
});

it("comes back by itself after being killed", async () => {
  process.kill(Number.parseInt(readFileSync(pidFile(folder), "utf8")), "SIGKILL");
  await vi.waitFor(async () => expect(await notes(postgres)).toEqual([{ note: "kept" }]), 60_000);
});

it("leaves the original's server alone when started on a copy of its folder", async () => {
  const original = readFileSync(pidFile(folder), "utf8");
  await query(postgres.url, "CHECKPOINT");
  const copy = temporaryFolder();
  cpSync(folder, copy, { recursive: true });
  const second = await start(copy);
  expect(await notes(second)).toEqual([{ note: "kept" }]);
  await second.stop();
  expect(readFileSync(pidFile(folder), "utf8")).toBe(original);
});

it("is not put off by a pid file that now names another program", async () => {
  await postgres.stop();
  const bystander = spawn("sleep", ["100"]);
  writeFileSync(pidFile(folder), `${bystander.pid}\n`);
  postgres = await start(folder);
  expect(await notes(postgres)).toEqual([{ note: "kept" }]);
  expect(bystander.kill()).toBe(true);
});

it("gives a data folder to one holder at a time", async () => {
  const first = await lockDataFolder(folder);
  await expect(lockDataFolder(folder)).rejects.toThrow(DataFolderInUseError);
  first.markStopping();
  const next = lockDataFolder(folder);
  first.release();
  (await next).release();
});
