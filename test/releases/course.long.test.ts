/** A term is run with the first release. What it stored, and its script, must still work. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { installedPath, installedVersion } from "#installation";
import { run } from "../support/commands.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { ask, lostFields, readCourse, restore, untilGraded } from "./support/course.ts";
import { BUILD_TIMEOUT_MS, buildRelease, RELEASES } from "./support/releases.ts";
import { runTerm } from "./support/term.ts";

const PA1 = "/assignments/pa1";

const gradesOf = (students) =>
  Object.fromEntries(students.map(({ login, grade }) => [login, grade.score]));

describe("a course of release 1.0.0", () => {
  const [release] = RELEASES;
  const data = join(temporaryFolder(), "data");
  const backup = join(temporaryFolder(), "course.backup");
  let root, term, stored;

  beforeAll(async () => {
    root = await buildRelease(release);
    const server = await startServer({ root, data });
    try {
      term = await runTerm({ root, server, release: root });
      stored = await readCourse(server, term.tokens);
      const saved = await run("umix", ["backup", backup, "--data", data], { root });
      expect(saved.status, saved.stderr).toBe(0);
    } finally {
      await server.stop();
    }
  }, BUILD_TIMEOUT_MS);

  it("has grades that a late day, an extension, a pin, an override, a waiver and a regrade moved", () => {
    const { alder, ...others } = gradesOf(stored[`admin ${PA1}/students`].students);
    expect(others).toEqual({ birch: 90, cedar: 100, dogwood: 42.5, elm: 100, fir: 100, gum: null });
    expect(alder).toBeLessThan(gradesOf(term.beforeRegrade).alder);
  });

  describe.each([
    ["data folder", () => data],
    ["backup", () => restore(backup)],
  ])("opened from its %s", (_, dataFolder) => {
    let server;
    beforeAll(async () => {
      server = await startServer({ data: await dataFolder() });
    });
    afterAll(() => server?.stop());

    it("has the same grades, reports, files, graders and kit, under the same tokens", async () => {
      expect(await readCourse(server, term.tokens)).toMatchObject(stored);
    });

    it("honours its receipts", async () => {
      const receipts = Object.entries(term.printed)
        .filter(([words]) => words.startsWith("submissions add"))
        .flatMap(([, objects]) => objects);
      expect(receipts).toHaveLength(7);
      for (const body of receipts) {
        const verdict = await server.admin.verifyReceipt({ body });
        expect(verdict).toMatchObject({ valid: true, stored: true });
      }
    });

    it("undoes its regrade", async () => {
      await server.admin.undoRegrade({ params: { id: 1 } });
      const { students } = await ask(server, `${PA1}/students`);
      expect(gradesOf(students)).toEqual(gradesOf(term.beforeRegrade));
    });

    it.each([
      ["correct/local-flag.ts", "mykernel1.ts", true],
      ["correct/struct-copies.c", "mykernel1.c", true],
      ["wrong/pid-in-a-local.ts", "mykernel1.ts", false],
    ])("grades %s with its stored grader", async (kernel, name, isRight) => {
      const { id } = await server.admin.turnInForStudent({
        params: { assignment: "pa1", login: "gum" },
        file: { name, bytes: readFileSync(join(root, "fixtures/kernels", kernel)) },
      });
      await untilGraded(server);
      const { report } = await ask(server, `/submissions/${id}`);
      const { graderVersion } = await ask(server, PA1);
      expect(stored).toHaveProperty([`admin /graders/${graderVersion}`]);
      expect(report).toMatchObject({
        status: "graded",
        graderVersion,
        engineVersion: installedVersion(),
      });
      expect(report.score === 100).toBe(isRight);
    });
  });

  it("can be made by the same script today, whose commands print every field that they did", async () => {
    const server = await startServer();
    onTestFinished(() => server.stop());
    const today = await runTerm({ root: installedPath(), server, release: root });
    expect(lostFields(term.printed, today.printed)).toEqual([]);
  });
});
