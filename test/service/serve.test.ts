import { existsSync, statSync } from "node:fs";
import { getPriority } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { createClient } from "#protocol";
import { run } from "../support/commands.ts";
import { createDatabase, query } from "../support/database.ts";
import { freePort } from "../support/free-port.ts";
import { samplePath } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { enrol, kernelFile, outcomeOf, PA1 } from "./support/course.ts";
import { descendantsOf, stillAlive } from "./support/processes.ts";

describe("a server on a new data folder, after one turn-in", () => {
  const data = join(temporaryFolder(), "course");
  let server, admin, student, metricsUrl, turnIn, submission;

  beforeAll(async () => {
    const port = await freePort();
    metricsUrl = `http://127.0.0.1:${port}/metrics`;
    const env = { UMIX_ADMIN_TOKEN: "", UMIX_METRICS_PORT: String(port) };
    server = await startServer({ data, env });
    const [, token] = await server.waitFor(/only this once: (\S+)/);
    admin = createClient({ url: server.url, token });
    student = await enrol({ ...server, admin }, "ada");
    const login = { UMIX_URL: server.url, UMIX_TOKEN: student.token };
    turnIn = await run("turninprogram1", [samplePath("pa1/correct/local-flag.ts")], { env: login });
    const { submissions } = await admin.getStanding({ params: { ...PA1, login: "ada" } });
    submission = await outcomeOf(admin, submissions[0].id);
  });
  afterAll(() => server.stop());

  it("grades what turninprogram1 sends, and stores the score", () => {
    expect(turnIn).toMatchObject({ status: 0 });
    expect(submission).toMatchObject({ score: 100 });
  });

  it("logs a turn-in under one request id in the API and the worker, and no token", async () => {
    const [graded] = await server.waitFor(/^.*"msg":"graded".*$/m);
    const { requestId } = JSON.parse(graded);
    const lines = server.output.stderr.split("\n").filter((line) => line.includes(requestId));
    expect(new Set(lines.map((line) => JSON.parse(line).name))).toEqual(new Set(["api", "worker"]));
    expect(server.output.stderr).not.toContain(student.token);
  });

  it("serves metrics on their own port only", async () => {
    const metrics = await (await fetch(metricsUrl)).text();
    expect(metrics).toContain("\numix_workers 1\n");
    expect(metrics).toContain("\numix_gradings_waiting 0\n");
    expect(metrics).toMatch(/_count\{method="POST",route="[^"]*submissions",status="201"\} 1/);
    expect(await (await fetch(`${server.url}/metrics`)).text()).not.toContain("umix_workers");
  });

  it("runs its worker a little below itself, and not so low that other programs starve it", () => {
    const { pid } = server.process;
    const worker = descendantsOf(pid).find(({ command }) => command.endsWith("umix.js worker"));
    const lowerBy = getPriority(worker.pid) - getPriority(pid);
    expect(lowerBy).toBeGreaterThan(0);
    // At 5, Linux still gives it a third of an ordinary program's share.
    expect(lowerBy).toBeLessThanOrEqual(5);
  });

  it("keeps the folder from other users", () => {
    expect(statSync(data).mode & 0o077).toBe(0);
  });

  it("turns a second server away from the folder, and goes on", async () => {
    const second = await run("umix", ["serve", "--data", data, "--port=0"]);
    expect(second.status).toBe(1);
    expect(second.stderr).toMatch(/^Another Umix server is using the data folder .*\n.*--data.\n$/);
    expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
  });

  it("says when its port is taken", async () => {
    const { port } = new URL(server.url);
    const env = { DATABASE_URL: await createDatabase() };
    expect(await run("umix", ["serve", "--port", port], { env })).toEqual({
      status: 1,
      stdout: "",
      stderr: `Port ${port} on 127.0.0.1 is already in use.\n  Choose another port with --port.\n`,
    });
  });

  it("replaces a lost token for someone on its machine", async () => {
    const { stdout } = await run("umix", ["recover", "--data", data]);
    const recovered = createClient({ url: server.url, token: stdout.trim() });
    expect((await recovered.getMe()).person.role).toBe("instructor");
  });
});

describe("a server that was stopped by Ctrl-C just after a turn-in", () => {
  const data = temporaryFolder();
  let started, outcome;

  beforeAll(async () => {
    const server = await startServer({ data });
    await server.waitFor(/worker ready/);
    const { client } = await enrol(server, "ada");
    await client.turnIn({ params: PA1, file: kernelFile("pa1/wrong/no-flag.ts") });
    started = descendantsOf(server.process.pid);
    process.kill(-server.process.pid, "SIGINT");
    outcome = await server.ended;
  });

  it("has stopped all that it started", () => {
    expect(started.map(({ command }) => command).join()).toMatch(/postgres.*worker/);
    expect(outcome.status).toBe(0);
    expect(stillAlive(started)).toEqual([]);
  });

  it("still lets a lost token be replaced", async () => {
    const { stdout } = await run("umix", ["recover", "--data", data, "--json"]);
    expect(JSON.parse(stdout)).toEqual({ login: "admin", token: expect.any(String) });
  });
});

it("refuses a database that a newer version has migrated", async () => {
  const server = await startServer({ workers: 0 });
  onTestFinished(() => server.stop());
  await query(server.databaseUrl, "INSERT INTO kysely_migration VALUES ('9999-future', '2099')");
  for (const args of [["serve", "--port=0"], ["worker"]]) {
    const outcome = await run("umix", args, { env: { DATABASE_URL: server.databaseUrl } });
    expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("newer version") });
  }
});

it("says that the database cannot be reached, without showing its password", async () => {
  const env = { DATABASE_URL: `postgres://umix:hunter2@127.0.0.1:${await freePort()}/umix` };
  const { status, stderr } = await run("umix", ["serve", "--port=0"], { env });
  expect(status).toBe(1);
  expect(stderr).toContain("The database cannot be reached");
  expect(stderr).not.toContain("hunter2");
});

it.each(["recover", "backup", "worker"])("umix %s starts no course by mistake", async (name) => {
  const data = join(temporaryFolder(), "mistyped");
  const outcome = await run("umix", [name, "--data", data]);
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("DATABASE_URL") });
  expect(existsSync(data)).toBe(false);
});
