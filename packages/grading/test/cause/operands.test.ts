import { expect, it } from "vitest";
import { clausesOf } from "../../src/cause/source/operands.ts";

it("splits a condition that names a member of Object.prototype", () => {
  expect(clausesOf("table.hasOwnProperty(p) && (q || r)")).toEqual([
    "table.hasOwnProperty(p)",
    "(q || r)",
  ]);
});
