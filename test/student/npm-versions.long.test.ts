/** A student's first command, under each npm in use. These tests download npm from the registry. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { installedPath, installedVersion } from "#installation";
import { installCommandFor } from "#protocol";
import { startProgram } from "../support/commands.ts";
import { startServer } from "../support/server.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const VERSIONS = ["10.9.11", "11.21.3", "12.2.3"];
const npms = temporaryFolder();
let server;

async function succeed(file, args, options) {
  const { status, stdout, stderr } = await startProgram(file, args, options).ended;
  expect(status, stderr).toBe(0);
  return stdout;
}

beforeAll(async () => {
  const dependencies = Object.fromEntries(VERSIONS.map((one) => [`npm-${one}`, `npm:npm@${one}`]));
  writeFileSync(join(npms, "package.json"), JSON.stringify({ dependencies }));
  const flags = ["--no-audit", "--no-bin-links", "--prefer-offline"];
  await succeed("npm", ["install", ...flags], { cwd: npms });
  server = await startServer({ workers: 0 });
}, 300_000);
afterAll(() => server?.stop());

test.each(VERSIONS)("the command that students are given works on npm %s", async (version) => {
  const home = temporaryFolder();
  const env = {
    HOME: home,
    npm_config_prefix: home,
    npm_config_noproxy: "127.0.0.1",
    npm_config_update_notifier: "false",
  };
  const [, ...args] = installCommandFor(server.url).split(" ");
  const npm = join(npms, `node_modules/npm-${version}/bin/npm-cli.js`);
  await succeed(process.execPath, [npm, ...args], { cwd: home, env });
  expect(await succeed(join(home, "bin/umix"), ["--version"], { env })).toContain(
    installedVersion(),
  );
});

test.each(["students.md", "tutorial-commands.md"])("%s gives that command", (page) => {
  const text = readFileSync(installedPath("docs", page), "utf8").replace("--prefix ~/.local ", "");
  expect(text).toContain(installCommandFor("https://umix.example.edu"));
});
