/** One student does every assignment, with only the students' package and a real server. */
import { copyFileSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { installedPath } from "#installation";
import { KINDS, NUMBERS, kindsNumbered } from "#kinds";
import { languageOf } from "#umix";
import { LATER_GRADERS, samplesOf } from "../grading/later-kinds.ts";
import { run, startProgram } from "../support/commands.ts";
import { samplePath } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { SYSTEM_PATH } from "./student-machine.ts";

const LATER_NUMBERS = NUMBERS.slice(1);

const home = temporaryFolder();
const env = {
  HOME: home,
  PATH: join(home, "tools/bin") + delimiter + SYSTEM_PATH,
  NODE_PATH: undefined,
};
let server;

const type = (folder, line) =>
  startProgram("sh", ["-c", line], { cwd: join(home, folder), env }).ended;
const write = (sample, path) => copyFileSync(samplePath(sample), join(home, path));

async function succeed(folder, line) {
  const { status, stdout, stderr } = await type(folder, line);
  expect(status, `${line}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** The report's own command must show the failure again. */
async function expectReplay(folder, report) {
  const { status, stdout } = await type(folder, /^Replay it: (.*)/m.exec(report)[1]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/The rule ".*" is broken/);
}

beforeAll(async () => {
  server = await startServer();
  await server.admin.addPerson({ body: { login: "ada", role: "student", name: "Ada Sample" } });
  const { token } = await server.admin.rotateToken({ params: { login: "ada" } });
  Object.assign(env, { UMIX_URL: server.url, UMIX_TOKEN: token });
  for (const name of LATER_GRADERS) {
    await run("umix", ["assignment", "create", name, "--grader", name], { env: server.env });
  }
  await succeed(
    "",
    `npm install --global --prefix tools --allow-remote=all --no-audit ${server.url}/kit/umix-student.tgz`,
  );
});
afterAll(() => server?.stop());

test("the context switch", async () => {
  await succeed("", "getprogram1");
  write("pa1/correct/local-flag.ts", "pa1/mykernel1.ts");
  expect(await succeed("pa1", "turninprogram1")).toContain("6 of 6 public tests passed");
});

test("the scheduler", async () => {
  await succeed("", "getprogram2");
  expect(await succeed("pa2", "umix run pa2a.ts")).toMatch(/a{20}b{20}/);
  const skeleton = await type("pa2", "umix test");
  expect(skeleton.status).toBe(1);
  await expectReplay("pa2", skeleton.stdout);

  write("pa2/correct/stride.ts", "pa2/mykernel2.ts");
  expect(await succeed("pa2", "make pa2a >&2 && ./pa2a")).toMatch(/(ab){10}/);
  expect(await succeed("pa2", "umix test")).toContain("keeps the rules in 8 of 8 tests");
  expect(await succeed("pa2", "turninprogram2")).toContain("4 of 4 public tests passed");
  expect((await type("pa2", "turninprogram1")).stderr).toContain("turninprogram2");
});

test("the semaphores go in even if the road is missing", async () => {
  await succeed("", "getprogram3");
  write("pa3/correct/ring-per-semaphore.ts", "pa3/mykernel3.ts");
  rmSync(join(home, "pa3/pa3d.ts"));
  const { status, stdout, stderr } = await type("pa3", "turninprogram3");
  expect(status).toBe(1);
  expect(stdout).toContain("mykernel3.ts is turn-in 1 of ada for pa3.");
  expect(stderr).toContain("Your road was NOT received");
});

test("a race in the road is found, replayed and mended", async () => {
  await succeed("pa3", "getprogram3");
  expect((await type("pa3", "umix run pa3d.ts")).stdout).toContain("CRASH!");
  write("pa3-road/wrong/counts-outside-the-lock.ts", "pa3/pa3d.ts");
  const { stdout } = await type("pa3", "umix test --workload '0W60 0W70'");
  expect(stdout).toContain("A race on a shared variable");
  await expectReplay("pa3", stdout);

  write("pa3-road/correct/dispatcher-lets-cars-in.ts", "pa3/pa3d.ts");
  await succeed("pa3", "umix test");
  expect((await succeed("pa3", "turninprogram3")).match(/^Received/gm)).toHaveLength(2);
});

test("threads can be turned in without clang, and run with it", async () => {
  expect(await succeed("", "getprogram4")).toContain("npm install");
  write("pa4/correct/growing-array-loop.c", "pa4/mythreads.c");
  expect(await succeed("pa4", "turninprogram4")).toContain("3 of 3 public tests passed");

  symlinkSync(installedPath("node_modules/@yowasp"), join(home, "tools/lib/node_modules/@yowasp"));
  expect(await succeed("pa4", "umix run pa4c.c --kernel mythreads.c")).toBe(
    await succeed("pa4", "umix run pa4c.c"),
  );
  expect(await succeed("pa4", "umix run pa4b.c")).toMatch(/are 6[56]\d{3} bytes apart/);
  await succeed("pa4", "umix test");
});

test("each kit compiles in C too", async () => {
  await succeed("", "mkdir c");
  for (const number of LATER_NUMBERS) await succeed("c", `getprogram${number} -l c`);
  for (const folder of readdirSync(join(home, "c"))) await succeed(join("c", folder), "umix check");
});

test.each(LATER_NUMBERS)("right samples go in as assignment %i", async (number) => {
  const kinds = kindsNumbered(number);
  const folder = kinds[0].grader;
  await succeed("", `getprogram${number}`);
  for (const kind of kinds) {
    const [skeleton] = kind.fileNames;
    const isInItsLanguage = ({ fileName }) => languageOf(fileName) === languageOf(skeleton);
    copyFileSync(samplesOf(kind.grader).find(isInItsLanguage).path, join(home, folder, skeleton));
  }
  await succeed(folder, `turninprogram${number}`);
});

test("all grades are full", async () => {
  for (const assignment of ["pa1", ...LATER_GRADERS]) {
    const params = { assignment, login: "ada" };
    const status = async () => (await server.admin.getStanding({ params })).grade.status;
    await expect.poll(status, { timeout: 120_000 }).toBe("graded");
    await server.admin.publishGrades({ params, body: { force: true } });
  }
  expect((await succeed("", "umix status")).match(/Grade: 100 of 100/g)).toHaveLength(KINDS.length);
  expect((await succeed("pa3", "umix status")).match(/Grade: /g)).toHaveLength(2);
});

test("a regrade cannot give an assignment a grader of another kind", async () => {
  const request = { params: { assignment: "pa2" }, body: { graderVersion: "pa3" } };
  await expect(server.admin.startRegrade(request)).rejects.toThrow("of the kind scheduler");
});
