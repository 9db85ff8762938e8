import { expect, test } from "vitest";
import { closestName } from "../../../../src/commands/student/folder/closest-name.ts";

test.each([
  "mykernell.ts",
  "mykernel.ts",
  "mykernal1.ts",
  "my_kernel1.ts",
  "mykernel1.ts.txt",
  "mykernel1.js",
  "mykernel1 (2).ts",
  "mykernel1",
])("%s is taken for a slip for mykernel1.ts", (name) => {
  expect(closestName("mykernel1.ts", ["Makefile", name, "pa1a.ts"])).toBe(name);
});

test("a source file is preferred to what make built, and a different name is no slip", () => {
  expect(closestName("pala.ts", ["pa1a", "pa1a.ts", "pa1b.ts"])).toBe("pa1a.ts");
  expect(closestName("pa1g.ts", ["pa1a.ts"])).toBeNull();
});
