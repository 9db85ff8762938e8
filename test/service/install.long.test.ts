/** The package as others get it. These tests download its dependencies from the npm registry. */
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { installedPath } from "#installation";
import { createClient } from "#protocol";
import { startProgram } from "../support/commands.ts";
import { samplePath, sampleText } from "../support/samples.ts";
import { ADMIN_TOKEN } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { variantsOf } from "../support/thorough.ts";
import { enrol, kernelFile, outcomeOf, PA1 } from "./support/course.ts";

// Without this checkout's own Node and tools, where the machine has a Node of its own.
const machinePath = process.env.PATH.split(":").filter((path) => !path.includes("node_modules"));
const env = { PATH: machinePath.join(":") };

async function succeed(cwd, file, ...args) {
  const { status, stdout, stderr } = await startProgram(file, args, { cwd, env }).ended;
  expect(status, stderr).toBe(0);
  return stdout;
}

async function packTarball() {
  const folder = temporaryFolder();
  // npm pack builds, so it gets a copy: other tests are running from dist/.
  const copy = await copyOfCheckout();
  symlinkSync(installedPath("node_modules"), join(copy, "node_modules"));
  await succeed(copy, "npm", "pack", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
}

async function copyOfCheckout() {
  const folder = temporaryFolder();
  const listing = await succeed(installedPath(), "git", "ls-files", "-coz", "--exclude-standard");
  for (const file of listing
    .split("\0")
    .filter((name) => name && existsSync(installedPath(name)))) {
    cpSync(installedPath(file), join(folder, file));
  }
  return folder;
}

async function gitUrl() {
  const folder = await copyOfCheckout();
  const git = (...args) =>
    succeed(folder, "git", "-c", "user.name=test", "-c", "user.email=test@example.edu", ...args);
  await git("init");
  await git("add", "--all");
  await git("commit", "--no-gpg-sign", "--message=All");
  return `git+file://${folder}`;
}

describe.each(
  variantsOf([
    ["a tarball, with no install script run", packTarball, ["--ignore-scripts"]],
    ["a git URL", gitUrl, []],
  ]),
)("installed from %s", (_, source, flags) => {
  const cwd = temporaryFolder();
  const umix = join(cwd, "node_modules/.bin/umix");
  const root = join(cwd, "node_modules/umix-grader");

  beforeAll(async () => {
    writeFileSync(join(cwd, "package.json"), "{}");
    await succeed(
      cwd,
      "npm",
      "install",
      "--no-audit",
      "--prefer-offline",
      ...flags,
      await source(),
    );
  }, 900_000);

  it("grades", async () => {
    const line = await succeed(
      cwd,
      umix,
      "grade",
      samplePath("pa1/correct/local-flag.ts"),
      "--json",
    );
    expect(JSON.parse(line)).toMatchObject({ status: "graded", score: 100 });
  });

  it("serves the API, the dashboard and the students' tools", async () => {
    const options = { cwd, env: { ...env, UMIX_ADMIN_TOKEN: ADMIN_TOKEN } };
    const server = startProgram(umix, ["serve", "--port=0", "--workers=1"], options);
    onTestFinished(() => server.stop());
    const [, url] = await server.waitFor(/listening on (\S+)\n/);
    const admin = createClient({ url, token: ADMIN_TOKEN });
    const { client } = await enrol({ url, admin }, "ada");
    const { id } = await client.turnIn({
      params: PA1,
      file: kernelFile("pa1/correct/local-flag.ts"),
    });
    expect(await outcomeOf(admin, id)).toMatchObject({ score: 100 });
    for (const path of ["/", "/kit/umix-student.tgz"]) {
      expect((await fetch(url + path, { headers: { accept: "text/html" } })).status).toBe(200);
    }
  });

  it("has no solution, no demo and no C toolchain", async () => {
    const files = readdirSync(root, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
    // A definition of MySwitchContext that goes on to call SaveContext and then RestoreContext.
    const solution =
      /MySwitchContext ?\(.{0,400}SaveContext ?\(.{1,300}?\);.{0,400}RestoreContext ?\(\w+\);/s;
    expect(sampleText("pa1/correct/local-flag.ts")).toMatch(solution);
    expect(files.filter((file) => solution.test(readFileSync(file, "utf8")))).toEqual([]);
    const demo = await startProgram(umix, ["serve", "--demo"], { cwd, env }).ended;
    expect(demo).toMatchObject({ status: 1, stderr: expect.stringContaining("git clone") });
    expect(existsSync(join(cwd, "node_modules/@yowasp/clang"))).toBe(false);
  });
});
