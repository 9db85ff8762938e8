import { expect, test } from "vitest";
import { strToU8, zipSync } from "fflate";
import { openArchive, planImport } from "../src/index.ts";

const STUDENTS = [
  { login: "aexample", name: "Ana Example", email: "ana@example.edu", studentId: "101" },
  { login: "bo_m", name: "Bo Müller", email: null, studentId: "A00000002" },
  { login: "csample", name: "Cy Sample", email: null, studentId: null },
  { login: "csample2", name: "Cy Sample", email: null, studentId: null },
  { login: "dtwin", name: "Di Twin", email: null, studentId: null, canvasId: "905" },
  { login: "dtwin2", name: "Di Twin", email: null, studentId: null, canvasId: "906" },
].map((student) => ({ ...student, active: true }));
const PA1 = {
  name: "pa1",
  languages: ["typescript", "c"],
  dueAt: "2027-01-18T06:00:00Z",
  timezone: "America/Los_Angeles",
};
const TERMS = { parts: [PA1], maxBytes: 1000 };

const fileAt = (path, bytes = strToU8(`// ${path}`)) => ({
  path,
  size: bytes.length,
  read: async () => bytes,
});
const plan = (...paths) =>
  planImport(
    paths.map((path) => fileAt(path)),
    STUDENTS,
    TERMS,
  );
const ownersIn = ({ matches }) =>
  matches.map(({ file, login, problem }) => [file.path, problem ?? login]);
const placed = async (...paths) => ownersIn(await plan(...paths));

test.each([
  ["twindi_905_1_mykernel1.ts", "dtwin"],
  ["twindi_906_2_mykernel1.ts.txt", "dtwin2"],
  ["4711-88 - Ana Example - Jan 17, 2027 955 PM/mykernel1.ts", "aexample"],
  ["aexample/mykernel1.ts", "aexample"],
  ["AEXAMPLE.TS", "aexample"],
  ["bo_m_mykernel1.c", "bo_m"],
  ["bo_m-mykernel1.c", "bo_m"],
  ["A00000002/pa1/mycode1.c", "bo_m"],
  ["101.ts", "aexample"],
  ["pa1-aexample/mykernel1.ts", "aexample"],
  ["ana@example.edu_3_mykernel1.ts", "aexample"],
  ["mullerbo_LATE_101_5550_mykernel1-2.ts", "bo_m"],
  ["Bo Müller_101_assignsubmission_file_/mykernel1.ts", "bo_m"],
  ["PA1_aexample_attempt_2027-01-17-21-55-02_mykernel1.ts", "aexample"],
  ["aexample/bo_m/mykernel1.ts", "aexample"],
  ["unpacked/aexample/mykernel1.ts", "aexample"],
])("%s belongs to %s", async (path, login) => {
  expect(await placed(path)).toEqual([[path, login]]);
});

test("the kernel is found among a student's other files", async () => {
  const others = ["aexample/pa1a.ts", "README.md"];
  expect(await placed(...others, "aexample/mykernel1.ts")).toEqual([
    ["aexample/mykernel1.ts", "aexample"],
  ]);
});

test.each([
  [["nobody.ts"], /no active student/],
  [["nobody/mykernel1.ts"], /no active student/],
  [["samplecy_103_5551_mykernel1.ts"], /csample or csample2/],
  [["aexample/mykernel1.ts", "aexample/old/mykernel1.ts"], /Keep only the file/],
  [["aexample.ts", "ana@example.edu.ts"], /Keep only the file/],
  [["aexample.pdf"], /no \.ts or \.c file/],
])("%j is not guessed at", async (paths, problem) => {
  expect(await placed(...paths)).toEqual([[expect.any(String), expect.stringMatching(problem)]]);
});

test.each([
  [
    "PA1_aexample_attempt_2027-01-17-09-00-00_mykernel1.ts",
    "PA1_aexample_attempt_2027-01-17-21-00-00_mykernel1.ts",
  ],
  ["1-8 - Ana Example - Jan 17, 2027 955 AM/k.ts", "1-8 - Ana Example - Jan 17, 2027 101 PM/k.ts"],
  ["exampleana_7_99_mykernel1.ts", "exampleana_7_100_mykernel1-1.ts"],
])("of several attempts the last counts, and %s is named", async (earlier, later) => {
  const result = await plan(later, earlier);
  expect(ownersIn(result)).toEqual([[later, "aexample"]]);
  expect(result.skipped).toEqual([
    { path: earlier, reason: "The student submitted a later version." },
  ]);
});

test("a warning names the files that the course site calls late", async () => {
  const { warnings } = await plan(
    "mullerbo_LATE_902_2_mykernel1.ts",
    "exampleana_7_1_mykernel1.ts",
    "PA1_dtwin_attempt_2027-01-17-22-00-01_k.ts",
  );
  expect(warnings.join().match(/(?<=\()\w+/g)).toEqual(["bo_m", "dtwin"]);
});

test("Gradescope's export is matched through its metadata, and a student's own archive is opened", async () => {
  const metadata =
    "---\nsubmission_1001:\n  :submitters:\n  - :name: Nickname\n    :sid: A00000002\n";
  const archive = zipSync({
    "export/submission_metadata.yml": strToU8(metadata),
    "export/submission_1001/pa1.zip": zipSync({
      "pa1/mykernel1.c": strToU8("int x;"),
      "__MACOSX/._mykernel1.c": strToU8(""),
    }),
    "export/submission_1002/mykernel1.ts": strToU8(""),
  });
  expect(
    ownersIn(await planImport(await openArchive(fileAt("all.zip", archive)), STUDENTS, TERMS)),
  ).toEqual([
    ["export/submission_1001/pa1.zip/pa1/mykernel1.c", "bo_m"],
    ["export/submission_1002/mykernel1.ts", expect.stringContaining("says whose it is")],
  ]);
});
