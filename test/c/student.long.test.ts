/** The assignment in C, from the students' package and the system's own Node. */
import { copyFileSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { installedPath } from "#installation";
import { SYSTEM_PATH } from "../student/student-machine.ts";
import { run, startProgram } from "../support/commands.ts";
import { describeWith } from "../support/programs.ts";
import { samplePath } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const home = temporaryFolder();
const folder = join(home, "pa1");
const PATH = join(home, "tools/bin") + delimiter + SYSTEM_PATH;
const env = { HOME: home, PATH, NODE_PATH: undefined };
const params = { assignment: "pa1", login: "ada" };
let server;

function type(line) {
  const [command, ...args] = line.split(" ");
  return startProgram(command, args, { cwd: existsSync(folder) ? folder : home, env }).ended;
}

const write = (sample) => copyFileSync(samplePath(sample), join(folder, "mykernel1.c"));

beforeAll(async () => {
  server = await startServer();
  await server.admin.addPerson({ body: { login: "ada", role: "student", name: "Ada Sample" } });
  const { token } = await server.admin.rotateToken({ params });
  Object.assign(env, { UMIX_URL: server.url, UMIX_TOKEN: token });
  const flags = `--global --prefix ${join(home, "tools")} --no-audit --no-update-notifier`;
  await type(`npm install ${flags} ${installedPath("dist/umix-student.tgz")}`);
});
afterAll(() => server?.stop());

test("without clang, a student is told what to install, and can still turn in", async () => {
  expect((await type("getprogram1 --language c")).stdout).toContain("npm install");
  const { status, stderr } = await type("umix run pa1a.c");
  expect(status).toBe(1);
  expect(stderr).toContain("@yowasp/clang");

  write("pa1/wrong/pid-in-a-local.c");
  expect((await type("turninprogram1")).stdout).toMatch(/^Received[^]*2 of 6 public tests/);
});

test("with clang beside the package, an exercise prints what it does in TypeScript", async () => {
  symlinkSync(installedPath("node_modules/@yowasp"), join(home, "tools/lib/node_modules/@yowasp"));
  const expected = await run("umix", ["run", installedPath("graders/pa1/kit/pa1e.ts")]);
  expect(await type("umix run pa1e.c")).toEqual(expected);
});

test("umix test names the mistake, and the trace shows C's variables", async () => {
  const tested = await type("umix test pa1e.c");
  expect(tested).toMatchObject({ status: 1, stdout: expect.stringContaining("pid in a local") });
  const { stdout } = await type("umix run pa1c.c --kernel mykernel1.c --trace");
  expect(stdout).toMatch(/resumed: 0 → 1/);
});

test("kernel and program may be in different languages", async () => {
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
  write("pa1/correct/later-memcpy.c");
  expect((await type("turninprogram1")).stdout).toContain("6 of 6 public tests passed");
  const grade = async () => (await server.admin.getStanding({ params })).grade.status;
  await expect.poll(grade, { timeout: 120_000 }).toBe("graded");
  await server.admin.publishGrades({ params, body: { force: true } });
  expect((await type("umix status")).stdout).toContain("Grade: 100 of 100");
});

test("an assignment that takes no C refuses it", async () => {
  const flags = ["--languages", "typescript"];
  await server.admin.createAssignment({ body: { name: "typed" } });
  await run("umix", ["assignment", "set", "typed", ...flags], { env: server.env });
  const { status, stderr } = await type("turninprogram1 --no-check --assignment typed");
  expect(status).toBe(1);
  expect(stderr).toContain("accepts only TypeScript");
});
