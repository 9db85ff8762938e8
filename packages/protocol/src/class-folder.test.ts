import { expect, test } from "vitest";
import { placeFiles } from "./class-folder.ts";

const STUDENTS = [
  { login: "aexample", name: "Ana Example", email: "ana@example.edu", studentId: "101" },
  { login: "bo_m", name: "Bo Müller", email: null, studentId: "A00000002" },
  { login: "csample", name: "Cy Sample", email: null, studentId: null },
  { login: "csample2", name: "Cy Sample", email: null, studentId: null },
];

const placed = (...paths) =>
  placeFiles(paths, STUDENTS).map(({ file, login, problem }) => [file, login ?? problem]);

test.each([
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
])("%s belongs to %s", (path, login) => {
  expect(placed(path)).toEqual([[path, login]]);
});

test("the kernel is found among a student's other files", () => {
  const others = ["aexample/pa1a.ts", "aexample/._mykernel1.ts", "__MACOSX/x.ts", "README.md"];
  expect(placed(...others, "aexample/mykernel1.ts")).toEqual([
    ["aexample/mykernel1.ts", "aexample"],
  ]);
});

test.each([
  [["nobody.ts"], /No active student/],
  [["nobody/mykernel1.ts"], /No active student/],
  [["samplecy_103_5551_mykernel1.ts"], /csample or csample2/],
  [["aexample/mykernel1.ts", "aexample/old/mykernel1.ts"], /Keep one/],
  [["aexample.ts", "ana@example.edu.ts"], /Keep one/],
  [["aexample.pdf"], /no \.ts or \.c file/],
])("%j is not guessed at", (paths, problem) => {
  expect(placed(...paths)).toEqual([[expect.any(String), expect.stringMatching(problem)]]);
});
