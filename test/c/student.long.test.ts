/** The assignment in C, from the students' package and the system's own Node. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { installedPath } from "#installation";
import { enrol } from "../service/support/course.ts";
import { installTools, newMachine, withClang } from "../student/student-machine.ts";
import { run } from "../support/commands.ts";
import { describeWith } from "../support/programs.ts";
import { samplePath } from "../support/samples.ts";
import { startServer } from "../support/server.ts";

const WRONG = "pa1/wrong/pid-in-a-local.c";
let server, plainTools, toolsWithClang;
let students = 0;

/** Enrols a new student, who fetches the kit in C and replaces its skeleton with a sample. */
async function newStudent(tools, sample) {
  const login = `student${++students}`;
  const { token } = await enrol(server, login);
  const machine = newMachine(tools, { UMIX_URL: server.url, UMIX_TOKEN: token });
  const fetched = await machine.succeed("", "getprogram1 --language c");
  if (sample !== undefined) machine.write(sample, "pa1/mykernel1.c");
  const type = (line) => machine.type("pa1", line);
  return { login, fetched, type, folder: join(machine.home, "pa1") };
}

beforeAll(async () => {
  server = await startServer();
  plainTools = await installTools(installedPath("dist/umix-student.tgz"));
  toolsWithClang = withClang(plainTools);
});
afterAll(() => server?.stop());

test("without clang, a student is told what to install, and can still turn in", async () => {
  const { fetched, type } = await newStudent(plainTools, WRONG);
  expect(fetched).toContain("npm install");
  const { status, stderr } = await type("umix run pa1a.c");
  expect(status).toBe(1);
  expect(stderr).toContain("@yowasp/clang");
  expect((await type("turninprogram1")).stdout).toMatch(/^Received[^]*2 of 6 public tests/);
});

test("with clang beside the package, an exercise prints what it does in TypeScript", async () => {
  const { type } = await newStudent(toolsWithClang);
  const expected = await run("umix", ["run", installedPath("graders/pa1/kit/pa1e.ts")]);
  expect(await type("umix run pa1e.c")).toEqual(expected);
});

test("umix test names the mistake, and the trace shows C's variables", async () => {
  const { type } = await newStudent(toolsWithClang, WRONG);
  const tested = await type("umix test pa1e.c");
  expect(tested).toMatchObject({ status: 1, stdout: expect.stringContaining("pid in a local") });
  const { stdout } = await type("umix run pa1c.c --kernel mykernel1.c --trace");
  expect(stdout).toMatch(/resumed: 0 → 1/);
});

test("kernel and program may be in different languages", async () => {
  const { type } = await newStudent(toolsWithClang);
  const program = samplePath("programs/private-memory");
  const expected = readFileSync(`${program}.out`, "utf8");
  for (const [language, kernel] of [
    ["c", "pa1/correct/local-flag.ts"],
    ["ts", "pa1/correct/later-memcpy.c"],
  ]) {
    const { stdout } = await type(`umix run ${program}.${language} --kernel ${samplePath(kernel)}`);
    expect(stdout).toContain(expected);
  }
});

describeWith("make", "with make", () => {
  test("builds, runs and cleans", async () => {
    const { type, folder } = await newStudent(toolsWithClang);
    expect((await type("make pa1a")).status).toBe(0);
    expect((await type("./pa1a")).stdout).toContain("I am the child, my pid is 2\n");
    await type("make clean");
    expect([existsSync(join(folder, "pa1a")), existsSync(join(folder, "pa1a.c"))]).toEqual([
      false,
      true,
    ]);
  });
});

test("a right kernel of the later edition gets the full grade", async () => {
  const { type, login } = await newStudent(toolsWithClang, "pa1/correct/later-memcpy.c");
  const params = { assignment: "pa1", login };
  expect((await type("turninprogram1")).stdout).toContain("6 of 6 public tests passed");
  const grade = async () => (await server.admin.getStanding({ params })).grade.status;
  await expect.poll(grade, { timeout: 120_000 }).toBe("graded");
  await server.admin.publishGrades({ params, body: { force: true } });
  onTestFinished(() => server.admin.unpublishGrades({ params }));
  expect((await type("umix status")).stdout).toContain("Grade: 100 of 100");
});

test("an assignment that takes no C refuses it", async () => {
  const { type } = await newStudent(plainTools, WRONG);
  const flags = ["--languages", "typescript"];
  await server.admin.createAssignment({ body: { name: "typed" } });
  await run("umix", ["assignment", "set", "typed", ...flags], { env: server.env });
  const { status, stderr } = await type("turninprogram1 --no-check --assignment typed");
  expect(status).toBe(1);
  expect(stderr).toContain("accepts only TypeScript");
});
