import { afterAll, describe, expect, it } from "vitest";
import { createEngine, loadGrader } from "#engine";
import { publicReportSchema } from "#protocol";
import { sampleSubmission } from "../support/samples.ts";
import { kernelWith, pa1 } from "./samples.ts";

const engine = createEngine({ processes: 2 });
afterAll(() => engine.close());

async function grade(kernel, grader = pa1) {
  const publicReports = [];
  const onPublicReport = (report) => void publicReports.push(report);
  const report = await engine.grade({ grader, seed: "a secret", onPublicReport, ...kernel });
  expect(publicReports).toHaveLength(1);
  return { report, publicReport: publicReports[0] };
}

describe("the public report does not depend on hidden tests", () => {
  const HELPERS = 'const kept = []; const name = "Switch" + "Context"; const any = kernel as any;';
  const onHiddenTests = (statement) => kernelWith(`if (p === 9) { ${statement} }`, HELPERS);

  it.each([
    ["fails there", "return 0;"],
    ["prints there", 'Printf("%d", from);'],
    ["panics there", 'Panic("secret");'],
    ["loops there", "for (;;);"],
    ["runs out of memory there", "for (let s = [1]; ; ) kept[kept.length] = s = [...s, ...s];"],
    ["calls a library routine there", "kept.push(p);"],
    ["reaches for the built-in switch there", "return any[name](p);"],
  ])("a kernel that %s", async (_, statement) => {
    const innocent = await grade(onHiddenTests("from = kept.length + name.length + any.MAXPROCS;"));
    const { report, publicReport } = await grade(onHiddenTests(statement));
    expect(innocent.report.score).toBe(100);
    expect(report.score).toBeLessThan(100);
    expect(publicReport).toEqual(innocent.publicReport);
    expect(publicReportSchema.strict().parse(publicReport)).toEqual(publicReport);
  });

  it("nor on which hidden tests there are", async () => {
    const manifest = { ...pa1.manifest, rubric: pa1.manifest.rubric.slice(0, 2) };
    const smaller = loadGrader({ ...pa1.files, "grader.json": JSON.stringify(manifest) });
    const kernel = sampleSubmission("pa1/wrong/returns-the-target.ts");
    const { publicReport } = await grade(kernel, smaller);
    expect({ ...publicReport, graderVersion: pa1.version }).toEqual(
      (await grade(kernel)).publicReport,
    );
  });

  it("and is delivered though the second phase never ends", async () => {
    const doomed = createEngine({ processes: 1 });
    let delivered;
    const onPublicReport = async (report) => {
      delivered = report;
      await doomed.close();
    };
    const kernel = sampleSubmission("pa1/correct/local-flag.ts");
    const grading = doomed.grade({ grader: pa1, seed: "s", onPublicReport, ...kernel });
    await expect(grading).rejects.toThrow();
    expect(delivered).toEqual((await grade(kernel)).publicReport);
  });
});

it("fails a test that was cut off, though all was right until then", async () => {
  const { report } = await grade(kernelWith("if (++n > 15_000) for (;;);", "let n = 0;"));
  expect(report.tests.filter(({ status }) => status !== "passed")).toMatchObject([
    { name: "twenty thousand switches", score: 0, difference: { kind: "limit" } },
  ]);
});

it("stops a kernel that stalls in every run, though no one run reaches the backstop", async () => {
  const manifest = { ...pa1.manifest, limits: { cpuMilliseconds: 1000 } };
  const hasty = loadGrader({ ...pa1.files, "grader.json": JSON.stringify(manifest) });
  const stall = kernelWith("", '/^(a+)+$/.test("a".repeat(27) + "b");');
  const { report } = await grade(stall, hasty);
  expect(report.tests.map(({ difference }) => difference?.actual).join()).toMatch(/CPU time limit/);
  expect(report.tests.at(-1).status).toBe("skipped");
});

it("gives the same reports among many runaways as alone, whatever the files are called", async () => {
  const kernels = [
    "pa1/correct/table-per-pid.ts",
    "pa1/wrong/table-one-short.ts",
    "pa1/deducted/slow.ts",
  ].map(sampleSubmission);
  const alone = [];
  for (const kernel of kernels) alone.push(await grade(kernel));
  const runaways = Array.from({ length: 12 }, () =>
    grade(sampleSubmission("pa1/runaway/endless-loop.ts")),
  );
  const crowded = kernels.map(({ bytes }) => grade({ fileName: "Other Name.TS", bytes }));
  expect(await Promise.all(crowded)).toEqual(alone);
  expect((await Promise.all(runaways)).map(({ report }) => report.score)).toEqual(
    Array(12).fill(0),
  );
});

it.each([
  'throw new Error("NASTY");',
  'Panic("NASTY");',
  'Printf("%s", "NASTY");',
  'if (p === GetCurProc()) return "NASTY";',
  'const note = { "NASTY": "NASTY" }; SaveContext(note);',
])("escapes NUL, lone surrogates and terminal escapes: %s", async (statement) => {
  const reports = await grade(
    kernelWith(statement.replaceAll("NASTY", "a\\0\\ud800\\x1b[2J\\x9b")),
  );
  const texts = [];
  JSON.stringify(reports, (_, value) => {
    if (typeof value === "string") texts.push(value);
    return value;
  });
  expect(texts.join("\n")).toContain("\\u0000");
  expect(texts.join("\n")).not.toMatch(/(?!\n)[\p{Cc}\p{Cs}]/u);
});

it.each([" ", "\\n"])("shows a stray %j in the output", async (text) => {
  const { report } = await grade(kernelWith(`Printf("${text}");`));
  expect(report.tests[0].difference.actual).toBe(`the kernel prints "${text}"`);
});

it("throws, and gives no zero, when the grader is at fault", async () => {
  const broken = loadGrader({ ...pa1.files, "hidden/alone.ts": "export function Main( {" });
  await expect(grade(sampleSubmission("pa1/correct/local-flag.ts"), broken)).rejects.toThrow(
    /hidden\/alone\.ts:\d/,
  );
});
