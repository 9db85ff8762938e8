import { basename } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { createEngine, loadBundledGrader } from "#engine";
import { testKernel } from "#grading";
import { diagnosesOf } from "#protocol";
import { createSandbox } from "#sandbox";
import { sampleText } from "../support/samples.ts";

const engine = createEngine({ processes: 1 });
const sandbox = createSandbox({ processes: 1, realm: "isolate" });
afterAll(() => Promise.all([engine.close(), sandbox.close()]));

/** Changes a right sample. The expected line is that of the first change. */
async function planted(path, ...changes) {
  const right = sampleText(path);
  let text = right;
  for (const [from, to] of changes) {
    expect(text).toContain(from);
    text = text.replace(from, to);
  }
  const folder = path.split("/")[0];
  const grader = await loadBundledGrader(folder);
  const request = { grader, fileName: basename(path), bytes: Buffer.from(text), seed: "a secret" };
  return { request, line: right.slice(0, right.indexOf(changes[0][0])).split("\n").length };
}

const search = (request) => engine.grade({ ...request, findsCauses: true });

const RING = "pa3/correct/ring-per-semaphore.ts";
const LIST = "pa3/correct/list-through-pids.c";

describe("the line of a planted slip is proven", () => {
  it.each([
    ["a wrong name", "pa1/correct/table-per-pid.ts", "resumedBy[p] = me", "resumedBy[me] = me"],
    ["a wrong operator", RING, "semtab[s].value <= 0", "semtab[s].value < 0"],
    ["a missing statement in C", LIST, "\tlast[s] = p;\n", ""],
    ["a first value in C", "pa2/correct/stride.c", "static int count;", "static int count = 1;"],
    ["a wrong index", "pa2/correct/stride.ts", "procs[count - 1].pid", "procs[count - 2].pid"],
    [
      "a wrong field",
      "pa4/correct/recursion-and-linked-queue.c",
      "(ready.next, -1);\n}\n\n",
      "(ready.prev, -1);\n}\n\n",
    ],
    [
      "a missing assignment of a field",
      "pa4/correct/recursion-and-linked-queue.c",
      "\tthreads[id].body = f;\n",
      "",
    ],
    [
      "a missing Signal",
      "pa3-road/correct/doors-and-a-turnstile.c",
      "\tSignal (shm.turnstile);\n",
      "",
    ],
  ])("%s", async (_, path, from, to) => {
    const { request, line } = await planted(path, [from, to]);
    const diagnoses = diagnosesOf(await search(request));
    expect(diagnoses).toMatchObject([{ isCause: true, repair: { score: 100 } }]);
    expect(Math.abs(diagnoses[0].line - line)).toBeLessThanOrEqual(1);
  });
});

it("the search changes no score, gives staff a diff, and finds the same each time", async () => {
  const { request } = await planted(LIST, ["value[s] > 0", "value[s] >= 0"]);
  const report = await search(request);
  const { score, tests } = await engine.grade(request);
  expect(report).toMatchObject({ score, tests });
  expect(report.diagnosis.repair.diff).toMatch(
    /^-\s+if \(value\[s\] >= 0\) \{\n\+\s+if \(value\[s\] /m,
  );
  expect(report.diagnosis.reason).not.toContain("value[s] >");
  expect(await search(request)).toEqual(report);
});

it("two slips that no one edit mends get suspects, and no line is called the cause", async () => {
  const { request, line } = await planted(
    RING,
    ["= GetCurProc();", "= GetCurProc() * 3 + 7;"],
    ["Unblock(semtab[s].queue[semtab[s].head]);", "Unblock(semtab[s].queue[semtab[s].tail] ^ 5);"],
  );
  const { diagnosis } = await search(request);
  expect(diagnosis.isCause).toBe(false);
  expect(diagnosis.repair).toBeUndefined();
  expect(diagnosis.suspects.length).toBeLessThanOrEqual(3);
  const unblocks =
    request.bytes
      .toString()
      .split("\n")
      .findIndex((text) => text.includes("^ 5")) + 1;
  expect(diagnosis.suspects.some((suspect) => [line, unblocks].includes(suspect.line))).toBe(true);
  expect(diagnosis.lastWrites.length).toBeGreaterThan(0);
});

it("a road that never calls Regshm is shown the start of InitRoad", async () => {
  const { request, line } = await planted("pa3-road/correct/doors-and-a-turnstile.c", [
    "\tRegshm ((char *) &shm, sizeof (shm));\n",
    "",
  ]);
  const { diagnosis } = await engine.grade(request);
  expect(diagnosis).toMatchObject({ id: "state-not-shared", line });
  expect(diagnosis.evidence).toContain("never calls Regshm");
});

it("choosing another default policy does not count as mending a student's own program", async () => {
  const { request, line } = await planted("pa2/correct/stride.ts", [
    "if (now > REBASE)",
    "procs[best].pass = now; if (now > REBASE)",
  ]);
  const text = `import { Fork, RequestCPUrate, SlowPrintf } from "umix/user";
    export function Main() { Fork(); RequestCPUrate(50); SlowPrintf(7, "abcd"); }`;
  const { diagnosis } = await testKernel(sandbox, {
    judge: request.grader.judge,
    terms: request.grader.terms,
    kernel: { name: "mykernel2.ts", text: request.bytes.toString() },
    programs: [{ name: "halves.ts", text }],
    workloads: [],
    withPublicTests: false,
    findsCauses: true,
  });
  const choiceOfPolicy =
    request.bytes
      .toString()
      .split("\n")
      .findIndex((one) => one.includes("SetSchedPolicy(")) + 1;
  const blamed = [diagnosis, ...(diagnosis.suspects ?? [])].map((place) => place.line);
  expect(blamed).not.toContain(choiceOfPolicy);
  expect(blamed.some((one) => Math.abs(one - line) <= 1)).toBe(true);
});

it("a slip that only hidden tests show gets no line from the public ones", async () => {
  const { request, line } = await planted(LIST, ["used == MAXSEMS", "used == MAXSEMS - 1"]);
  expect((await engine.diagnose({ ...request, scope: "public" })).diagnosis).toBeNull();
  expect((await engine.diagnose({ ...request, scope: "all" })).diagnosis).toMatchObject({
    line,
    isCause: true,
  });
});
