import type { StudentRow } from "#protocol";
import { expect, it } from "vitest";
import { parseSearch, stringifySearch, studentSearchSchema } from "../../../src/search.ts";
import { sortStudents } from "../../../src/pages/students/selection.ts";

it("puts those without a grade last in either order, and a zero among the grades", () => {
  const rows = [null, 9, 0, 100].map((score) => ({ grade: { score } }) as StudentRow);
  const scores = (descending: boolean) =>
    sortStudents(rows, "grade", descending).map(({ grade }) => grade.score);
  expect(scores(false)).toEqual([0, 9, 100, null]);
  expect(scores(true)).toEqual([100, 9, 0, null]);
});

it("gets back from the address exactly what was typed, and drops what makes no sense", () => {
  for (const q of ["1e5", "007", "true", '"a&b=c" +']) {
    const search = parseSearch(stringifySearch({ q, page: -1, status: "asleep" }));
    expect(studentSearchSchema.parse(search)).toEqual({ q });
  }
});
