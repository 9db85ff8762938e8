import { readFileSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { createEngine, loadBundledGrader } from "#engine";
import { installedPath } from "#installation";
import { samplesOf } from "./later-kinds.ts";

const engine = createEngine({ processes: 1 });
afterAll(() => engine.close());

const [pa2, pa3, road] = await Promise.all(["pa2", "pa3", "pa3-road"].map(loadBundledGrader));
const read = (path) => readFileSync(installedPath(path), "utf8");
const grade = (grader, fileName, text) =>
  engine.grade({ grader, fileName, bytes: Buffer.from(text), seed: "a secret" });
const sample = (grader, name) =>
  samplesOf(grader)
    .find(({ fileName }) => fileName === name)
    .bytes.toString();
const failedIn = ({ tests }) => tests.filter(({ status }) => status !== "passed");

it("a fault in one policy costs nothing in the others", async () => {
  const report = await grade(pa2, "k.ts", sample("pa2", "no-decision-on-lifo-fork.ts"));
  expect(failedIn(report).length).toBeGreaterThan(0);
  for (const { name } of failedIn(report)) expect(name).toMatch(/^LIFO/);
});

it("a stray index fails one hidden test, which names its line", async () => {
  const text = `${sample("pa3", "ring-per-semaphore.c").replace(/\bInitSem\b/, "setUp")}
static int small[2];
void InitSem () { int i = 2; setUp ();
small[i] = 1; }`;
  const failed = failedIn(await grade(pa3, "k.c", text));
  expect(failed).toMatchObject([
    { maxScore: 5, visibility: "hidden", difference: { line: text.split("\n").length } },
  ]);
});

it("a race is shrunk to two cars and one preemption, and told as a story", async () => {
  const { diagnosis, smallestFailingProgram } = await grade(
    road,
    "r.ts",
    sample("pa3-road", "counts-outside-the-lock.ts"),
  );
  expect(smallestFailingProgram.workload).toMatch(/^\d+[WE]\d+ \d+[WE]\d+ \d+@\d+:\d+$/);
  expect(diagnosis.evidence).toMatch(/read `shm.waiting.*at line 29, .*and was preempted/);
});

it("a file that is turned in to the wrong assignment is told where it belongs", async () => {
  const report = await grade(pa2, "mykernel2.ts", read("graders/pa3/kit/mykernel3.ts"));
  expect(report).toMatchObject({
    status: "rejected",
    findings: [{ hint: expect.stringContaining("turninprogram3") }],
  });
});

describe("a runaway scheduler gets a verdict", () => {
  it.each([
    ["for (;;);", "endless-loop"],
    ["return 99;", expect.any(String)],
    ["return SchedProc();", expect.any(String)],
  ])("%s", async (statement, id) => {
    const text = read("graders/pa2/kit/mykernel2.ts").replace(
      "SchedProc(): number {",
      `$& ${statement}`,
    );
    expect(await grade(pa2, "k.ts", text)).toMatchObject({
      status: "graded",
      score: 0,
      diagnosis: { id },
    });
  });
});

describe("a file that loops for ever while it is set up", () => {
  it.each([
    ["pa2", "stride.ts", "InitSched"],
    ["pa3", "ring-per-semaphore.ts", "InitSem"],
    ["pa3-road", "dispatcher-lets-cars-in.ts", "InitRoad"],
    ["pa4", "old-style-spawn.c", "MyInitThreads"],
  ])("%s is told the true limit, and spends it once", async (name, fileName, entryPoint) => {
    const head = new RegExp(`(function|void) ${entryPoint}[^{]*\\{`);
    const text = sample(name, fileName).replace(head, "$& for (;;);");
    const { tests, diagnosis, score } = await grade(await loadBundledGrader(name), fileName, text);
    const [first, ...others] = tests;
    expect(first.difference.actual).toContain(`5,000,000 steps in ${entryPoint}`);
    expect([score, diagnosis.id]).toEqual([0, "endless-loop"]);
    expect(others[0].skippedBecause).toContain("exceeded the step limit");
    const notSkipped = others.filter(({ status }) => status !== "skipped");
    expect(notSkipped.filter(({ name }) => !/crash/.test(name))).toEqual([]);
  });

  it("under one policy alone keeps the points of the others", async () => {
    const text = sample("pa2", "stride.ts").replace(
      /function InitSched[^{]*\{/,
      "$& while (GetSchedPolicy() === FIFO);",
    );
    const failed = failedIn(await grade(pa2, "k.ts", text));
    expect(failed.pop().name).toBe("the kernel never crashes");
    expect(failed.map(({ status }) => status)).toEqual(["failed", "skipped", "skipped", "skipped"]);
    for (const { name } of failed) expect(name).toMatch(/^FIFO/);
  });
});
