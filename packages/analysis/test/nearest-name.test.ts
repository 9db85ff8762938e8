import { expect, test } from "vitest";
import { nearestName } from "../src/nearest-name.ts";

test("underscores do not count towards the length of a name", () => {
  expect(nearestName("abx", ["a_b_c"])).toBeUndefined();
  expect(nearestName("abcx", ["a_b_c_d"])).toBe("a_b_c_d");
});
