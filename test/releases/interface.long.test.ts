/** Nothing that a release offered to programs and scripts has gone. */
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { installedPath } from "#installation";
import { run } from "../support/commands.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { apiBreaks } from "./support/api-breaks.ts";
import { commandBreaks, commandsOf } from "./support/command-breaks.ts";
import { ask } from "./support/course.ts";
import {
  BUILD_TIMEOUT_MS,
  buildRelease,
  RELEASES,
  unpackStudentTools,
} from "./support/releases.ts";

const matchesIn = (text, pattern) => [...new Set(text.match(pattern))];
const textOf = (root, pattern) =>
  globSync(join(root, pattern))
    .map((path) => readFileSync(path, "utf8"))
    .join("\n");
const executablesOf = (root) => Object.keys(JSON.parse(textOf(root, "package.json")).bin);

/** Lists of names, each read from the root of a built installation. */
const NAMES = {
  executables: executablesOf,
  "environment variables": (root) => matchesIn(textOf(root, "dist/cli/*.js"), /\bUMIX_[A-Z_]+/g),
  "declarations for kernels and programs": (root) =>
    matchesIn(textOf(root, "graders/pa1/kit/*.d.ts"), /(?<=(function|const|interface) )[A-Z]\w+/g),
  "students' executables and commands": async (root) => {
    const tools = await unpackStudentTools(root, temporaryFolder());
    const { stdout } = await run("umix", ["--help"], { root: tools });
    return [...executablesOf(tools), ...matchesIn(stdout, /(?<=^ {2})[a-z]\w+/gm)];
  },
};

describe.each(RELEASES)("since release $version", (release) => {
  let root;
  beforeAll(async () => {
    root = await buildRelease(release);
  }, BUILD_TIMEOUT_MS);

  it("no command, argument or flag has gone, and none has become required", () => {
    const before = commandsOf(root);
    expect(before["umix grades export"]).toHaveProperty("--format");
    expect(commandBreaks(before, commandsOf(installedPath()))).toEqual([]);
  });

  it.each(Object.keys(NAMES))("none of the %s has gone", async (kind) => {
    const [before, now] = await Promise.all([root, installedPath()].map(NAMES[kind]));
    expect(before.length).toBeGreaterThan(2);
    expect(before.filter((name) => !now.includes(name))).toEqual([]);
  });

  it("no route or JSON field has gone, and students are sent no value that is new", async () => {
    const documents = [];
    for (const installation of [root, installedPath()]) {
      const server = await startServer({ root: installation, workers: 0 });
      onTestFinished(() => server.stop());
      documents.push(await ask(server, "/openapi.json"));
      for (const path of ["/healthz", "/readyz", "/kit/umix-student.tgz"]) {
        expect((await fetch(server.url + path, { method: "HEAD" })).status, path).toBe(200);
      }
    }
    expect(documents[0].paths).toHaveProperty(["/api/v1/me"]);
    expect(apiBreaks(...documents)).toEqual([]);
  });

  it("every kernel that it held to be right still gets full marks from its grader", async () => {
    const kernels = globSync(join(root, "fixtures/kernels/correct/*"));
    const args = ["grade", ...kernels, "--grader", join(root, "graders/pa1"), "--json"];
    const { stdout, stderr } = await run("umix", args);
    const outcomes = stdout.split("\n").flatMap((line) => (line ? JSON.parse(line) : []));
    expect(outcomes, stderr).toHaveLength(kernels.length);
    expect(outcomes.filter(({ score }) => score !== 100).map(({ file }) => file)).toEqual([]);
  });
});
