import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { installedPath } from "#installation";
import { createClient } from "#protocol";
import { startProgram } from "../support/commands.ts";
import { createDatabase } from "../support/database.ts";
import { samplePath } from "../support/samples.ts";
import { ADMIN_TOKEN } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const root = temporaryFolder();
const KERNEL = samplePath("pa1/correct/old-style-definition.c");

function umix(args, env = {}) {
  const options = { cwd: root, env: { HOME: root, NODE_PATH: undefined, ...env } };
  return startProgram(process.execPath, [join(root, "bin/umix.js"), ...args], options);
}

beforeAll(() => {
  for (const part of ["package.json", "bin", "dist", "graders"]) {
    cpSync(installedPath(part), join(root, part), { recursive: true });
  }
  mkdirSync(join(root, "node_modules"));
  for (const name of readdirSync(installedPath("node_modules"))) {
    if (name === "@yowasp") continue;
    symlinkSync(installedPath("node_modules", name), join(root, "node_modules", name));
  }
});

test("umix grade gives C no score, says what to install, and still grades TypeScript", async () => {
  const files = [KERNEL, samplePath("pa1/correct/local-flag.ts")];
  const { status, stdout, stderr } = await umix(["grade", "--json", ...files]).ended;
  const [c, typescript] = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect([status, c.status, c.score ?? null, typescript.score]).toEqual([1, "error", null, 100]);
  expect(stdout + stderr).toContain("npm install @yowasp/clang");
});

test("a server holds a turn-in in C as an error, and tells staff why", async () => {
  const env = { DATABASE_URL: await createDatabase(), UMIX_ADMIN_TOKEN: ADMIN_TOKEN };
  const server = umix(["serve", "--port=0", "--workers=1"], env);
  onTestFinished(() => server.stop());
  const [, url] = await server.waitFor(/listening on (\S+)\n/);
  await server.waitFor(/npm install @yowasp\/clang.*Then restart/);
  const admin = createClient({ url, token: ADMIN_TOKEN });
  const params = { assignment: "pa1", login: "ada" };
  await admin.addPerson({ body: { login: "ada", role: "student", name: "Ada Sample" } });
  const student = createClient({ url, token: (await admin.rotateToken({ params })).token });
  const file = { name: "mykernel1.c", bytes: readFileSync(KERNEL) };
  const { id } = await student.turnIn({ params, file });

  const submission = () => admin.getSubmission({ params: { id } });
  await expect.poll(async () => (await submission()).status, { timeout: 120_000 }).toBe("error");
  expect((await submission()).score ?? null).toBeNull();
  expect(JSON.stringify(await submission())).toContain("@yowasp/clang");
});
