import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { bundledGraderFolder } from "#engine";
import { run } from "../support/commands.ts";
import { sampleBytes } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { kernelWith } from "./samples.ts";

function folderWith(files) {
  const cwd = temporaryFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), content);
  }
  return cwd;
}

const right = sampleBytes("pa1/correct/local-flag.ts");
const wrong = sampleBytes("pa1/wrong/pid-in-a-local.ts");
const objects = (stdout) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

describe("umix grade", () => {
  it("finds the kernels in folders, and not the programs beside them", async () => {
    const cwd = folderWith({
      "class/ada/pa1/mykernel1.ts": right,
      "class/ada/pa1/scratch.ts": "export const NO = false;",
      "class/bo.ts": wrong,
      "class/cy.ts": "",
      "class/.git/mykernel1.ts": right,
    });
    cpSync(join(bundledGraderFolder(), "kit/pa1f.ts"), join(cwd, "class/pa1f.ts"));
    const { status, stdout } = await run(
      "umix",
      ["grade", "class", "class/bo.ts", "--json", "--no-causes"],
      {
        cwd,
      },
    );
    expect(status).toBe(0);
    expect(objects(stdout)).toMatchObject([
      { file: "class/ada/pa1/mykernel1.ts", status: "graded", score: 100, diagnosis: null },
      { file: "class/bo.ts", status: "graded", maxScore: 100, diagnosis: { id: "pid-in-a-local" } },
      { file: "class/cy.ts", status: "rejected", score: 0 },
    ]);
  });

  it("grades what is in archives and text files, and names every file that it leaves out", async () => {
    const cwd = folderWith({
      "class/a_901_1_mykernel1.ts": right,
      "class/b_902_2_kernel.ts": "export function MySwichContext(p: number) {}",
      "class/c_903_3_mykernel1.ts.txt": right,
      "class/d_904_4_pa1.zip": zipSync({ "../mykernel1.ts": wrong, "notes.pdf": right }),
    });
    const { status, stdout, stderr } = await run(
      "umix",
      ["grade", "class", "--json", "--no-causes"],
      { cwd },
    );
    expect(status).toBe(0);
    expect(objects(stdout).map(({ score }) => score)).toEqual([100, 0, 100, 47.5]);
    expect(stderr).toBe("Skipped class/d_904_4_pa1.zip/notes.pdf: It is not a .ts or .c file.\n");

    const env = { UMIX_MAX_ARCHIVE_ENTRIES: "1" };
    const refused = await run("umix", ["grade", "class/d_904_4_pa1.zip"], { cwd, env });
    expect(refused).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("limit of 1 entries"),
    });
  });

  it("gives a file that it cannot read no score, grades the rest, and exits 1", async () => {
    const cwd = folderWith({ "=cmd().ts": right });
    const args = ["grade", "lost.ts", "=cmd().ts", "--format", "csv"];
    const { status, stdout, stderr } = await run("umix", args, { cwd });
    expect(status).toBe(1);
    expect(stderr).toContain("lost.ts: no such file");
    expect(stdout.split("\n")).toEqual([
      "file,status,score,maxScore,failedTests,diagnosis,rules",
      "lost.ts,error,,,,,",
      "'=cmd().ts,graded,100,100,0,,",
      "",
    ]);
  });

  it("explains a failure, and saves a program that umix run replays", async () => {
    const cwd = folderWith({ "k.ts": wrong });
    const { stdout } = await run("umix", ["grade", "k.ts", "--failures", "out", "--no-causes"], {
      cwd,
    });
    expect(stdout).toContain("Diagnosis: Keeps the pid in a local");
    expect(stdout).toMatch(/k\.ts: 47\.5 \/ 100\n$/);
    const replay = (...more) => run("umix", ["run", "out/k.ts.failure.ts", ...more], { cwd });
    expect((await replay()).stdout).toContain("process 1 resumes, and its Yield returns 2");
    expect((await replay("--kernel", "k.ts")).stdout).toContain("its Yield returns 1");
  });

  it("takes the limit on a file's size from the environment, as the server does", async () => {
    const cwd = folderWith({ "k.ts": `${right}//${"x".repeat(300_000)}` });
    const grade = async (env) =>
      objects((await run("umix", ["grade", "k.ts", "--json"], { cwd, env })).stdout);
    expect(await grade({})).toMatchObject([{ score: 0, findings: [{ rule: "source-limit" }] }]);
    expect(await grade({ UMIX_MAX_SOURCE_BYTES: "400000" })).toMatchObject([{ score: 100 }]);
  });
});

