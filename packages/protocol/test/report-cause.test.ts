import { expect, it } from "vitest";
import { describeLine, titleOf } from "../src/report-cause.ts";

const diagnosis = { id: "some", title: "Waits", evidence: "", hint: "", line: 7 };

it("calls a line the cause only with proof", () => {
  expect(describeLine({ ...diagnosis, isCause: true })).toBe("Line 7 is the cause.");
  expect(describeLine(diagnosis)).toMatch(
    /^The failure showed up at line 7\. The mistake itself may/,
  );
  const suspects = [{ line: 7, reason: "" }];
  expect(describeLine({ ...diagnosis, suspects })).toMatch(/^Line 7 is the likeliest suspect\./);
});

it("gives a title its policies, but not twice", () => {
  expect(titleOf({ ...diagnosis, policies: ["FIFO", "LIFO"] })).toBe("Waits (under FIFO and LIFO)");
  const title = "No decision under LIFO";
  expect(titleOf({ ...diagnosis, title, policies: ["LIFO"] })).toBe(title);
});
