/** A student who takes two courses, each with a server of its own. */
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { startCourse } from "../../apps/api/test/course.ts";
import { run } from "../support/commands.ts";
import { samplePath } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const TURN_IN = "turninprogram1 --no-check --no-wait";
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
let first, second, home, folder, recordPath;

function type(line, { cwd = folder, ...env } = {}) {
  const [command, ...args] = line.split(" ");
  return run(command, args, { cwd, env: { HOME: home, ...env } });
}

/** Runs the command on a changed kernel, and says how many turn-ins each course gained. */
async function turnIn(line = TURN_IN, options = {}) {
  const counts = () =>
    Promise.all([first, second].map(async ({ sql }) => (await sql("table submissions")).length));
  const before = await counts();
  writeFileSync(join(folder, "mykernel1.ts"), `// ${before}\n`, { flag: "a" });
  const outcome = await type(line, options);
  return { ...outcome, gained: (await counts()).map((count, index) => count - before[index]) };
}

beforeAll(async () => {
  [first, second] = await Promise.all([startCourse(), startCourse()]);
  for (const course of [first, second]) course.token = (await course.addPerson("ada")).token;
});

/** Each test's student has fetched the kit from the first course, and then logged in to the second. */
beforeEach(async () => {
  home = temporaryFolder();
  folder = join(home, "pa1");
  recordPath = join(folder, ".umix-kit.json");
  for (const course of [first, second]) {
    await course.sql("delete from submissions");
    await type(`umix login ${course.url} --token ${course.token}`, { cwd: home });
    if (course === first) await type("getprogram1", { cwd: home });
  }
  copyFileSync(samplePath("pa1/correct/local-flag.ts"), join(folder, "mykernel1.ts"));
});

test("a kit is turned in where it came from, after a login to another course", async () => {
  const { gained, stderr } = await turnIn();
  expect(gained).toEqual([1, 0]);
  expect(stderr).toContain(`Using ${first.url}`);
  expect((await turnIn(`${TURN_IN} pa1/mykernel1.ts`, { cwd: home })).gained).toEqual([1, 0]);
  expect((await type("umix status")).stdout).toContain("Turn-in 2");
});

test("a kit is updated from where it came from", async () => {
  await type("getprogram1", { cwd: home });
  expect(readJson(recordPath).server).toBe(first.url);
});

test("UMIX_URL sends it elsewhere, with a warning that has both addresses", async () => {
  const { gained, stderr } = await turnIn(TURN_IN, { UMIX_URL: second.url });
  expect(gained).toEqual([0, 1]);
  expect(stderr).toContain(`came from ${first.url}, but UMIX_URL names ${second.url}`);
});

test("the latest login is where released tools look for it", () => {
  const saved = readJson(join(home, ".config/umix/login.json"));
  expect(saved).toMatchObject({ version: 1, url: second.url, token: second.token });
});

test("without a login to the kit's server, no file and no token goes anywhere", async () => {
  await type(`umix logout ${first.url}`);
  const { gained, status, stderr } = await turnIn(TURN_IN, { UMIX_TOKEN: first.token });
  expect([gained, status]).toEqual([[0, 0], 1]);
  expect(stderr).toContain(`umix login ${first.url}`);
  expect(stderr).toContain(`moved to ${second.url}, set UMIX_URL to that address`);
});

test("a kit that a release wrote goes to the latest login, and an update records that", async () => {
  writeFileSync(recordPath, JSON.stringify({ ...readJson(recordPath), server: undefined }));
  expect((await turnIn()).gained).toEqual([0, 1]);
  await type("getprogram1");
  expect(readJson(recordPath).server).toBe(second.url);
});
