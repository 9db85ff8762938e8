import { expect, test } from "vitest";
import { commentsOnAdjustments } from "#protocol";

test("a student is shown the comment on every sort of adjustment", () => {
  const lines = commentsOnAdjustments({
    extension: { dueAt: "2027-01-20T22:00:00Z", closesAt: null, comment: "first" },
    override: { score: 85, comment: "second" },
    excusal: { comment: "third" },
    pin: { submissionId: "1", comment: "fourth" },
    waivers: [{ rule: "library-routine", comment: "fifth" }],
    marks: [{ item: "style", points: 4, comment: "sixth" }],
  });
  expect(lines.map((line) => line.split(": ")[1]).join(" ")).toBe(
    "first second third fourth fifth sixth",
  );
});
