/** The assignment from the students' package alone, installed from a running server. */
import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { installedPath } from "#installation";
import { enrol, kernelFile, outcomeOf, PA1 } from "../service/support/course.ts";
import { describeWith } from "../support/programs.ts";
import { samplePath, sampleText } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { installTools, newMachine } from "./student-machine.ts";

const RIGHT = "pa1/correct/local-flag.ts";
const WRONG = "pa1/wrong/pid-in-a-local.ts";
const SAVED_BY_NOTEPAD = Buffer.from(
  `\ufeff${sampleText(RIGHT).replaceAll("\n", "\r\n")}`,
  "utf16le",
);

let server, tools, installed;

function filesUnder(root) {
  const paths = readdirSync(root, { recursive: true }).map((path) => join(root, path));
  return paths.filter((path) => statSync(path).isFile());
}

beforeAll(async () => {
  server = await startServer();
  tools = await installTools(`${server.url}/kit/umix-student.tgz`);
  installed = join(tools, "lib/node_modules/umix-student");
});
afterAll(() => server?.stop());

describe("the package", () => {
  const tarball = readFileSync(installedPath("dist/umix-student.tgz"));

  test("is small, and needs nothing else", () => {
    const manifest = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    expect(tarball.length).toBeLessThan(2_000_000);
    expect(Object.keys(manifest).filter((key) => /dependencies|scripts/i.test(key))).toEqual([]);
    expect(filesUnder(installed).filter((path) => /\.(node|wasm|gyp)$/.test(path))).toEqual([]);
  });

  test("holds no hidden program, hidden test or solution", () => {
    // The kits are in JSON, which escapes their quotes and line breaks.
    const squash = (text) => text.replace(/\s|\\[nt]?/g, "");
    const content = squash(gunzipSync(tarball).toString());
    const { rubric } = JSON.parse(readFileSync(installedPath("graders/pa1/grader.json"), "utf8"));
    const hidden = rubric
      .filter((part) => part.visibility === "hidden")
      .flatMap((part) => part.tests);
    const secrets = [
      ...hidden.flatMap(({ program }) => (program ? installedPath("graders/pa1", program) : [])),
      ...filesUnder(samplePath("pa1/correct")),
      ...filesUnder(samplePath("pa1/deducted")),
    ];
    const holds = (path) => content.includes(squash(readFileSync(path, "utf8")));
    expect(holds(installedPath("graders/pa1/kit/pa1f.ts"))).toBe(true);
    expect(secrets.length).toBeGreaterThan(20);
    expect(secrets.filter(holds)).toEqual([]);
    expect(hidden.filter(({ name }) => content.includes(squash(`"${name}"`)))).toEqual([]);
    expect(content.includes(server.adminToken)).toBe(false);

    // Minified or not, a solution has a statement that saves, and soon after one that restores.
    const solution = /SaveContext ?\([\w()]+\)[;,][^]{0,400}?RestoreContext ?\(\w+\)[;}]/;
    expect(sampleText("pa1/correct/local-flag.ts")).toMatch(solution);
    expect(solution.exec(gunzipSync(tarball).toString())?.[0]).toBeUndefined();
  });
});

describe("a student", () => {
  test("logs in, and only they can read the token", async () => {
    const { home, type } = newMachine(tools);
    const { token } = await enrol(server, "ada", "Ada Sample");
    const refused = await type("", `umix login ${server.url}`, "not-a-token\n");
    expect(refused).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("does not accept"),
    });

    const { stdout } = await type("", `umix login ${server.url}/assignments/pa1/`, ` ${token}\r\n`);
    expect(stdout).toContain("Ada Sample (ada)");
    expect(statSync(join(home, ".config/umix/login.json")).mode & 0o777).toBe(0o600);
  });
});

