/** Runs an instructor's script against a server, and reads back all that the course then holds. */
import { parse } from "csv-parse/sync";
import { join } from "node:path";
import { expect, vi } from "vitest";
import { run } from "../../support/commands.ts";
import { temporaryFolder } from "../../support/temporary-folder.ts";

/** These are computed for each answer and may change: sentences, and the time of the last request. */
const NOT_STORED = ["reason", "closedBecause", "warnings", "lastSeenAt"];

/** Release 1.1.0 gave a turn-in's penalty without its late days. A grade's penalty is compared. */
const isCorrected = (holder, key) => key === "penaltyPercent" && "tooLate" in holder;

function keepStored(key, value) {
  return NOT_STORED.includes(key) || isCorrected(this, key) ? undefined : value;
}

/** Returns the answer as the server gave it. A typed client would drop fields that it does not know. */
export async function ask(server, path, token = server.adminToken) {
  const headers = { authorization: `Bearer ${token}` };
  const response = await fetch(`${server.url}/api/v1${path}`, { headers });
  expect(response.status, path).toBe(200);
  const isJson = response.headers.get("content-type").includes("json");
  return isJson ? response.json() : response.text();
}

export async function untilGraded(server) {
  const isDone = async () => {
    const { queue } = await ask(server, "/operations");
    return queue.waiting + queue.waitingRegrades + queue.running === 0;
  };
  // A server's workers run at the lowest priority, so other tests can hold them up for minutes.
  await vi.waitUntil(isDone, { timeout: 1_500_000, interval: 250 });
}

/** `umix` runs a command of the installation at `root`. `printed` keeps what each command printed. */
export function startScript({ root, server, cwd }) {
  const printed = {};
  async function umixAs(token, words, ...more) {
    const args = [...words.split(" "), ...more, "--json"];
    const env = { ...server.env, UMIX_TOKEN: token };
    const { status, stdout, stderr } = await run("umix", args, { root, cwd, env });
    expect(status, `umix ${words}: ${stderr}`).toBe(0);
    printed[words] = stdout.split("\n").flatMap((line) => (line ? JSON.parse(line) : []));
    return printed[words];
  }
  return { printed, umixAs, umix: (...args) => umixAs(server.adminToken, ...args) };
}

/** Returns all that staff and students can read of the course, keyed by who asked for what. */
export async function readCourse(server, tokens, furtherPaths = []) {
  const answers = {};
  async function read(path, { login = "admin", token } = {}) {
    const text = JSON.stringify(await ask(server, path, token), keepStored);
    const answer = JSON.parse(text);
    answers[`${login} ${path}`] = answer;
    return answer;
  }
  for (const path of ["/people", "/audit", "/receipts/key", ...furtherPaths]) await read(path);
  for (const { version } of (await read("/graders")).graders) await read(`/graders/${version}`);
  for (const { name } of (await ask(server, "/assignments")).assignments) {
    const assignment = `/assignments/${name}`;
    for (const path of ["", "/kit", "/students", "/regrades"]) await read(assignment + path);
    for (const student of tokens) {
      for (const reader of [undefined, student]) {
        const { submissions } = await read(`${assignment}/students/${student.login}`, reader);
        for (const { id } of submissions) {
          await read(`/submissions/${id}`, reader);
          await read(`/submissions/${id}/file`, reader);
        }
      }
    }
    const { csv } = await ask(server, `${assignment}/export`);
    answers[`export ${name}`] = JSON.parse(
      JSON.stringify(parse(csv, { columns: true }), keepStored),
    );
  }
  return answers;
}

/** Restores a backup with today's command, and returns the new data folder. */
export async function restore(backup) {
  const folder = join(temporaryFolder(), "data");
  const outcome = await run("umix", ["restore", backup, "--data", folder]);
  expect(outcome.status, outcome.stderr).toBe(0);
  return folder;
}

/** Returns the path of every field, at any depth. */
function fieldsOf(value, path) {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, path));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    `${path} .${key}`,
    ...fieldsOf(inner, `${path} .${key}`),
  ]);
}

/** Returns the fields that a script's commands printed before, and print no longer. */
export function lostFields(printedBefore, printedNow) {
  const before = new Set(fieldsOf(printedBefore, "umix"));
  return [...before.difference(new Set(fieldsOf(printedNow, "umix")))];
}
