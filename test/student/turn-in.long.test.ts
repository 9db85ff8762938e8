import { once } from "node:events";
import { copyFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { installedPath } from "#installation";
import { run, startProgram } from "../support/commands.ts";
import { freePort } from "../support/free-port.ts";
import { samplePath } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { kitFolder } from "./student-machine.ts";

const QUICKLY = ["--no-check", "--no-wait"];
let server;
beforeAll(async () => (server = await startServer({ workers: 0 })));
afterAll(() => server?.stop());

async function newStudent(login) {
  await server.admin.addPerson({ body: { login, role: "student", name: login } });
  const { token } = await server.admin.rotateToken({ params: { login } });
  const turnIns = async (assignment = "pa1") =>
    (await server.admin.getStanding({ params: { assignment, login } })).submissions;
  return { env: { UMIX_URL: server.url, UMIX_TOKEN: token }, turnIns };
}

/** Passes every request on to the server, and hangs up in place of the first few answers. */
async function networkThatLoses(answers) {
  const proxy = createServer((incoming, outgoing) => {
    const { method, headers, url } = incoming;
    const passed = request(server.url + url, { method, headers }, (answer) => {
      if (answers-- > 0) return answer.resume().on("end", () => outgoing.destroy());
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
    });
    incoming.pipe(passed);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => proxy.close());
  return `http://127.0.0.1:${proxy.address().port}`;
}

describe("says that the file was not received, and why", () => {
  async function expectRefusal(cwd, env, reason) {
    const { status, stdout, stderr } = await run("turninprogram1", QUICKLY, { cwd, env });
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toContain("NOT received");
    expect(stderr).toContain(reason);
  }

  test("in the wrong folder", async () => {
    const cwd = temporaryFolder();
    mkdirSync(join(cwd, "pa1"));
    writeFileSync(join(cwd, "pa1/mykernel1.ts"), "");
    await expectRefusal(cwd, server.env, "cd pa1");
  });

  test("when it is named mykernell.ts", async () => {
    const cwd = kitFolder();
    renameSync(join(cwd, "mykernel1.ts"), join(cwd, "mykernell.ts"));
    await expectRefusal(cwd, server.env, "a similar name, mykernell.ts");
  });

  test("when it is empty", async () => {
    const cwd = kitFolder();
    writeFileSync(join(cwd, "mykernel1.ts"), "\n");
    await expectRefusal(cwd, server.env, "is empty");
  });

  test("without a login", () => expectRefusal(kitFolder(), {}, "not logged in"));

  test("with a wrong token", () =>
    expectRefusal(kitFolder(), { ...server.env, UMIX_TOKEN: "wrong" }, "UMIX_TOKEN"));

  test("when nothing listens", async () => {
    const UMIX_URL = `http://127.0.0.1:${await freePort()}`;
    await expectRefusal(kitFolder(), { ...server.env, UMIX_URL }, "cannot be reached");
  });
});

test("lost answers are retried, and make one submission", async () => {
  const { env, turnIns } = await newStudent("retries");
  const UMIX_URL = await networkThatLoses(2);
  const options = { cwd: kitFolder(), env: { ...env, UMIX_URL } };
  const { status, stdout } = await run("turninprogram1", [...QUICKLY, "--json"], options);
  expect(status).toBe(0);
  expect(await turnIns()).toMatchObject([{ id: JSON.parse(stdout).id }]);
});

test("when every answer is lost, it does not claim that the file was not received", async () => {
  const { env, turnIns } = await newStudent("uncertain");
  const UMIX_URL = await networkThatLoses(Infinity);
  const outcome = await run("turninprogram1", QUICKLY, {
    cwd: kitFolder(),
    env: { ...env, UMIX_URL },
  });
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("may or may not") });
  expect(await turnIns()).toHaveLength(1);
});

test("a saved token is not sent to another server", async () => {
  const HOME = temporaryFolder();
  await run("umix", ["login", server.url, "--token", server.adminToken], { env: { HOME } });
  const { stderr } = await run("umix", ["status"], {
    env: { HOME, UMIX_URL: await networkThatLoses(0) },
  });
  expect(stderr).toContain(`You are logged in to ${server.url}`);
});

test("a folder remembers its assignment, and learns when its kit is out of date", async () => {
  const { env, turnIns } = await newStudent("second");
  const { graderVersion } = await server.admin.createAssignment({ body: { name: "redo" } });
  const parent = temporaryFolder();
  const cwd = join(parent, "redo");
  await run("getprogram1", ["--assignment", "redo"], { cwd: parent, env });

  const { files } = await server.admin.getGrader({ params: { version: graderVersion } });
  const body = { files: { ...files, "kit/README.md": "Corrected.\n" } };
  const { version } = await server.admin.publishGrader({ body });
  await server.admin.updateAssignment({
    params: { assignment: "redo" },
    body: { graderVersion: version },
  });

  expect((await run("turninprogram1", QUICKLY, { cwd, env })).stderr).toContain(
    "starter files have changed",
  );
  expect([(await turnIns("redo")).length, (await turnIns()).length]).toEqual([1, 0]);
  await run("getprogram1", [], { cwd, env });
  // Without the server, the tools' own kit must not come back.
  await run("getprogram1", [], { cwd });
  expect(readFileSync(join(cwd, "README.md"), "utf8")).toBe("Corrected.\n");
  expect((await run("umix", ["status"], { cwd, env })).stderr).toBe("");
});

