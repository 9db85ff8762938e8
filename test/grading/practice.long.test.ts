import { afterAll, describe, expect, it } from "vitest";
import { kitOf, loadBundledGrader, loadGrader } from "#engine";
import { testKernel } from "#grading";
import { createSandbox } from "#sandbox";
import { workloadIn } from "#student";
import { sampleSource } from "../support/samples.ts";

const sandbox = createSandbox({ processes: 1, realm: "isolate" });
afterAll(() => sandbox.close());

async function practise(path, options) {
  const grader = await loadBundledGrader(path.replace(/\/.*/, ""));
  const kernel = sampleSource(path);
  return testKernel(sandbox, { ...grader, kernel, programs: [], workloads: [], ...options });
}

const failedIn = ({ tests }) => tests.filter(({ status }) => status !== "passed");
const reachedIn = ({ situations }) =>
  situations.filter(({ reached }) => reached).map(({ id }) => id);

/** For each kind: a workload in which nothing of note happens, and workloads that reach every situation. */
const TOURS = {
  "pa2/correct/stride.ts": [
    "fifo fork run:5",
    "arbitrary fork run:5",
    "fifo fork*9 exit fork run:5",
    "lifo (fork exit)*8 fork*2 run:5",
    "roundrobin fork*3 exit@2 run:500",
    "proportional fork request:101 request:60@1 request:50@2 request:70@1 request:0@1 run:5",
    "proportional fork*3 request:99@1 run:500 request:100@1 run:500 exit@1 run:500",
    "proportional request:50 run:5000 fork (run:2 request:same)*300 run:1000000 fork",
  ],
  "pa3/correct/ring-per-semaphore.ts": [
    "seminit:1 wait:0@2 signal:0@2",
    "seminit:0*101 signal:0*2 wait:99@2 wait:1@3",
    "seminit:0 wait:0@2 wait:0@3 wait:0@4 wait:0@5 wait:0@6 wait:0@7 wait:0@8 wait:0@9 wait:0@10",
    "seminit:0 wait:0@2 signal:0@1 wait:0@3",
    "seminit:0 (wait:0@2 signal:0@1 settle)*1000",
  ],
  "pa3-road/correct/dispatcher-lets-cars-in.ts": [
    "0W60",
    "0W60,60 0E60",
    "0W60 60W120",
    "0W60,60",
    "0W60 600W60 600E60",
    "0W60 100E60,60 200W60",
    "0W10 10W60 20E60",
    "0W60 1000W60 2000W60 3000W60 4000W60 5000W60 6000W60 7000W60 8000W60 9000W60",
  ],
  "pa4/correct/growing-array-loop.c": [
    "create yield:1 yield:0",
    "sched yield:0 yield:10 yield:5",
    "create*3 yield:2 yield:3 yield:0 sched return",
    "locals:49152 create*10 yield:9 exit create",
    "create*9 exit create yield:0 sched",
    "(create exit)*1000",
  ],
};

describe.each(Object.entries(TOURS))("%s", (path, [dull, ...tour]) => {
  it("lists each situation until a workload reaches it", async () => {
    const before = await practise(path, { workloads: [dull], findsGaps: true });
    expect(before.situations.length).toBeGreaterThanOrEqual(8);
    expect(reachedIn(before)).toEqual([]);

    const after = await practise(path, { workloads: tour, findsGaps: true });
    expect(reachedIn(after)).toEqual(before.situations.map(({ id }) => id));
  });
});

it.each([
  [
    "pa3/correct/ring-per-semaphore.ts",
    "seminit:1 wait:0 signal:0",
    /Block\(/,
    "wait:0@2 signal:0",
  ],
  ["pa4/correct/growing-array-loop.c", "create sched", /not a valid thread/, "yield:-1"],
])("a line of %s is listed until a workload runs it", async (path, without, pattern, running) => {
  const lines = sampleSource(path).text.split("\n");
  async function unrunBy(workloads) {
    const { unrunLines } = await practise(path, { workloads, findsGaps: true });
    return unrunLines.map((line) => lines[line - 1].trim());
  }
  const before = await unrunBy([without]);
  expect(before).toContainEqual(expect.stringMatching(pattern));
  expect(before).not.toContain("}");
  expect(await unrunBy([without, running])).not.toContainEqual(expect.stringMatching(pattern));
});

it.each([
  ["pa2/wrong/fifo-by-lowest-pid.ts", "pa2/correct/stride.ts"],
  ["pa3/wrong/index-never-wraps.c", "pa3/correct/ring-per-semaphore.ts"],
  ["pa3-road/wrong/counts-outside-the-lock.ts", "pa3-road/correct/dispatcher-lets-cars-in.ts"],
  ["pa4/wrong/id-search-skips-the-last.c", "pa4/correct/growing-array-loop.c"],
])(
  "%s fails a generated test, which is kept and passes once it is mended",
  async (wrong, right) => {
    const { diagnosis, random } = await practise(wrong, { seed: "1" });
    expect(diagnosis).not.toBeNull();
    const workloads = [workloadIn(random.newTest)];
    expect(failedIn(await practise(wrong, { workloads }))).toHaveLength(1);
    expect(failedIn(await practise(right, { workloads }))).toEqual([]);
  },
);

it("a failure of a context switch is kept as a program in the kernel's language", async () => {
  const { newTest } = (await practise("pa1/wrong/table-one-short.c", { seed: "1" })).random;
  expect(newTest.ending).toBe(".c");
  const programs = [{ name: "random-1.c", text: newTest.text }];
  expect(failedIn(await practise("pa1/wrong/table-one-short.c", { programs }))).toHaveLength(1);
});

it("a mistake that both a workload and a program show is told once", async () => {
  const { files } = kitOf((await loadBundledGrader("pa2")).files);
  const result = await practise("pa2/correct/stride.ts", {
    kernel: { name: "mykernel2.ts", text: files["mykernel2.ts"] },
    programs: [{ name: "pa2b.ts", text: files["pa2b.ts"] }],
    workloads: ["fifo fork run:5"],
  });
  expect(failedIn(result)).toHaveLength(2);
  expect(result.smallestFailingProgram.workload).toMatch(/^fifo/);
  expect(result.furtherDiagnoses ?? []).toEqual([]);
});

it("a course's kit says whether it is on, and has nothing of the course's own tests", async () => {
  const { files } = await loadBundledGrader("pa2");
  const { randomPractice, rubric, ...manifest } = JSON.parse(files["grader.json"]);
  const tests = [
    { name: "written", points: 1, workloads: ["fifo run:271828"] },
    { name: "generated", points: 1, generator: { kind: "late-arrivals", variant: "lifo" } },
  ];
  const ours = { ...manifest, rubric: [...rubric, { heading: "Ours", tests }] };
  const graderOf = (json) => loadGrader({ ...files, "grader.json": JSON.stringify(json) });

  const kit = kitOf(graderOf({ ...ours, randomPractice }).files);
  expect(kit.terms.randomPractice).toBe(true);
  expect(JSON.stringify(kit)).not.toMatch(/271828|late-arrivals/);

  const options = { ...graderOf(ours), seed: "1", withPublicTests: true };
  const result = await practise("pa2/wrong/fifo-by-lowest-pid.ts", options);
  expect(result.random).toBeNull();
  expect(failedIn(result)).toEqual([]);
});