describe("a student who has fetched the kit", () => {
  let students = 0;
  let login, client, machine, folder, kernel, fetched;
  const type = (line) => machine.type("pa1", line);

  /** Turns in a sample from elsewhere, and waits for its report. */
  async function turnInEarlier(sample) {
    const { id } = await client.turnIn({ params: PA1, file: kernelFile(sample) });
    await outcomeOf(server.admin, id);
  }

  beforeEach(async () => {
    login = `student${++students}`;
    const enrolled = await enrol(server, login);
    client = enrolled.client;
    machine = newMachine(tools, { UMIX_URL: server.url, UMIX_TOKEN: enrolled.token });
    folder = join(machine.home, "pa1");
    kernel = join(folder, "mykernel1.ts");
    fetched = await machine.succeed("", "getprogram1");
  });

  test("has all its files, and runs an exercise", async () => {
    expect(fetched).toContain("Created pa1/");
    const kit = readdirSync(installedPath("graders/pa1/kit")).filter((name) => name !== "c");
    expect(readdirSync(folder).filter((name) => name[0] !== ".")).toEqual(
      [...kit, "README.md"].sort(),
    );
    expect((await type("umix run pa1a.ts")).stdout).toContain("I am the child, my pid is 2\n");
  });

  describeWith("make", "with make", () => {
    test("builds, runs and cleans", async () => {
      expect((await type("make pa1c")).status).toBe(0);
      const output = await machine.succeed("pa1", "./pa1c --trace");
      expect(output).toContain("SwitchContext(2) is called");
      await type("make clean");
      expect(readdirSync(folder).filter((name) => name.startsWith("pa1c"))).toEqual(["pa1c.ts"]);
    });
  });

  test("is told what is wrong with a wrong kernel, here and by the server", async () => {
    copyFileSync(samplePath("pa1/wrong/pid-in-a-local.ts"), kernel);
    const tested = await type("umix test");
    expect(tested).toMatchObject({ status: 1, stdout: expect.stringContaining("pid in a local") });
    const { status, stdout } = await type("turninprogram1");
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^Received: mykernel1\.ts is turn-in 1 for pa1 \(login student[^]*2 of 6 public tests/,
    );
  });

  test("turns in a right kernel, and sees no score yet", async () => {
    await turnInEarlier(WRONG);
    writeFileSync(kernel, SAVED_BY_NOTEPAD);
    expect((await type("umix status")).stderr).toContain("differs from turn-in 1");
    expect((await type("umix test")).status).toBe(0);
    const [, path] = /Receipt +(.*)/.exec((await type("turninprogram1")).stdout);
    const receipt = JSON.parse(readFileSync(path, "utf8"));
    expect(await server.admin.verifyReceipt({ body: receipt })).toEqual({
      valid: true,
      stored: true,
    });

    const { stdout, stderr } = await type("umix status");
    expect(stdout).toMatch(/Turn-in 2[^]*6 of 6 public tests passed/);
    expect(stdout).not.toMatch(/of 100/);
    expect(stderr).toBe("");
  });

  test("keeps their kernel through another getprogram1, and gets it back byte for byte", async () => {
    writeFileSync(kernel, SAVED_BY_NOTEPAD);
    await type("turninprogram1 --no-check --no-wait");
    expect((await type("getprogram1")).stdout).toMatch(/Kept.*mykernel1\.ts/);
    await type("umix history 1 --output back.txt");
    expect(readFileSync(join(folder, "back.txt"))).toEqual(readFileSync(kernel));
    expect((await type("umix history 1 --output mykernel1.ts")).stderr).toContain("exists already");
  });

  test("may turn in a file that scores zero, and it displaces nothing", async () => {
    await turnInEarlier(RIGHT);
    copyFileSync(samplePath("pa1/zero/syntax-error.ts"), kernel);
    const { status, stdout, stderr } = await type("turninprogram1");
    expect(status).toBe(0);
    expect(stderr).toContain("would score zero");
    expect(stdout).toContain("does not replace your turn-in 1");
  });

  test("sees the grade once it is published, and replays the smallest failing program", async () => {
    await turnInEarlier(WRONG);
    await turnInEarlier(RIGHT);
    await server.admin.publishGrades({ params: PA1, body: { force: true } });
    onTestFinished(() => server.admin.unpublishGrades({ params: PA1 }));
    const published = await type("umix status");
    expect(published.stdout).toMatch(/\* New grade: see below[^]*Turn-in 2[^]*Grade: 100 of 100/);
    expect((await type("umix status")).stdout).not.toContain("New grade");
    expect((await type("umix history")).stdout).toMatch(/^2 .*100 of 100 points +counts$/m);
    expect((await type("umix history 1")).stdout).toMatch(/Diagnosis[^]*smallest failing program/);

    await type("umix history 1 --failing-program small.ts --output old.ts");
    expect((await type("umix test small.ts --kernel old.ts")).stdout).toContain("FAIL  small.ts");
    const { stderr } = await type("turninprogram1 --no-check");
    expect(stderr).toMatch(/^Your file was NOT received\. Grades are published/);
  });
});