describe("umix grade --format gradescope", () => {
  async function resultsFor(files) {
    const cwd = folderWith(files);
    const args = ["grade", ".", "--format", "gradescope"];
    expect((await run("umix", args, { cwd, env: { UMIX_SEED: "ours" } })).status).toBe(0);
    return JSON.parse(readFileSync(join(cwd, "results.json"), "utf8"));
  }
  const shown = ({ output, tests }) => [output, tests.filter((t) => t.visibility === "visible")];

  it("insists on a needs a secret seed", async () => {
    const cwd = folderWith({ "k.ts": right });
    const { status, stderr } = await run("umix", ["grade", "k.ts", "--format", "gradescope"], {
      cwd,
    });
    expect([status, existsSync(join(cwd, "results.json"))]).toEqual([2, false]);
    expect(stderr).toContain("needs a secret seed");
  });

  it("writes entries that add up to the score", async () => {
    const { score, tests } = await resultsFor({
      "mykernel1.ts": sampleBytes("pa1/deducted/slow.ts"),
    });
    expect(score).toBe(95);
    expect(tests.reduce((sum, test) => sum + test.score, 0)).toBe(95);
    expect(tests.reduce((sum, test) => sum + test.max_score, 0)).toBe(100);
  });

  it("shows nothing of the hidden tests before grades are published", async () => {
    const sly = kernelWith('if (p === 9) return (kernel as any)["Switch" + "Context"](p);');
    const caught = await resultsFor({ "mykernel1.ts": sly.bytes });
    const honest = await resultsFor({ "mykernel1.ts": right });
    expect([caught.score, honest.score]).toEqual([0, 100]);
    expect(shown(caught)).toEqual(shown(honest));
    expect(shown(honest)[1]).toHaveLength(6);
  });

  it("tells a student who submitted no kernel", async () => {
    const results = await resultsFor({ "notes.pdf": "%PDF" });
    expect(results).toMatchObject({ score: 0, output: expect.stringContaining("mykernel1.ts") });
  });
});

it("starts a grader, checks it, grades with it, and never overwrites it", async () => {
  const cwd = folderWith({ "k.ts": right });
  const umix = (...args) => run("umix", args, { cwd });
  expect((await umix("grader", "new", "ours")).status).toBe(0);
  const path = join(cwd, "ours/grader.json");
  const manifest = JSON.parse(readFileSync(path, "utf8"));
  writeFileSync(path, JSON.stringify({ ...manifest, efficiencyPoints: 20 }));
  expect((await umix("grader", "new", "ours")).status).toBe(1);
  writeFileSync(join(cwd, "ours/hidden/forgotten.ts"), "export function Main() {}");
  const checked = await umix("grader", "check", "ours");
  expect(checked.stdout).toContain("30 tests, 110 points");
  expect(checked.stderr.match(/\S+(?= is not in the rubric)/g)).toEqual(["hidden/forgotten.ts"]);
  expect((await umix("grader", "check", path)).stderr).toContain("Name the folder");
  expect((await umix("grade", "k.ts", "--grader", "ours")).stdout).toContain("k.ts: 110 / 110");

  writeFileSync(path, JSON.stringify({ ...manifest, partialCredit: 2 }));
  const refused = await umix("grader", "check", "ours");
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining("partialCredit") });
});
