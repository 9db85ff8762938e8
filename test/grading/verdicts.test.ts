import { afterAll, describe, expect, it } from "vitest";
import { createEngine } from "#engine";
import { testKernel } from "#grading";
import { createSandbox } from "#sandbox";
import { sampleSubmission, sampleText } from "../support/samples.ts";
import { kernelWith, pa1, samplesIn } from "./samples.ts";
import { expectVerdict } from "./verdicts.ts";

const engine = createEngine({ processes: 1 });
const sandbox = createSandbox({ processes: 1, realm: "isolate" });
afterAll(() => Promise.all([engine.close(), sandbox.close()]));

const grade = (kernel) => engine.grade({ grader: pa1, seed: "a secret", ...kernel });
const sourceOf = ({ bytes }) => ({ name: "mykernel1.ts", text: bytes.toString() });
const exercises = pa1.tests.filter((t) => t.visibility === "public").map((t) => t.source.file);

describe.each(["correct", "deducted", "zero", "runaway"] as const)("%s", (verdict) => {
  it.each(samplesIn(verdict))("$name", async (kernel) => {
    expectVerdict(verdict, kernel.name, await grade(kernel));
  });
});

describe("wrong", () => {
  it.each(samplesIn("wrong"))("$name", async (kernel) => {
    const report = await grade(kernel);
    expectVerdict("wrong", kernel.name, report);

    const { source, systemCalls, difference } = report.smallestFailingProgram;
    if (report.diagnosis.id !== "wears-out") expect(systemCalls).toBeLessThanOrEqual(15);
    expect(source.split("\n").length).toBeLessThan(80);

    // Grading ran scripts. Here the programs themselves run, and must fail in the same way.
    const programs = [{ name: "smallest.ts", text: source }, ...exercises];
    const { tests } = await testKernel(sandbox, { ...pa1, kernel: sourceOf(kernel), programs });
    const [replayed, ...real] = tests.map((test) => test.difference);
    const firstPart = ({ kind, expected, actual }) => [kind, expected, actual.split("; later")[0]];
    expect(firstPart(replayed)).toEqual(firstPart(difference));
    for (const [index, found] of real.entries()) {
      if (tests[index + 1].status === "skipped") continue;
      const graded = report.tests[index].difference;
      expect(found && [found.at, found.leadUp, ...firstPart(found)]).toEqual(
        graded && [graded.at, graded.leadUp, ...firstPart(graded)],
      );
    }
  });
});

describe("a diagnosis names the cause and not its symptom", () => {
  it.each([
    ['if (p >= 10) { Printf("bad pid\\n"); return -1; }', "refuses-a-valid-pid"],
    ['if (p >= 10) Panic("bad pid");', "refuses-a-valid-pid"],
    ['if (p >= 10) Printf("the last pid\\n");', "printf-left-in"],
    ["p %= 10;", "wrong-for-the-highest-pid"],
    ['if (p === GetCurProc()) Panic("already running");', "wrong-on-self-yield"],
    ["if (p === GetCurProc()) return MySwitchContext(p);", "wrong-on-self-yield"],
    ["if (++calls > 20) return 0;", "wears-out"],
    ["if (++calls === 15_000) return 0;", "wears-out"],
    ["if (++calls > 3) return 0;", "skips-a-switch"],
    ["if (p === 6) return 0;", "refuses-a-valid-pid"],
    ['if (p === 6) Panic("six");', "wrong-for-one-pid"],
    ["SaveContext(GetCurProc() + 1);", "saves-the-wrong-process"],
    ["if (p === 1) return 0;", "refuses-a-valid-pid"],
    ['for (;;) Printf("%s", "x".repeat(5000));', "runs-away"],
  ])("%s", async (statement, id) => {
    expect((await grade(kernelWith(statement, "let calls = 0;"))).diagnosis.id).toBe(id);
  });
});

it.each([100, 255, 256])(
  "fails a kernel whose clock comes round after %d switches",
  async (turn) => {
    const text = `import { GetCurProc, RestoreContext, SaveContext } from "umix/kernel";
    let clock = 0, from = 0;
    export function MySwitchContext(p: number): number {
      const leftAt = clock;
      SaveContext(GetCurProc());
      if (clock !== leftAt) return from;
      clock = (clock + 1) % ${turn};
      from = GetCurProc();
      RestoreContext(p);
    }`;
    const { diagnosis } = await grade({ fileName: "k.ts", bytes: Buffer.from(text) });
    expect(diagnosis.id).toBe("wears-out");
  },
);

it.each(["ts", "c"])(
  "shows no-flag.%s the RestoreContext that ran twice, and not the return that never ran",
  async (extension) => {
    const kernel = sampleSubmission(`pa1/wrong/no-flag.${extension}`);
    const { diagnosis } = await grade(kernel);
    expect(kernel.bytes.toString().split("\n")[diagnosis.line - 1]).toMatch(/RestoreContext ?\(p/);
    expect(diagnosis.hint).toContain("which return this is");
  },
);

it("gives no partial credit when a wrong value comes before a wrong switch", async () => {
  const text = sampleText("pa1/wrong/pid-in-a-local.ts");
  const bytes = Buffer.from(text.replace("let resumed", "if (p === 10) return 0; let resumed"));
  const { tests } = await grade({ fileName: "k.ts", bytes });
  const scoreIn = (name) => tests.find((test) => test.name === name).score;
  expect([scoreIn("ring of three"), scoreIn("ring of ten")]).toEqual([1, 0]);
});

it("shows the second return, with its locals, just before the first difference", async () => {
  const { timeline } = await grade(sampleSubmission("pa1/wrong/pid-in-a-local.ts"));
  const at = (steps) => steps.filter((step) => step.at === timeline.firstDifference);
  expect(at(timeline.expected)).toMatchObject([{ kind: "resume", pid: 1, value: 2 }]);
  expect(at(timeline.actual)).toMatchObject([
    { kind: "enter", pid: 2, value: 1 },
    { kind: "save", pid: 2, line: 6 },
    { kind: "restore", value: 1, line: 9 },
    {
      kind: "second-return",
      pid: 1,
      locals: expect.arrayContaining([{ name: "from", value: "1" }]),
    },
    { kind: "return", value: 1, line: 7 },
    { kind: "resume", pid: 1, value: 1 },
  ]);
});

it("keeps a report small, however late or loudly the kernel fails", async () => {
  const loud = kernelWith('if (++calls > 19_000) Printf("%s", "x".repeat(900));', "let calls = 0;");
  expect(JSON.stringify(await grade(loud)).length).toBeLessThan(40_000);
});

it.each(["growing-array", "slow", "huge-table", "linked-list-of-switches"])(
  "umix test warns of the same rules as grading: %s",
  async (name) => {
    const kernel = sampleSubmission(`pa1/deducted/${name}.ts`);
    const local = await testKernel(sandbox, {
      ...pa1,
      kernel: sourceOf(kernel),
      programs: exercises,
    });
    const rules = ({ findings }) => findings.map(({ rule, line, points }) => [rule, line, points]);
    expect(rules(local)).toEqual(rules(await grade(kernel)));
  },
);
