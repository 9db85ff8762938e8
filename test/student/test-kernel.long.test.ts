import { copyFileSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run, start } from "../support/commands.ts";
import { samplePath, sampleText } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { kitFolder } from "./student-machine.ts";

const SELF_YIELD = `import { Yield } from "umix/user";\nexport function Main() { Yield(1); }`;

test("the skeleton would score zero, though it behaves like the built-in switch", async () => {
  const { status, stdout } = await run("umix", ["test"], { cwd: kitFolder() });
  expect(status).toBe(1);
  expect(stdout).toMatch(/SwitchContext[^]*would score zero/);
});

test("a situation is listed until the student's own program reaches it", async () => {
  const cwd = kitFolder("pa1/wrong/wrong-on-self-yield.ts");
  const first = await run("umix", ["test"], { cwd });
  expect(first).toMatchObject({ status: 0, stdout: expect.stringContaining("yield to oneself") });

  writeFileSync(join(cwd, "self.ts"), SELF_YIELD);
  copyFileSync(join(cwd, "mykernel1.ts"), join(cwd, "backup.ts"));
  const second = await run("umix", ["test"], { cwd });
  expect(second.status).toBe(1);
  expect(second.stdout).toMatch(/^Diagnosis[^]*Expected: .*\n *Got: [^]*FAIL {2}self\.ts/);
  expect(second.stdout).toContain("umix run self.ts --kernel mykernel1.ts --trace");
  expect(second.stdout).toContain("6 of 7 programs");
});

test("a kernel that is named in the place of a program is tested", async () => {
  const cwd = kitFolder();
  writeFileSync(join(cwd, "other.ts"), sampleText("pa1/correct/local-flag.ts"));
  const { status, stdout } = await run("umix", ["test", "other.ts"], { cwd });
  expect([status, stdout]).toEqual([0, expect.stringContaining("6 of 6 programs")]);
});

test("a changed exercise is also run as it was handed out", async () => {
  const cwd = kitFolder("pa1/wrong/pid-in-a-local.ts");
  writeFileSync(join(cwd, "pa1f.ts"), SELF_YIELD);
  const { tests } = JSON.parse((await run("umix", ["test", "--json"], { cwd })).stdout);
  expect(tests).toContainEqual(expect.objectContaining({ name: "pa1f.ts", status: "passed" }));
  expect(tests.at(-1)).toMatchObject({ name: "original pa1f.ts", status: "failed" });
});

test("a program that does not compile is not blamed on the kernel", async () => {
  const cwd = kitFolder("pa1/correct/local-flag.ts");
  writeFileSync(join(cwd, "broken.ts"), "export function Main( {");
  const { status, stdout } = await run("umix", ["test", "pa1c.ts", "broken.ts"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/broken\.ts does not compile[^]*1 of 1 program behaved/);
});

test("MyKernel1.TS in UTF-16 with CRLF is found and passes, alone in its folder", async () => {
  const cwd = temporaryFolder();
  const text = sampleText("pa1/correct/local-flag.ts");
  writeFileSync(join(cwd, "MyKernel1.TS"), `\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const outcome = await run("umix", ["test"], { cwd });
  expect(outcome).toMatchObject({ status: 0, stdout: expect.stringContaining("6 of 6") });
});

test("a look at the kit in C does not put its skeleton in the place of one's work", async () => {
  const parent = temporaryFolder();
  const cwd = join(parent, "pa1");
  await run("getprogram1", [], { cwd: parent });
  copyFileSync(samplePath("pa1/correct/local-flag.ts"), join(cwd, "mykernel1.ts"));
  await run("getprogram1", ["--language", "c"], { cwd });
  const outcome = await run("umix", ["test", "pa1c.ts"], { cwd });
  expect(outcome).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("Using mykernel1.ts"),
  });
});

test("getprogram in an emptied folder lists the files that it adds", async () => {
  const parent = temporaryFolder();
  const cwd = join(parent, "pa1");
  await run("getprogram1", [], { cwd: parent });
  const record = readFileSync(join(cwd, ".umix-kit.json"));
  const emptied = temporaryFolder();
  writeFileSync(join(emptied, ".umix-kit.json"), record);
  const { stdout } = await run("getprogram1", [], { cwd: emptied });
  expect(stdout).toMatch(/^Added: .*mykernel1\.ts/);
});

test("--watch outlives an empty file, and tests again after a save by renaming", async () => {
  const cwd = kitFolder();
  writeFileSync(join(cwd, "mykernel1.ts"), "");
  const watching = start("umix", ["test", "--watch"], { cwd });
  try {
    await watching.waitFor(/empty[^]*Waiting/);
    copyFileSync(samplePath("pa1/correct/local-flag.ts"), join(cwd, "draft"));
    renameSync(join(cwd, "draft"), join(cwd, "mykernel1.ts"));
    expect((await watching.waitFor(/(\d) of 6 programs/))[1]).toBe("6");
  } finally {
    await watching.stop();
  }
});

test("umix check names each file that does not compile", async () => {
  const cwd = kitFolder("pa1/zero/syntax-error.ts");
  writeFileSync(join(cwd, "broken.ts"), "export function Main() { nonesuch(); }");
  const { status, stdout, stderr } = await run("umix", ["check"], { cwd });
  expect(status).toBe(1);
  expect(stdout.match(/compiles/g)).toHaveLength(6);
  expect(stderr).toMatch(/^mykernel1\.ts:9:[^]*^broken\.ts:1:/m);
});

test("--random finds what the exercises miss, saves it once, and can be repeated", async () => {
  const cwd = kitFolder("pa1/wrong/wrong-on-self-yield.ts");
  const passing = await run("umix", ["test"], { cwd });
  expect(passing.stdout).toMatch(/This is not your grade[^]*umix test --random/);

  const found = await run("umix", ["test", "--random", "--no-causes"], { cwd });
  expect(found).toMatchObject({ status: 1, stdout: expect.stringContaining("as random-1.ts") });
  const [, seed] = /add --seed (\d+)/.exec(found.stdout);
  const again = await run("umix", ["test", "--seed", seed, "--json", "--no-causes"], { cwd });
  expect(JSON.parse(again.stdout).random).toMatchObject({ seed, savedAs: "random-1.ts" });

  const saved = await run("umix", ["test", "--no-causes"], { cwd });
  expect(saved).toMatchObject({ status: 1, stdout: expect.stringContaining("FAIL  random-1.ts") });
  copyFileSync(samplePath("pa1/correct/local-flag.ts"), join(cwd, "mykernel1.ts"));
  expect((await run("umix", ["test", "--random"], { cwd })).status).toBe(0);
});

test("--random is refused where the course has not turned it on", async () => {
  const home = temporaryFolder();
  await run("getprogram1", [], { cwd: home });
  const cwd = join(home, "pa1");
  const record = JSON.parse(readFileSync(join(cwd, ".umix-kit.json"), "utf8"));
  writeFileSync(join(cwd, ".umix-kit.json"), JSON.stringify({ ...record, terms: {} }));
  const { status, stderr } = await run("umix", ["test", "--random"], { cwd });
  expect(status).toBe(1);
  expect(stderr).toContain("Your course has not turned on random tests");
});

test("a hint that quotes a warning names the warning's line", async () => {
  const cwd = kitFolder("pa1/wrong/flag-set-after-restore.ts");
  const { stdout } = await run("umix", ["test", "--json"], { cwd });
  const { diagnosis, findings } = JSON.parse(stdout);
  const { line, message } = findings.find(({ consequence }) => consequence === "warning");
  expect(diagnosis.hint).toContain(`On line ${line}: ${message}`);
});
