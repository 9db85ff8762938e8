/** The launcher hands over only under another Node than the pinned one, so these use the system's. */
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { installedPath } from "#installation";
import { startProgram } from "../support/commands.ts";
import { kitFolder, SYSTEM_PATH } from "./student-machine.ts";

const cwd = kitFolder("pa1/correct/local-flag.ts");
const umix = (...args) =>
  startProgram("node", [installedPath("bin/umix.js"), ...args], {
    cwd,
    env: { PATH: SYSTEM_PATH },
  });

function livingIn(group) {
  const rows = execFileSync("ps", ["-A", "-o", "pgid=,stat="], { encoding: "utf8" }).split("\n");
  return rows.filter((row) => Number.parseInt(row) === group && !row.includes("Z"));
}

test.each([
  [0, ["run", "pa1a.ts"]],
  [1, ["run", "nonesuch.ts"]],
  [2, ["run"]],
  [2, ["nonesuch"]],
  [2, ["run", "pa1a.ts", "--limit", "stepsPerRun=many"]],
])("exits with %i from umix %j", async (status, args) => {
  expect((await umix(...args).ended).status).toBe(status);
});

test.each(["SIGINT", "SIGTERM", "SIGKILL"])("%s leaves no process behind", async (signal) => {
  const watching = umix("test", "--watch");
  await watching.waitFor(/Waiting/);
  expect(livingIn(watching.process.pid).length).toBeGreaterThan(1);
  await watching.stop(signal);
  expect(watching.process.signalCode).toBe(signal);
  await expect.poll(() => livingIn(watching.process.pid), { timeout: 60_000 }).toEqual([]);
});
