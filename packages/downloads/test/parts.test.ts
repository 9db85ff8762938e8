import { expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { partsOf, planImport } from "../src/index.ts";

const SEMAPHORES = sampleText("pa3/correct/ring-per-semaphore.ts");
const ROAD = sampleText("pa3-road/correct/dispatcher-lets-cars-in.ts");
const SCHEDULER = sampleText("pa2/correct/stride.ts");
const STUDENTS = ["Ana Example", "Bo Miller", "Di Tester"].map((name) => ({
  login: name.split(" ")[0].toLowerCase(),
  name,
  active: true,
}));
const part = (name, kind) => ({ name, kind, languages: ["typescript", "c"], dueAt: null });
const PA3 = part("pa3", "semaphores");
const PA3_ROAD = part("pa3-road", "road");

function plan(texts, parts = [PA3, PA3_ROAD]) {
  const files = Object.entries(texts).map(([path, text]) => {
    const bytes = Buffer.from(text ?? "");
    const problem = text === null ? "It cannot be opened." : undefined;
    return { path, size: bytes.length, problem, read: async () => bytes };
  });
  return planImport(files, STUDENTS, { parts, maxBytes: 256 * 1024 });
}
const placesIn = ({ matches }) =>
  Object.fromEntries(
    matches.map(({ file, login, assignment, problem }) => [
      file.path,
      problem ?? `${login} ${assignment}`,
    ]),
  );

test.each([[[PA3, PA3_ROAD]], [[PA3_ROAD, PA3]]])(
  "each file goes to the part whose entry points it has, whichever part is named",
  async (parts) => {
    const result = await plan(
      {
        "exampleana_101_9001_mykernel3-1.ts": SEMAPHORES,
        "exampleana_101_9002_pa3d-1.ts": ROAD,
        "millerbo_102_9003_pa3d (2).ts": SEMAPHORES,
        "millerbo_102_9004_road.ts": ROAD,
        "testerdi_104_9006_mykernel3.ts": SEMAPHORES,
      },
      parts,
    );
    expect(placesIn(result)).toEqual({
      "exampleana_101_9001_mykernel3-1.ts": "ana pa3",
      "exampleana_101_9002_pa3d-1.ts": "ana pa3-road",
      "millerbo_102_9003_pa3d (2).ts": "bo pa3",
      "millerbo_102_9004_road.ts": "bo pa3-road",
      "testerdi_104_9006_mykernel3.ts": "di pa3",
    });
    expect(result).toMatchObject({ skipped: [], warnings: [], mismatch: null });
  },
);

test("a file in UTF-16 is placed by its entry points too", async () => {
  const result = await plan({ "bo/work.ts": Buffer.from(`\ufeff${ROAD}`, "utf16le") });
  expect(placesIn(result)).toEqual({ "bo/work.ts": "bo pa3-road" });
});

test("a file without entry points is placed by its name", async () => {
  const result = await plan({ "bo/mykernel3.ts": SEMAPHORES, "bo/pa3d.ts": "// To do" });
  expect(placesIn(result)["bo/pa3d.ts"]).toBe("bo pa3-road");
});

test("a later attempt at one part leaves the other part's earlier attempt standing", async () => {
  const attempt = (hour, name) => `PA3_bo_attempt_2027-01-17-${hour}-00-00_${name}`;
  const result = await plan({
    [attempt("09", "mykernel3.ts")]: SEMAPHORES,
    [attempt("09", "pa3d.ts")]: ROAD,
    [attempt("21", "pa3d.ts")]: ROAD,
  });
  expect(Object.keys(placesIn(result))).toEqual([
    attempt("09", "mykernel3.ts"),
    attempt("21", "pa3d.ts"),
  ]);
});

test("a student who did only the part that is not imported stops nothing", async () => {
  const result = await plan({ "bo/road.ts": ROAD, "di/mykernel3.ts": SEMAPHORES }, [PA3_ROAD]);
  expect(placesIn(result)).toEqual({ "bo/road.ts": "bo pa3-road" });
  expect(result.skipped).toEqual([
    { path: "di/mykernel3.ts", reason: expect.stringContaining("for pa3,") },
  ]);
});

test("an archive that cannot be opened is a problem once", async () => {
  const { matches } = await plan({ "di/pa3.tar.gz": null });
  expect(matches).toMatchObject([{ login: "di", problem: "It cannot be opened." }]);
});

test("two accounts of one name are not taken for one student's two parts", async () => {
  const result = await plan({ "millerbo_1_1_a.ts": SEMAPHORES, "millerbo_2_2_b.ts": ROAD });
  expect(Object.values(placesIn(result))).toEqual([expect.stringContaining("two accounts")]);
});

test("a download for another assignment is recognised, whatever its files are called", async () => {
  const { mismatch } = await plan({ "ana/mykernel3.ts": SCHEDULER, "bo.ts": SCHEDULER });
  expect(mismatch).toContain("for pa2, and not for pa3");
});

test("one student's file for another assignment is named, and the download stands", async () => {
  const result = await plan({ "ana.ts": SEMAPHORES, "bo.ts": SCHEDULER, "di.ts": SEMAPHORES });
  expect(result.mismatch).toBeNull();
  expect(result.warnings).toEqual([expect.stringContaining("bo.ts (bo) is for pa2")]);
});

test("a resit's files go to the resit's parts, and never to the first sitting's", () => {
  const resit = part("pa3-resit", "semaphores");
  const resitRoad = part("pa3-resit-road", "road");
  expect(partsOf(resit, [PA3, PA3_ROAD, resit, resitRoad])).toEqual([resit, resitRoad]);
  expect(partsOf(resit, [PA3, PA3_ROAD, resit])).toEqual([resit]);
  expect(partsOf(PA3, [PA3, resitRoad])).toEqual([PA3, resitRoad]);
});

// At this size, a reader whose time is quadratic does not finish.
const SIZE = 256 * 1024;
const PADDINGS = {
  "blank lines": "\n".repeat(SIZE),
  "carriage returns": "\r".repeat(SIZE),
  spaces: " ".repeat(SIZE),
  comments: "// a\n".repeat(SIZE / 5),
  "unclosed comments": "/* ".repeat(SIZE / 3),
  "one long line": "a".repeat(SIZE),
  "copy marks": "-1".repeat(SIZE / 2),
  digits: "1".repeat(SIZE),
};

test.each(Object.keys(PADDINGS))("256 KiB of %s is read in files and in names", async (name) => {
  const padding = PADDINGS[name];
  const result = await plan({
    "ana/mykernel3.ts": padding,
    [`millerbo_1_1_x.zip/${padding}x/a.ts`]: SEMAPHORES,
    [`${padding}x.ts`]: "",
  });
  expect(result.matches.map(({ login }) => login)).toEqual(["ana", "bo", null]);
});

test.each([
  ["blank lines", PADDINGS["blank lines"]],
  ["carriage returns", PADDINGS["carriage returns"]],
  ["spaces", PADDINGS.spaces],
  ["comments", "# a\n".repeat(SIZE / 4)],
  ["one long line", `  :created_at: 2027-01-17 ${PADDINGS.digits}x`],
])("256 KiB of %s is read in Gradescope's metadata", async (_, padding) => {
  const metadata = `submission_1:\n${padding}\n  :submitters:\n  - :name: Bo Miller\n`;
  const result = await plan({ "submission_metadata.yml": metadata, "submission_1/a.ts": ROAD });
  expect(placesIn(result)).toEqual({ "submission_1/a.ts": "bo pa3-road" });
});
