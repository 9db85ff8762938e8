import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { installedPath } from "#installation";
import { temporaryFolder } from "../support/temporary-folder.ts";

/** With no npm on the PATH, so that nothing is really installed. */
function wouldInstall(installedVersion) {
  const cwd = temporaryFolder();
  const packages = { "": { version: "1.0.0" }, "node_modules/a": { version: "2.0.0" } };
  const files = {
    "package.json": { version: "1.0.0" },
    "package-lock.json": { packages },
    "node_modules/.package-lock.json": {},
    "node_modules/a/package.json": { version: installedVersion },
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), JSON.stringify(content));
  }
  const script = installedPath("scripts/install-if-missing.js");
  const { stderr } = spawnSync(process.execPath, [script], { cwd, env: { PATH: cwd } });
  return stderr.includes("Installing");
}

test("npm start and npm test install only when something is missing or out of date", () => {
  expect([wouldInstall("2.0.0"), wouldInstall("1.9.0")]).toEqual([false, true]);
});
