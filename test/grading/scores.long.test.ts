/** One mistake costs once. Each mistake is planted in a right sample, so its cost is known beforehand. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { createEngine, loadBundledGrader, loadGrader } from "#engine";
import { guessKindFromSource } from "#kinds";
import { headingScores } from "#protocol";
import { run } from "../support/commands.ts";
import { sampleText } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";

const engine = createEngine({ processes: 1 });
afterAll(() => engine.close());

const SCHEDULER = "pa2/correct/stride";
const SEMAPHORES = "pa3/correct/ring-per-semaphore";
const ROAD = "pa3-road/correct/dispatcher-lets-cars-in";
const THREADS = "pa4/correct/live-call-after-exit-else-return.c";

/** Returns a fixture with each `[from, to]` replaced once. */
function planted(path, ...edits) {
  let text = sampleText(path);
  for (const [from, to] of edits) {
    expect(text).toMatch(from);
    text = text.replace(from, to);
  }
  return { name: path.replace(/.*\//, ""), text };
}

/** Returns a bundled grader with only the tests that `keeps` accepts, and with `fields` replaced. */
async function graderLike(name, keeps, fields = {}) {
  const { files } = await loadBundledGrader(name);
  const manifest = JSON.parse(files["grader.json"]);
  const rubric = manifest.rubric
    .map((heading) => ({ ...heading, tests: heading.tests.filter(keeps) }))
    .filter(({ tests }) => tests.length > 0);
  return loadGrader({ "grader.json": JSON.stringify({ ...manifest, rubric, ...fields }) });
}

const isShort = ({ name, workloads }) => workloads !== undefined && name !== "a million ticks";

/** The long and the generated tests are left out, since they take most of the time. */
async function quickGraderOf(file) {
  const { grader } = guessKindFromSource(file);
  const { terms } = await loadBundledGrader(grader);
  return graderLike(grader, (test) => isShort(test) || test.generator?.kind in terms.watches);
}

/** It has none of the fields and watches that came after release 1.1.0. */
const storedGraderOf = (file) =>
  graderLike(
    guessKindFromSource(file).grader,
    (test) => isShort(test) || test.generator?.kind === "stray-index",
    { efficiencyNeedsPercent: undefined },
  );

async function grade(file, graderOf = quickGraderOf) {
  const grader = await graderOf(file);
  const bytes = Buffer.from(file.text);
  return engine.grade({ grader, fileName: file.name, bytes, seed: "a secret" });
}

const unpassed = ({ tests }) => tests.filter(({ status }) => status !== "passed");
const lossOf = ({ score, maxScore }) => maxScore - score;
const efficiencyOf = (report) => headingScores(report).at(-1).score;

const SETS_ITS_POLICY = [/if \(GetSchedPolicy ?\(\) ===? NOSCHEDPOLICY\)/, ""];
const LEAVES_OUT_TENTH_DELAY = [/Delay ?\(.*\s+(ProceedRoad)/, "$1"];
const LAST_EXIT_RETURNS = ["Exit();", "return;"];
const STRAY_WRITE = [/void InitSem[^{]*\{/, "static int small[2]; $& int at = 2; small[at] = 1;"];

describe("a slip that would fail every test", () => {
  it.each([
    ["policy", `${SCHEDULER}.ts`, SETS_ITS_POLICY],
    ["policy", `${SCHEDULER}.c`, SETS_ITS_POLICY],
    ["results", `${SCHEDULER}.ts`, [/(DoSched\(\);\s+)return 1;/, "$1"]],
    ["results", `${SCHEDULER}.c`, [/return 1;(\s+\}\s+int SchedProc)/, "$1"]],
    ["stray-index", `${SEMAPHORES}.c`, STRAY_WRITE],
    ["driving", `${ROAD}.ts`, LEAVES_OUT_TENTH_DELAY],
    ["driving", `${ROAD}.c`, LEAVES_OUT_TENTH_DELAY],
    ["driving", `${ROAD}.c`, ["3600 / mph", "360 / mph"]],
    ["last-exit", THREADS, LAST_EXIT_RETURNS],
    ["results", THREADS, ["return me;", "return 0;"]],
    ["yield-result", THREADS, ["return cameFrom;", "return me;"]],
  ])("fails the watch %s alone, and says what that costs: %s", async (watch, path, edit) => {
    const file = planted(path, edit);
    const points = (await quickGraderOf(file)).terms.watches[watch];
    const report = await grade(file);
    expect(unpassed(report)).toMatchObject([{ status: "failed", maxScore: points }]);
    expect(lossOf(report)).toBe(points);
    expect(report.findings).toContainEqual(expect.objectContaining({ rule: watch, points }));
  });

  it.each([
    [`${ROAD}.ts`, LEAVES_OUT_TENTH_DELAY],
    [THREADS, LAST_EXIT_RETURNS],
  ])("still fails every test of a stored grader: %s", async (path, edit) => {
    expect((await grade(planted(path, edit), storedGraderOf)).score).toBe(0);
  });

  it("earns nothing for being absent from a scheduler that does next to nothing", async () => {
    const grader = await loadBundledGrader("pa2");
    const file = { name: "k.ts", text: grader.files["kit/mykernel2.ts"] };
    const { tests } = await grade(file, () => grader);
    const watches = tests.filter(({ heading }) => heading === "In every run");
    expect(watches.map(({ score }) => score)).toEqual([0, 0, 0]);
  });
});

describe("the efficiency points", () => {
  const ignoresLifoForks = [/if \(GetSchedPolicy\(\) === LIFO\) DoSched\(\);/, ""];

  it("go to a file with 70% of the others, and are measured", async () => {
    const report = await grade(planted(`${SCHEDULER}.ts`, ignoresLifoForks));
    expect(unpassed(report)).toHaveLength(2);
    expect(efficiencyOf(report)).toBe(4);
    expect(report.efficiency.measured).toMatchObject({ unit: "tick" });
  });

  it("are lost again by waste in the tests that pass", async () => {
    const wastes = [/function SchedProc[^{]*\{/, "$& for (let i = 0; i < 400; i++);"];
    const { findings } = await grade(planted(`${SCHEDULER}.ts`, ignoresLifoForks, wastes));
    expect(findings).toMatchObject([{ rule: "slow-switch", points: 4 }]);
  });

  it("do not go to a file with less", async () => {
    const report = await grade(planted(`${SCHEDULER}.ts`, ["INTERVAL = 1", "INTERVAL = 100000"]));
    expect([efficiencyOf(report), report.efficiency.measured]).toEqual([0, null]);
  });

  it("need every test under a stored grader", async () => {
    const report = await grade(planted(`${SEMAPHORES}.c`, STRAY_WRITE), storedGraderOf);
    expect(lossOf(report)).toBe(10);
  });
});

describe("a run goes on past unfairness", () => {
  const FIRST_COME = "pa3-road/unfair/first-come-first-served.c";
  const withPreemptions = () =>
    graderLike(
      "pa3-road",
      (test) => isShort(test) || /^(random-schedules|crashes)$/.test(test.generator.kind),
    );

  it("so a road that also crashes scores less, and is told of the crash first", async () => {
    const freesTooSoon = [/(ProceedRoad \(\);)(\s+)(Signal .*)/, "$3$2$1"];
    const unfair = await grade(planted(FIRST_COME), withPreemptions);
    const crashing = await grade(planted(FIRST_COME, freesTooSoon), withPreemptions);
    expect(unpassed(unfair)).toContainEqual(expect.objectContaining({ visibility: "public" }));
    expect(unfair.diagnosis.rule).toBe("joins-late");
    expect(crashing.score).toBeLessThan(unfair.score);
    expect(crashing.diagnosis.rule).toBe("crash");
  });

  it("and so does a scheduler", async () => {
    const neverTurns = ["procs[turn++]", "procs[turn]"];
    const panicsLater = ["return procs[turn].pid", "return ++now > 500 ? 99 : procs[turn].pid"];
    const unfair = await grade(planted(`${SCHEDULER}.ts`, neverTurns));
    const crashing = await grade(planted(`${SCHEDULER}.ts`, neverTurns, panicsLater));
    expect(crashing.score).toBeLessThan(unfair.score);
    expect(crashing.diagnosis.rule).toBe("halts");
  });
});

it.each([
  ["pa2", `${SCHEDULER}.c`, "mycode3"],
  ["pa3", `${SEMAPHORES}.c`, "mycode4"],
  ["pa4", THREADS, "mycode2"],
])("a right file for %s loses nothing by its name and header of 2023", async (name, path, stem) => {
  const file = { ...planted(path, [/mycode\d\.h/, `${stem}.h`]), name: `${stem}.c` };
  expect(guessKindFromSource(file).grader).toBe(name);
  const report = await grade(file, storedGraderOf);
  expect(lossOf(report)).toBe(0);
  expect(report.findings.filter(({ consequence }) => consequence !== "advice")).toEqual([]);
});

describe("on a student's machine", () => {
  const cwd = temporaryFolder();
  function umix(command, { name, text }, ...args) {
    writeFileSync(join(cwd, name), text);
    return run("umix", [command, ...args], { cwd });
  }

  it("umix test fails at a slip, and says what it costs", async () => {
    const file = planted(`${SCHEDULER}.ts`, SETS_ITS_POLICY);
    const { status, stdout } = await umix("test", file, "--kernel", file.name);
    expect(status).toBe(1);
    expect(stdout).toContain("Warning, costs 2 points");
    expect(stdout.match(/^FAIL.*/gm)).toEqual(["FAIL  check of all runs: policy"]);
  });

  it.each([
    ["pa2", 'Printf ("policy %d\\n", GetSchedPolicy ());', "policy 1"],
    ["pa4", 'InitThreads (); Delay (10); Printf ("done\\n"); ExitThread ();', "done"],
  ])("a program for %s may call what the real Umix let it", async (grader, body, output) => {
    const text = `#include "aux.h"\n#include "sys.h"\n#include "umix.h"\nvoid Main () { ${body} }`;
    const { status, stdout } = await umix("run", { name: "p.c", text }, "p.c", "--grader", grader);
    expect(status).toBe(0);
    expect(stdout).toContain(output);
  });
});
