/** A term of five assignments is run with release 1.1.0. What it stored, and its script, must still work. */
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { installedPath, installedVersion } from "#installation";
import { run } from "../support/commands.ts";
import { launch, startPlatform } from "../support/platform.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { ask, lostFields, readCourse, restore, untilGraded } from "./support/course.ts";
import { BUILD_TIMEOUT_MS, buildRelease, RELEASES } from "./support/releases.ts";
import { CEDAR_AT_THE_SITE, runWholeTerm, TURN_INS } from "./support/whole-term.ts";

/** LTI needs a public address. The tests send their requests to the server's real one. */
const env = { UMIX_PUBLIC_URL: "http://127.0.0.1:1" };

const TERM_PATHS = [
  "/course",
  "/requests?includeResolved=true",
  "/accounts",
  "/lti",
  "/assignments/pa2/push",
];

const RIGHT = TURN_INS.filter(([, , file]) => file.includes("/correct/"));
const WRONG = TURN_INS.filter(([, , file]) => file.includes("/wrong/"));

async function gradesIn(server) {
  const { students } = await ask(server, "/grade-book");
  return Object.fromEntries(
    students.map(({ login, grades }) => [login, grades.map(({ score }) => score)]),
  );
}

const rubricOf = ({ tests }) =>
  tests.map(({ name, heading, visibility, maxScore }) => [name, heading, visibility, maxScore]);

describe("a course of release 1.1.0", () => {
  const release = RELEASES.find(({ version }) => version === "1.1.0");
  const data = join(temporaryFolder(), "data");
  const backup = join(temporaryFolder(), "course.backup");
  let root, site, term, stored, grades;

  function storedReportOf(assignment, login) {
    const [{ id }] = stored[`admin /assignments/${assignment}/students/${login}`].submissions;
    return stored[`admin /submissions/${id}`].report;
  }

  beforeAll(async () => {
    root = await buildRelease(release);
    site = await startPlatform("canvas");
    const server = await startServer({ root, data, env });
    try {
      term = await runWholeTerm({ root, server, release: root, site });
      stored = await readCourse(server, term.tokens, TERM_PATHS);
      grades = await gradesIn(server);
      const saved = await run("umix", ["backup", backup, "--data", data], { root });
      expect(saved.status, saved.stderr).toBe(0);
    } finally {
      await server.stop();
    }
  }, BUILD_TIMEOUT_MS);
  afterAll(() => site?.close());

  it("has grades that late days paid for, comments, a request and a grade at the course site", () => {
    // Alder's two days went on pa1. Birch's three went on both parts of pa3 together, and on pa4.
    expect(grades.alder).toEqual([100, 90, null, null, null]);
    expect(grades.birch).toEqual([null, null, 100, 100, 100]);
    expect(JSON.stringify(stored)).toMatch(/See the third lecture[^]*Count the waiters/);
    expect(stored["admin /requests?includeResolved=true"].requests[0].messages).toHaveLength(2);
    expect(site.grades.get("1").score).toBe(90);
  });

  describe.each([
    ["data folder", () => data],
    ["backup", () => restore(backup)],
  ])("opened from its %s", (source, dataFolder) => {
    let server;
    beforeAll(async () => {
      server = await startServer({ data: await dataFolder(), env });
      site.trust(server.url);
    });
    afterAll(() => server?.stop());

    it("has the same grades, reports, comments, requests, accounts and course site", async () => {
      expect(await readCourse(server, term.tokens, TERM_PATHS)).toMatchObject(stored);
      expect(await gradesIn(server)).toEqual(grades);
    });

    it("adds nothing to a stored report", async () => {
      for (const [key, { id, report }] of Object.entries(stored)) {
        if (!/^admin \/submissions\/[^/]+$/.test(key)) continue;
        expect((await ask(server, `/submissions/${id}`)).report).toEqual(report);
      }
    });

    it("signs in the account that was tied, whatever it is now called", async () => {
      const renamed = { ...CEDAR_AT_THE_SITE, login: "other", email: "other@example.edu" };
      expect((await launch(site, server.url, renamed)).person.login).toBe("cedar");
    });

    it("sends nothing twice to the column that it made", async () => {
      const { length } = site.posts;
      const pushed = await run("umix", ["lti", "push", "pa2"], { env: server.env });
      expect(pushed.status, pushed.stderr).toBe(0);
      expect([site.columns.length, site.posts.length]).toEqual([1, length]);
    });

    // Both sources hold the same graders, so grading with one of them is enough.
    if (source === "backup") return;

    it.each(RIGHT)("gives full marks under the stored rubric of %s", async (name, login, file) => {
      const { id } = await server.admin.turnInForStudent({
        params: { assignment: name, login },
        file: { name: basename(file), bytes: readFileSync(join(root, "fixtures", file)) },
      });
      await untilGraded(server);
      const { report } = await ask(server, `/submissions/${id}`);
      const before = storedReportOf(name, login);
      expect(report).toMatchObject({
        score: 100,
        graderVersion: before.graderVersion,
        engineVersion: installedVersion(),
      });
      expect(rubricOf(report)).toEqual(rubricOf(before));
    });
  });

  it.each(WRONG)("has a report of %s whose replays still fail", async (name, login, file) => {
    const { fileName, source, workload, difference } = storedReportOf(
      name,
      login,
    ).smallestFailingProgram;
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, fileName), source);
    const replays =
      workload === undefined
        ? [["test", fileName]]
        : [
            ["run", fileName],
            ["run", "--workload", workload],
          ];
    for (const replay of replays) {
      const args = [...replay, "--kernel", join(root, "fixtures", file)];
      const { status, stdout, stderr } = await run("umix", args, { cwd });
      expect(status, replay.join(" ")).toBe(1);
      expect(stdout + stderr).toContain(difference.rule ?? "FAIL");
    }
  });

  it("can be made by the same script today, with the same fields and grades", async () => {
    const [server, newSite] = await Promise.all([startServer({ env }), startPlatform("canvas")]);
    onTestFinished(() => server.stop());
    onTestFinished(() => newSite.close());
    const today = await runWholeTerm({
      root: installedPath(),
      server,
      release: root,
      site: newSite,
    });
    expect(lostFields(term.printed, today.printed)).toEqual([]);
    expect(await gradesIn(server)).toMatchObject({ alder: grades.alder, birch: grades.birch });
  });
});
