import { expect, test } from "vitest";
import { planImport } from "../../src/roster/plan.ts";
import { readRoster } from "../../src/roster/read.ts";

const plan = (file, people) =>
  planImport(readRoster(Buffer.from(file)), people, { deactivateMissing: false });

test("50,000 rows are read and matched, and one more is refused", () => {
  const rows = Array.from(
    { length: 50_000 },
    (_, n) => `s${n},Student ${n},s${n}@example.edu,${n}`,
  );
  const file = ["login,name,email,student id", ...rows].join("\n");
  const people = plan(file, []).writes.map(({ member }) => member);
  expect(plan(file, people).unchanged).toBe(50_000);
  expect(() => plan(`${file}\nextra,Extra,,`, [])).toThrow("at most 50,000 rows");
});
