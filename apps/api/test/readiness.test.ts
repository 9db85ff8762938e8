import { expect, onTestFinished, test, vi } from "vitest";
import { newCourse, refusalOf, RIGHT, startApi, WRONG } from "./course.ts";

const statusOf = async ({ app }, path) => (await app.inject(path)).statusCode;

test.each([
  ["has no room for a file", "-c temp_file_limit=200kB"],
  ["is read-only", "-c default_transaction_read_only=on"],
])("a server is alive and not ready while its database %s", async (_, options) => {
  const course = await newCourse();
  const url = new URL(course.databaseUrl);
  url.searchParams.set("options", options);
  const api = await startApi(url.href);
  expect(await statusOf(course, "/readyz")).toBe(200);
  expect(await statusOf(api, "/readyz")).toBe(503);
  expect(await statusOf(api, "/healthz")).toBe(200);
});

test("a turn-in that meets a full disk ends readiness, until one is stored or time passes", async () => {
  const course = await newCourse();
  const ana = await course.addPerson("ana");
  vi.useFakeTimers({ toFake: ["performance"] });
  onTestFinished(() => void vi.useRealTimers());
  await course.sql(`create function fill() returns trigger language plpgsql
    as $$ begin raise 'No space left on device' using errcode = 'disk_full'; end $$`);
  async function turnInToFullDisk() {
    await course.sql("create trigger fill before insert on submissions execute function fill()");
    await refusalOf(ana.send(WRONG));
    expect(await statusOf(course, "/readyz")).toBe(503);
    await course.sql("drop trigger fill on submissions");
  }

  await turnInToFullDisk();
  await ana.send(RIGHT);
  expect(await statusOf(course, "/readyz")).toBe(200);

  await turnInToFullDisk();
  vi.advanceTimersByTime(60_000);
  expect(await statusOf(course, "/readyz")).toBe(200);
});
