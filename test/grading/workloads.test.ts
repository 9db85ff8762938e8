/** Workloads that would pass, and earn points, without testing what they say. */
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { createEngine, loadBundledGrader, loadGrader } from "#engine";
import { installedPath } from "#installation";
import { JUDGES } from "#kinds/judges";
import { run } from "../support/commands.ts";
import { sampleBytes, samplePath } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { LATER_GRADERS } from "./later-kinds.ts";

const playerOf = (grader) => JUDGES.find(({ kind }) => kind.grader === grader).workloadTools;

function manifestWith(grader, workloads) {
  const manifest = JSON.parse(
    readFileSync(installedPath("graders", grader, "grader.json"), "utf8"),
  );
  const rubric = [{ heading: "Ours", tests: [{ name: "ours", points: 1, workloads }] }];
  return JSON.stringify({ ...manifest, rubric });
}

describe("a word that is not played as written is named", () => {
  it.each([
    ["pa2", "fifo job:3@0 fork*5 run:50", /Word 3, "fork".*only a policy and jobs/],
    ["pa2", "fifo fork run:5 exit@2 run:5", /Word 4, "exit@2".*that is process 1/],
    ["pa2", "lifo fork run:5 exit@1", /Word 4, "exit@1".*that is process 2/],
    ["pa2", "roundrobin fork run:5 exit@3", /"exit@3".*Process 3 does not exist/],
    ["pa2", "roundrobin fork exit@2 exit@2", /Word 4, "exit@2"/],
    ["pa2", "roundrobin fork exit exit run:5", /"run:5".*last process has already exited/],
    ["pa2", "arbitrary request:5@11", /Pids go from 1 to 10/],
    ["pa2", "fifo fork*10 run:5", /Word 11, "fork".*exist already/],
    ["pa2", "fifo run:5 lifo run:5", /Word 3, "lifo"/],
    ["pa2", "fifo job:3@0 job:3@3", /"job:3@3".*end at tick 3/],
    ["pa2", "fifo job:3@7", /first job always arrives at tick 0/],
    ["pa2", "fifo fork*0 run:5", /"fork" is repeated 0 times/],
    ["pa2", "fifo", /"fifo".*No event or tick/],
    ["pa3", "", /no words/],
    ["pa3", "settle", /makes no call/],
    ["pa3", "wait:100@1", /Semaphores go from 0 to 99/],
    ["pa3", "wait:0@11", /Pids go from 1 to 10/],
    ["pa3", "wait:0*10", /Word 10, "wait:0"/],
    ["pa3", "seminit:1 wait:0@2 signal:0@1 run@2", /"run@2".*No process has been woken/],
    ["pa3-road", "explore:600", /"explore:600".*no cars/],
    ["pa3-road", "0W40\n10E40", /"10E40" is on a new line/],
    ["pa3-road", "0W40 10E40\n", /line break/],
    ["pa3-road", "0W10,20,30,40,50 0E10,20,30,40,50 9W40", /Word 3, "9W40".*only 10 cars/],
    ["pa3-road", "0W40 0E40 explore:0", /"explore:0".*no runs/],
    ["pa3-road", "0W40 0E40 1@4:3", /"1@4:3".*numbered 1 to 2/],
    ["pa3-road", "0W40 0E40 1@4:2 random:9@1", /"1@4:2".*random schedules ignores/],
    ["pa4", "create exit exit sched", /Word 4, "sched".*last thread has already exited/],
    ["pa4", "create return sched", /Word 3, "sched".*Main has already returned/],
    ["pa4", "locals:100 create locals:200", /"locals:200"/],
  ])("%s: %j", (grader, workload, flaw) => {
    expect(playerOf(grader).errorIn(workload)).toBeNull();
    expect(playerOf(grader).warningAbout(workload)).toMatch(flaw);
  });
});

describe("a workload at the edge of those rules is accepted", () => {
  it.each([
    ["pa2", "fifo fork run:5 exit@1 run:5 exit@2"],
    ["pa2", "lifo fork*9 run:5 exit@new fork run:5"],
    ["pa2", "fifo job:3@0 job:3@2"],
    ["pa2", "roundrobin fork*2 exit exit@2 exit@3 run:5"],
    ["pa2", "proportional fork request:100@1 exit@2 exit@2 run:5"],
    ["pa2", "fifo (fork\nexit)*3"],
    ["pa3", "wait:99*9 signal:99 run@1 wait:0"],
    ["pa3-road", "0W10,20,30,40,50 0E10,20,30,40,50 10@1:9"],
    ["pa4", "create sched return exit"],
  ])("%s: %j", (grader, workload) => {
    expect(playerOf(grader).warningAbout(workload)).toBeNull();
  });

  it.each(LATER_GRADERS)("so is each written workload of %s", async (name) => {
    const { tests } = await loadBundledGrader(name);
    const workloads = tests.flatMap(({ source }) => source.workloads ?? []);
    expect(workloads.length).toBeGreaterThan(5);
    expect(workloads.flatMap((workload) => playerOf(name).warningAbout(workload) ?? [])).toEqual(
      [],
    );
  });
});

describe("a grader with such a workload", () => {
  const engine = createEngine({ processes: 1 });
  afterAll(() => engine.close());
  const manifest = manifestWith("pa2", ["fifo fork run:5 exit@2 run:5"]);

  it("still loads and grades, as a stored one must", async () => {
    const grader = loadGrader({ "grader.json": manifest });
    const bytes = sampleBytes("pa2/correct/stride.ts");
    const report = await engine.grade({ grader, fileName: "a.ts", bytes, seed: "a" });
    expect(report.tests).toMatchObject([{ status: "passed" }]);
  });

  it("is refused by grader check, which names the word", async () => {
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, "grader.json"), manifest);
    const { status, stdout, stderr } = await run("umix", ["grader", "check", "."], { cwd });
    expect(status).toBe(1);
    expect(stdout + stderr).toContain('ours, workload 1: Word 4, "exit@2"');
  });
});

it.each(["run", "test"])("umix %s warns of such a workload, and plays it", async (command) => {
  const cwd = temporaryFolder();
  cpSync(samplePath("pa2/correct/stride.ts"), join(cwd, "mykernel2.ts"));
  const args = [command, "--workload", "fifo job:3@0 fork*5 run:50", "--kernel", "mykernel2.ts"];
  const { status, stderr } = await run("umix", args, { cwd });
  expect(status).toBe(0);
  expect(stderr).toContain('Word 3, "fork"');
});

it("loading a grader does not expand its repeats", () => {
  // These are a billion words once expanded, which would outlast the test's time-out.
  const workloads = Array.from({ length: 1000 }, () => "fifo (fork exit)*99999");
  const manifest = JSON.parse(manifestWith("pa2", workloads));
  const [test] = manifest.rubric[0].tests;
  manifest.rubric[0].tests = ["a", "b", "c", "d", "e"].map((name) => ({ ...test, name }));
  expect(loadGrader({ "grader.json": JSON.stringify(manifest) }).tests).toHaveLength(5);
});
