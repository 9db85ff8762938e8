import { expect, test } from "vitest";
import { makeStudentKeyOf } from "../src/index.ts";

const countStudents = (paths) => new Set(paths.map(makeStudentKeyOf(paths))).size;

test.each([
  [1, "a.zip/exampleana_101_9001_mykernel2.ts", "a.zip/exampleana_101_9002_mykernel2-1.ts"],
  [2, "a.zip/exampleana_101_9001_mykernel2.ts", "a.zip/exampleana_102_9002_mykernel2.ts"],
  [1, "PA2_bo_attempt_2027-01-17-09-00-00_k.ts", "PA2_bo_attempt_2027-01-17-21-00-00_k.ts"],
  [1, "1-8 - Bo M - Jan 17, 2027 955 AM/k.ts", "1-8 - Bo M - Jan 17, 2027 101 PM/k.ts"],
  [2, "2026/submission_1/k.ts", "2027/submission_1/k.ts"],
  [2, "c/ana/mykernel2.ts", "c/ana/old/mykernel2.ts", "c/bo/mykernel2.c"],
  [3, "c/mykernel2.ts", "c/mykernel2 (1).ts", "c/bo.ts"],
  [4, "s1/mykernel2.c", "s1/ana/mykernel2.c", "s1/bo/mykernel2.c", "s2/mykernel2.c"],
])("%i students have %s and %s", (students, ...paths) => {
  expect(countStudents(paths)).toBe(students);
});
