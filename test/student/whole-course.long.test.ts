/** A student does each assignment, with only the students' package and a real server. */
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { KINDS, ASSIGNMENT_NUMBERS } from "#kinds";
import { LATER_GRADERS } from "../grading/later-kinds.ts";
import { enrol } from "../service/support/course.ts";
import { run } from "../support/commands.ts";
import { startServer } from "../support/server.ts";
import { installTools, newMachine, withClang } from "./student-machine.ts";

/** The right sample that the student writes into each kit, by its path in their home folder. */
const SOLUTIONS = {
  "pa1/mykernel1.ts": "pa1/correct/local-flag.ts",
  "pa2/mykernel2.ts": "pa2/correct/stride.ts",
  "pa3/mykernel3.ts": "pa3/correct/ring-per-semaphore.ts",
  "pa3/pa3d.ts": "pa3-road/correct/dispatcher-lets-cars-in.ts",
  "pa4/mythreads.c": "pa4/correct/growing-array-loop.c",
};

let server, plainTools, toolsWithClang;

beforeAll(async () => {
  server = await startServer();
  for (const name of LATER_GRADERS) {
    await run("umix", ["assignment", "create", name, "--grader", name], { env: server.env });
  }
  plainTools = await installTools(`${server.url}/kit/umix-student.tgz`);
  toolsWithClang = withClang(plainTools);
});
afterAll(() => server?.stop());

async function newStudent(login, tools = toolsWithClang) {
  const { token } = await enrol(server, login);
  const machine = newMachine(tools, { UMIX_URL: server.url, UMIX_TOKEN: token });
  const solve = (path) => machine.write(SOLUTIONS[path], path);

  /** The report's own command must show the failure again. */
  async function expectReplay(folder, report) {
    const { status, stdout } = await machine.type(folder, /^Replay it: (.*)/m.exec(report)[1]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/The rule ".*" is broken/);
  }
  return { ...machine, solve, expectReplay };
}

test("the scheduler's skeleton fails with a replay, and a right scheduler passes", async () => {
  const { type, succeed, solve, expectReplay } = await newStudent("schedules");
  await succeed("", "getprogram2");
  expect(await succeed("pa2", "umix run pa2a.ts")).toMatch(/a{20}b{20}/);
  const skeleton = await type("pa2", "umix test");
  expect(skeleton.status).toBe(1);
  await expectReplay("pa2", skeleton.stdout);

  solve("pa2/mykernel2.ts");
  expect(await succeed("pa2", "make pa2a >&2 && ./pa2a")).toMatch(/(ab){10}/);
  expect(await succeed("pa2", "umix test")).toContain("passes 8 of 8 tests");
  expect((await type("pa2", "turninprogram1")).stderr).toContain("turninprogram2");
});

test("the semaphores go in even if the road is missing", async () => {
  const { home, type, succeed, solve } = await newStudent("ada");
  await succeed("", "getprogram3");
  solve("pa3/mykernel3.ts");
  rmSync(join(home, "pa3/pa3d.ts"));
  const { status, stdout, stderr } = await type("pa3", "turninprogram3");
  expect(status).toBe(1);
  expect(stdout).toContain("mykernel3.ts is turn-in 1 for pa3 (login ada).");
  expect(stderr).toContain("Your road was NOT received");

  await succeed("pa3", "getprogram3");
  expect(readdirSync(join(home, "pa3"))).toContain("pa3d.ts");
});

test("a race in the road is found, replayed and mended", async () => {
  const { type, succeed, write, solve, expectReplay } = await newStudent("races");
  await succeed("", "getprogram3");
  solve("pa3/mykernel3.ts");
  expect((await type("pa3", "umix run pa3d.ts")).stdout).toContain("CRASH!");
  write("pa3-road/wrong/counts-outside-the-lock.ts", "pa3/pa3d.ts");
  const { stdout } = await type("pa3", "umix test --workload '0W60 0W70'");
  expect(stdout).toContain("A race on a shared variable");
  await expectReplay("pa3", stdout);

  solve("pa3/pa3d.ts");
  await succeed("pa3", "umix test");
});

test("threads are run and tested where clang is installed", async () => {
  const { succeed, solve } = await newStudent("threads");
  await succeed("", "getprogram4");
  solve("pa4/mythreads.c");
  expect(await succeed("pa4", "umix run pa4c.c --kernel mythreads.c")).toBe(
    await succeed("pa4", "umix run pa4c.c"),
  );
  expect(await succeed("pa4", "umix run pa4b.c")).toMatch(/are 6[56]\d{3} bytes apart/);
  await succeed("pa4", "umix test");
});

test.each(ASSIGNMENT_NUMBERS.slice(1))(
  "the kit of assignment %i compiles in C too",
  async (number) => {
    const { succeed } = await newStudent(`writes-c${number}`);
    await succeed("", `getprogram${number} -l c`);
    await succeed(`pa${number}`, "umix check");
  },
);

describe("a student without clang who turns in a right solution to every assignment", () => {
  const login = "finishes";
  const fetched = {};
  const turnedIn = {};
  let student;

  beforeAll(async () => {
    student = await newStudent(login, plainTools);
    for (const number of ASSIGNMENT_NUMBERS)
      fetched[number] = await student.succeed("", `getprogram${number}`);
    for (const path of Object.keys(SOLUTIONS)) student.solve(path);
    for (const number of ASSIGNMENT_NUMBERS) {
      turnedIn[number] = await student.succeed(`pa${number}`, `turninprogram${number}`);
    }
    for (const { grader: assignment } of KINDS) {
      const params = { assignment, login };
      const isGraded = async () =>
        (await server.admin.getStanding({ params })).grade.status === "graded";
      await vi.waitUntil(isGraded, { timeout: 200_000, interval: 200 });
      await server.admin.publishGrades({ params, body: { force: true } });
    }
  }, 600_000);

  test("is told how to install clang for the threads", () => {
    expect(fetched[4]).toContain("npm install");
  });

  test("passes every public test", () => {
    expect(turnedIn[1]).toContain("6 of 6 public tests passed");
    expect(turnedIn[2]).toContain("4 of 4 public tests passed");
    expect(turnedIn[4]).toContain("3 of 3 public tests passed");
  });

  test("turns in both parts of assignment 3 with one command", () => {
    expect(turnedIn[3].match(/^Received/gm)).toHaveLength(2);
  });

  test("sees full marks for all in the home folder, and only a kit's own grades in its folder", async () => {
    const everything = await student.succeed("", "umix status");
    expect(everything.match(/Grade: 100 of 100/g)).toHaveLength(KINDS.length);
    expect((await student.succeed("pa3", "umix status")).match(/Grade: /g)).toHaveLength(2);
  });
});

test("a regrade cannot give an assignment a grader of another kind", async () => {
  const request = { params: { assignment: "pa2" }, body: { graderVersion: "pa3" } };
  await expect(server.admin.startRegrade(request)).rejects.toThrow("of the kind scheduler");
});
