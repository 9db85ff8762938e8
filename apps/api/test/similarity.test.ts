import { beforeAll, expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { fileOf, startCourse } from "./course.ts";

const params = { assignment: "pa2" };
const ORIGINAL = sampleText("pa2/correct/stride.ts");
const OTHER = sampleText("pa2/correct/hundred-slot-frame.ts");

const { admin, addPerson, work } = await startCourse();
const compare = (includeEarlier) => admin.findSimilar({ params, query: { includeEarlier } });
const pairsIn = ({ pairs }) =>
  pairs
    .filter(({ similarity }) => similarity === 1)
    .map(({ a, aTurnIn, b, bTurnIn }) => `${a}${aTurnIn} ${b}${bTurnIn}`);

beforeAll(async () => {
  await admin.createAssignment({ body: { name: "pa2", graderVersion: "pa2" } });
  const turnIn = async (login, ...texts) => {
    const student = await addPerson(login);
    for (const text of texts) await student.turnIn({ params, file: fileOf(text, "mykernel2.ts") });
  };
  await turnIn("ana", ORIGINAL);
  await turnIn("replaced", ORIGINAL, OTHER);
  await work();
  await turnIn("queued", ORIGINAL);
  await turnIn("dropped", ORIGINAL);
  await admin.updatePerson({ params: { login: "dropped" }, body: { active: false } });
});

test("turn-ins that are queued or an inactive student's are compared, and the result says so", async () => {
  const found = await compare(false);
  expect(pairsIn(found)).toEqual(["ana1 dropped1", "ana1 queued1", "dropped1 queued1"]);
  expect(found.compared).toEqual({ files: 4, students: 4 });
  expect(found.scope.join(" ")).toMatch(/not yet graded, from .*queued.*no longer active: dropped/);
  expect(found.leftOut).toEqual([{ reason: expect.any(String), names: ["replaced #1"] }]);
});

test("a copy that was later replaced is found among the earlier turn-ins", async () => {
  const found = await compare(true);
  expect(pairsIn(found)).toContain("ana1 replaced1");
  expect(found.pairs.filter(({ a, b }) => a === b)).toEqual([]);
  expect(found.leftOut).toEqual([]);
  expect(found.turnIns).toContainEqual(
    expect.objectContaining({ login: "replaced", number: 1, counts: false }),
  );
});

test("turn-ins are compared with the known solutions, until those are removed", async () => {
  const files = [{ name: "published/mykernel2.ts", text: OTHER }];
  await admin.setKnownSolutions({ params, body: { files } });
  const found = await compare(false);
  expect(found.knownPairs.filter(({ similarity }) => similarity === 1)).toMatchObject([
    { a: "replaced", aTurnIn: 2, b: "published/mykernel2.ts", bText: OTHER },
  ]);
  expect(found.compared).toEqual({ files: 4, students: 4 });

  await admin.removeKnownSolutions({ params });
  expect((await compare(false)).knownPairs).toEqual([]);
});
