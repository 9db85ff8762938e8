import { once } from "node:events";
import { copyFileSync, mkdirSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { installedPath } from "#installation";
import { run, startProgram } from "../support/commands.ts";
import { scoresOfAna, setUpLateTwice } from "../support/late-twice.ts";
import { samplePath } from "../support/samples.ts";
import { openOffice } from "./office.ts";

let office;
const scores = () => scoresOfAna(office.server.admin);

beforeAll(async () => {
  office = await openOffice({ workers: 1 });
  await setUpLateTwice(office.server.admin);
  mkdirSync(join(office.folder, "files"));
  copyFileSync(samplePath("pa1/wrong/pid-in-a-local.ts"), join(office.folder, "files/ana.ts"));
});
afterAll(() => office?.server.stop());

function atTerminal(words: string, input: string) {
  const { folder, server } = office;
  const pretend = "data:text/javascript,process.stdin.isTTY=true";
  const args = ["--import", pretend, installedPath("bin/umix.js"), ...words.split(" ")];
  const options = { cwd: folder, env: { ...server.env, HOME: folder }, input };
  return startProgram(process.execPath, args, options).ended;
}

const FREED = /ana +next +70 +100/;
const WAITS = /ana +next +70 +pending +Once graded, the grade can be from 70 to 100\./;

test.each([
  ["override set pa1 ana 95 --comment Agreed", FREED],
  ["extension set pa1 ana --due 2020-01-14T12:00:00Z", FREED],
  ["submissions withdraw pa1 ana 1 --comment Slip", FREED],
  ["assignment set pa1 --late-days 0", FREED],
  ["course set --late-days 6", FREED],
  ["course extra-late-days ana 3", FREED],
  ["grades unpublish pa1", /ana +next +70 +pending/],
  ["submissions add pa1 ana files/ana.ts --at due", WAITS],
  ["submissions import files --assignment pa1", WAITS],
])("%s --dry-run names the other grade, and changes nothing", async (words, move) => {
  const { revision } = await office.server.admin.getRevision();
  expect(await office.umix(`${words} --dry-run`)).toMatch(move);
  expect(await office.server.admin.getRevision()).toEqual({ revision });
});

test("a dry run is not sent to a server that would take it for the change", async () => {
  const me = await office.server.admin.getMe();
  const asked = [];
  await using earlier = createServer(({ method, url }, response) => {
    asked.push(`${method} ${url}`);
    response.end(JSON.stringify({ ...me, server: { ...me.server, hasDryRuns: undefined } }));
  }).listen(0, "127.0.0.1");
  await once(earlier, "listening");
  const env = { ...office.server.env, UMIX_URL: `http://127.0.0.1:${earlier.address().port}` };
  const args = "course set --late-days 6 --dry-run".split(" ");
  const { status, stderr } = await run("umix", args, { env });
  expect({ status, asked }).toEqual({ status: 1, asked: ["GET /api/v1/me"] });
  expect(stderr).toContain("Nothing was sent");
});

test.each(["course set --late-days 6", "submissions import files --assignment pa1 --at due"])(
  "at a terminal, %s shows the grades and asks first",
  async (words) => {
    const { status, stderr } = await atTerminal(words, "n\n");
    expect(stderr).toMatch(/ana +next +70[^]*published grade[^]*Go ahead\?[^]*Nothing was changed/);
    expect(status).toBe(1);
    expect(await scores()).toEqual([100, 70]);
  },
);

test("a yes makes the change, a script is not asked, and the audit log has the grades", async () => {
  onTestFinished(() => office.server.admin.updateCourseSettings({ body: { lateDays: 3 } }));
  expect((await atTerminal("course set --late-days 6", "y\n")).stdout).toMatch(FREED);
  const [{ effects }] = await office.json("course set --late-days 0");
  expect(effects).toMatchObject({ applied: true, moves: { length: 2 } });
  expect(await scores()).toEqual([70, 70]);
  expect(await office.umix("audit --limit 3")).toMatch(/ana +pa1 +100 +70[^]*ana +next +70 +100/);
});
