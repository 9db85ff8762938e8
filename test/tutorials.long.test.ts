/**
 * Types the tutorials' commands. A `text` block holds lines that the `sh` block before it prints,
 * and a `ts` block is saved as the kernel.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { installedPath } from "#installation";
import { SYSTEM_PATH } from "./student/student-machine.ts";
import { startProgram } from "./support/commands.ts";
import { startServer } from "./support/server.ts";
import { temporaryFolder } from "./support/temporary-folder.ts";

/** These show a kernel that is wrong on purpose. */
const FAILING = /^umix (test|run .*--trace)$/;

async function follow(page, reader) {
  const home = temporaryFolder();
  const env = { HOME: home, PATH: join(home, ".local/bin") + delimiter + SYSTEM_PATH };
  let { cwd = home, url, token } = reader;

  const start = (line, input) => startProgram("bash", ["-c", `exec ${line}`], { cwd, env, input });

  async function type(line) {
    // The tests run in an installed clone, and `env` has the PATH.
    if (/^(npm ci|export PATH)/.test(line)) return "";
    if (line.startsWith("cd ")) {
      cwd = join(cwd, line.slice(3));
      return cwd;
    }
    if (line.startsWith("umix serve")) {
      const server = start(`${line} --port 0`);
      onTestFinished(() => server.stop());
      [, token] = await server.waitFor(/only this once: (\S+)\n/);
      [, url] = await server.waitFor(/Umix Grader is listening on (\S+)\n/);
      return "";
    }
    const addressed = line.replace(/https?:\/\/[^/\s]+/, url);
    const input = line.startsWith("umix login") ? token : undefined;
    const { status, stdout, stderr } = await start(addressed, input).ended;
    expect(status, `${line}\n${stdout}${stderr}`).toBe(FAILING.test(line) ? 1 : 0);
    return /\bpending\b/.test(stdout) ? type(line) : stdout + stderr;
  }

  const blocks = readFileSync(installedPath("docs", page), "utf8").matchAll(
    /```(\w+)\n([^`]*)```/g,
  );
  let printed = "";
  for (const [, language, text] of blocks) {
    const lines = text.trimEnd().split("\n");
    if (language === "ts") writeFileSync(join(cwd, "mykernel1.ts"), text);
    else if (language === "text") for (const line of lines) expect(printed).toContain(line);
    else {
      printed = "";
      for (const line of lines) printed += await type(line);
    }
  }
  return home;
}

test("the instructor's tutorial leads from a clone to published grades", async () => {
  const home = await follow("tutorial-instructor.md", { cwd: installedPath() });
  expect(readFileSync(join(home, "pa1.csv"), "utf8")).toMatch(/^aexample,.*,100,100,graded,/m);
});

test("the tutorial of the students' commands leads through a mistake to a turn-in", async () => {
  const server = await startServer();
  onTestFinished(() => server.stop());
  await server.admin.addPerson({ body: { login: "ada", role: "student", name: "Ada Sample" } });
  const { token } = await server.admin.rotateToken({ params: { login: "ada" } });
  await follow("tutorial-commands.md", { url: server.url, token });
  const params = { assignment: "pa1", login: "ada" };
  expect((await server.admin.getStanding({ params })).submissions).toHaveLength(1);
});
