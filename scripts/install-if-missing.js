// This script runs `npm ci` if a package is missing, so that `npm start`, `npm test` and `npm pack`
// work on a fresh clone. It is plain JavaScript, because it installs the Node that can run
// TypeScript.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isMissing([folder, { version, optional }]) {
  const manifest = join(folder, "package.json");
  return existsSync(manifest) ? readJson(manifest).version !== version : !optional;
}

function needsInstall() {
  // npm writes this file last, so an interrupted install lacks it.
  if (!existsSync("node_modules/.package-lock.json")) return true;
  // npm ci would empty a linked folder, which belongs to another checkout.
  if (lstatSync("node_modules").isSymbolicLink()) return false;
  if (!existsSync("node_modules/.bin/node") && Number.parseInt(process.versions.node) < 24) {
    return true;
  }
  return Object.entries(readJson("package-lock.json").packages).some(isMissing);
}

if (needsInstall()) {
  console.error("Installing what is missing...");
  const flags = ["--include=dev", "--include=optional", "--no-audit", "--no-fund"];
  // At a log level below `error`, npm warns that packages need Node 24, although it is about to
  // install that Node.
  const npm = spawnSync("npm", ["ci", ...flags, "--loglevel=error"], { stdio: ["ignore", 2, 2] });
  process.exitCode = npm.status ?? 1;
}
