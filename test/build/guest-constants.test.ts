import { expect, it } from "vitest";
import { restoreConstants } from "../../scripts/build/guest-constants.ts";

it("makes each variable that is never assigned to a constant, with the numbers first", () => {
  expect(restoreConstants("var Frame = class {}, DEPTH = 200; start(); var { a } = b;")).toBe(
    "const DEPTH = 200;\nconst Frame = class {};\nstart();\nconst { a } = b;",
  );
});

it.each([
  "count = 1",
  "count ??= 1",
  "count++",
  "[count] = list",
  "({ size: count = 0 } = list)",
  "for (count of list);",
  "for (count in list);",
])("leaves a variable that a function changes with `%s`", (statement) => {
  const bundle = `var count = 0;\nfunction change() { ${statement} }`;
  expect(restoreConstants(bundle)).toBe(bundle);
});

it("leaves a variable that has no initial value", () => {
  expect(restoreConstants("var cache;")).toBe("var cache;");
});
