/** Looks out from a confined process, at a file and a listener that the test has set up. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { createServer } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { run } from "../../../test/support/commands.ts";
import { samplePath } from "../../../test/support/samples.ts";
import { temporaryFolder } from "../../../test/support/temporary-folder.ts";
import { detectConfinement } from "../src/confinement.ts";

const NOBODY = 65_534;
const KERNEL = samplePath("pa1/correct/local-flag.ts");

const LOOK = `const [path, port, pid] = process.argv.slice(1);
const works = (action) => { try { action(); return true; } catch { return false; } };
const seen = { file: works(() => fs.readFileSync(path)), process: fs.existsSync("/proc/" + pid + "/cmdline"),
  writing: works(() => fs.writeFileSync(path + ".new", "")) || works(() => fs.openSync("/umix/package.json", "r+")) };
const end = (listener) => { console.log(JSON.stringify({ ...seen, listener })); process.exit(); };
net.connect(Number(port), "127.0.0.1").on("connect", () => end(true)).on("error", () => end(false));`;

async function lookAround(command: string[], uid?: number) {
  // The tests' own folder is closed to other users.
  const folder = mkdtempSync(join(tmpdir(), "umix-confinement-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  chmodSync(folder, 0o777);
  writeFileSync(join(folder, "secret"), "the course's");
  const listener = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(listener, "listening");
  onTestFinished(() => void listener.close());
  const [program, ...args] = [
    ...command,
    process.execPath,
    "--eval",
    LOOK,
    join(folder, "secret"),
    listener.address().port,
    process.pid,
  ].map(String);
  return JSON.parse(await text(spawn(program, args, { uid, cwd: folder, env: {} }).stdout));
}

const { command } = detectConfinement();
const canRunAsNobody =
  process.getuid() === 0 &&
  spawnSync(process.execPath, ["--version"], { uid: NOBODY }).status === 0;

// Some containers forbid the namespaces that bubblewrap needs.
describe.skipIf(command === null)(
  "a confined process reaches nothing that an unconfined one does",
  () => {
    test.each([
      ["the tests' user", undefined],
      ...(canRunAsNobody ? [["an ordinary user", NOBODY]] : []),
    ])("as %s", async (_, uid) => {
      expect(await lookAround([], uid)).toEqual({
        file: true,
        process: true,
        writing: true,
        listener: true,
      });
      expect(await lookAround(command, uid)).toEqual({
        file: false,
        process: false,
        writing: false,
        listener: false,
      });
    });
  },
);

test.skipIf(command === null)("a confined process that is stuck dies with its parent", async () => {
  const stuck = `fs.writeSync(1, "started");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20_000);
    fs.writeSync(1, ", and outlived its parent");`;
  const starter = `child_process.spawn(process.argv[1], process.argv.slice(2), { stdio: "inherit" })`;
  const confined = [...command, process.execPath, "--eval", stuck];
  const parent = spawn(process.execPath, ["--eval", starter, "--", ...confined]);
  let output = "";
  for await (const piece of parent.stdout) {
    output += piece;
    parent.kill("SIGKILL");
  }
  expect(output).toBe("started");
});

test("without bubblewrap, auto still grades, and required says what to install", async () => {
  const grade = (UMIX_CONFINE) =>
    run("umix", ["grade", KERNEL], { env: { PATH: temporaryFolder(), UMIX_CONFINE } });
  expect((await grade("auto")).stdout).toContain("100 / 100");
  const { status, stdout, stderr } = await grade("required");
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^UMIX_CONFINE is set to "required".*bubblewrap.*\n$/);
});
