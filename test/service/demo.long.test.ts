import { expect, it, onTestFinished } from "vitest";
import { installedPath } from "#installation";
import { createClient } from "#protocol";
import { run, startProgram } from "../support/commands.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { enrol, PA1 } from "./support/course.ts";

async function startDemo(data) {
  const env = { UMIX_ADMIN_TOKEN: "" };
  const server = await startServer({ data, env, args: ["--demo"], cwd: installedPath() });
  onTestFinished(() => server.stop());
  const [, token] = await server.waitFor(/instructor's token:\n +(\S+)/);
  return { ...server, admin: createClient({ url: server.url, token }) };
}

it("shows a graded class, a link and a command that work on every start, and issues no token to imported students", async () => {
  const data = temporaryFolder();
  const first = await startDemo(data);
  const { counts, diagnoses, turnIns } = await first.admin.getOverview({ params: PA1 });
  expect(counts).toMatchObject({ students: 61, turnedIn: 57, late: 4, pending: 0, error: 0 });
  expect(diagnoses.length).toBeGreaterThan(4);
  expect(Date.now() - Date.parse(turnIns[0].from)).toBeGreaterThan(5 * 24 * 3_600_000);
  expect(first.output.stdout).toMatch(/^ +100 +\d+ .*Passes every test$/m);
  const roster = { name: "mine.csv", bytes: Buffer.from("login\nnewcomer\n") };
  await first.admin.importRoster({ file: roster });
  const withNewcomer = (await first.admin.getOverview({ params: PA1 })).counts;
  await first.stop();

  const second = await startDemo(data);
  expect((await second.admin.getOverview({ params: PA1 })).counts).toEqual(withNewcomer);
  expect((await second.admin.issueTokens()).tokens).toMatchObject([{ login: "newcomer" }]);
  const [, code] = await second.waitFor(/sign-in#(\S+)/);
  const me = await createClient({ url: second.url }).signIn({ body: { token: code } });
  expect(me.person.role).toBe("instructor");
  const [, visitorsCode] = await second.waitFor(/sign-in\?workbench=pa1#(\S+)/);
  const visitor = await createClient({ url: second.url }).signIn({ body: { token: visitorsCode } });
  expect(visitor.person).toMatchObject({ login: "visitor", role: "student" });
  const [command] = await second.waitFor(/UMIX_URL=.*/);
  const options = { cwd: installedPath(), env: { HOME: temporaryFolder() } };
  await startProgram("sh", ["-c", command], options).ended;
  const { submissions } = await second.admin.getStanding({ params: { ...PA1, login: "visitor" } });
  expect(submissions).toMatchObject([{ lateDays: 0 }]);
});

it("keeps out of a real course", async () => {
  const server = await startServer({ workers: 0 });
  onTestFinished(() => server.stop());
  await enrol(server, "ada");
  const env = { DATABASE_URL: server.databaseUrl };
  const demo = await run("umix", ["serve", "--demo", "--port=0"], { env });
  expect(demo).toMatchObject({ status: 1, stderr: expect.stringContaining("a real course") });
  expect((await server.admin.listPeople()).people).toHaveLength(2);
});