test("umix test applies the course's own rules and limits, and nothing hidden comes with them", async () => {
  const { env } = await newStudent("strict");
  const { graderVersion } = await server.admin.getAssignment({ params: { assignment: "pa1" } });
  const { files } = await server.admin.getGrader({ params: { version: graderVersion } });
  const manifest = JSON.parse(files["grader.json"]);
  manifest.rules.typescript.freeRoutines.push("Math.abs");
  manifest.limits = { stepsPerSwitch: 100 };
  const body = { files: { ...files, "grader.json": JSON.stringify(manifest) } };
  const { version } = await server.admin.publishGrader({ body });
  await server.admin.createAssignment({ body: { name: "strict", graderVersion: version } });
  const parent = temporaryFolder();
  await run("getprogram1", ["--assignment", "strict"], { cwd: parent, env });

  const cwd = join(parent, "strict");
  const tested = async (kernel) => {
    copyFileSync(samplePath(kernel), join(cwd, "mykernel1.ts"));
    return (await run("umix", ["test"], { cwd })).stdout;
  };
  expect(await tested("pa1/deducted/library-routine.ts")).not.toContain("library routine");
  expect(await tested("pa1/deducted/slow.ts")).toContain("100 steps");
  const { terms } = JSON.parse(readFileSync(join(cwd, ".umix-kit.json"), "utf8"));
  expect(Object.keys(terms).sort()).toEqual(["cEdition", "limits", "randomPractice", "rules"]);
});

test("the kit in C is turned in as mykernel1.c, or as mycode1.c", async () => {
  const { env, turnIns } = await newStudent("writes-c");
  const languages = ["typescript", "c"];
  await server.admin.updateAssignment({ params: { assignment: "pa1" }, body: { languages } });
  const parent = temporaryFolder();
  const cwd = join(parent, "pa1");
  await run("getprogram1", ["--language", "c"], { cwd: parent, env });
  await run("turninprogram1", QUICKLY, { cwd, env });
  renameSync(join(cwd, "mykernel1.c"), join(cwd, "mycode1.c"));
  await run("turninprogram1", QUICKLY, { cwd, env });
  expect((await turnIns()).map((one) => one.fileName)).toEqual(["mycode1.c", "mykernel1.c"]);
});

describe("with a kernel in each language", () => {
  /** Starts in TypeScript, tries C, and edits the files that are named. */
  async function folderOf(login, languages, ...edited) {
    const { env, turnIns } = await newStudent(login);
    const parent = temporaryFolder();
    const cwd = join(parent, login);
    await server.admin.createAssignment({ body: { name: login } });
    await run("getprogram1", ["--assignment", login], { cwd: parent, env });
    await run("getprogram1", ["--language", "c"], { cwd, env });
    await server.admin.updateAssignment({ params: { assignment: login }, body: { languages } });
    for (const name of edited) writeFileSync(join(cwd, name), "// My work\n", { flag: "a" });
    const turnIn = (...args) => run("turninprogram1", [...QUICKLY, ...args], { cwd, env });
    const sent = async () => (await turnIns(login)).map(({ fileName }) => fileName);
    return { cwd, env, turnIn, sent };
  }
  const BOTH = ["mykernel1.c", "mykernel1.ts"];

  test("both edited: a script must name one, and a terminal is asked", async () => {
    const { cwd, env, turnIn, sent } = await folderOf("both", ["typescript", "c"], ...BOTH);
    expect(await turnIn("--yes")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/NOT received.*mykernel1\.c and mykernel1\.ts[^]*Name the one/),
    });
    const pretend = "data:text/javascript,process.stdin.isTTY=true";
    const args = ["--import", pretend, installedPath("bin/turninprogram1.js"), ...QUICKLY];
    await startProgram(process.execPath, args, {
      cwd,
      env: { ...env, HOME: cwd },
      input: "mykernel1.ts\n",
    }).ended;
    expect(await sent()).toEqual(["mykernel1.ts"]);
  });

  test("a language that the assignment refuses is never picked", async () => {
    const { turnIn, sent } = await folderOf("only-ts", ["typescript"], ...BOTH.toReversed());
    await turnIn();
    expect(await sent()).toEqual(["mykernel1.ts"]);
  });

  test("a skeleton left from the other language is no rival", async () => {
    const { turnIn, sent } = await folderOf("went-on", ["typescript", "c"], "mykernel1.c");
    await turnIn();
    expect(await sent()).toEqual(["mykernel1.c"]);
  });
});
