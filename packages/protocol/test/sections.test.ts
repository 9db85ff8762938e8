import { expect, test } from "vitest";
import { isInSection, sectionsOf } from "../src/sections.ts";

test.each([
  ["A01", "a01", true],
  ["A00, A01", "A01", true],
  ["A00 and A01", "A00", true],
  ["A00, A01, and B02", "B02", true],
  ["Design and Analysis, Lab 2", "Design and Analysis", true],
  ["A010", "A01", false],
  ["Lab 1, Lab 12", "Lab", false],
  [null, "A01", false],
])("whether someone with the sections %j is in %j", (section, name, expected) => {
  expect(isInSection({ section }, name)).toBe(expected);
});

test("each section is listed once", () => {
  const people = ["B02", "A00, A01", "A00, A01, and B02", null].map((section) => ({ section }));
  expect(sectionsOf(people)).toEqual(["A00", "A01", "B02"]);
});
