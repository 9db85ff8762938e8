import { marksAsFields } from "#protocol";
import { expect, test } from "vitest";
import { loadCells } from "../src/lti/push-state.ts";
import { graderFiles, newCourse, pa1, refusalOf, RIGHT } from "./course.ts";

const style = { ...pa1, item: "style" };

/** Ana has turned in a right kernel a day late, which earns 90. Style is worth 5 more points. */
async function markedCourse() {
  const course = await newCourse();
  const { admin } = course;
  const ana = await course.addPerson("ana");
  await admin.updateAssignment({ params: pa1, body: { due: "2027-01-10 11:00" } });
  await admin.setItem({ params: style, body: { points: 5 } });
  await ana.send(RIGHT);
  await course.work();
  const mark = (...marks) => admin.setMarks({ params: ana.params, body: { marks } });
  return { ...course, ana, mark };
}

test("marks come after the penalty, and leave the rest of the grade live through a regrade", async () => {
  const { admin, ana, mark, work } = await markedCourse();
  expect((await admin.getAssignment({ params: pa1 })).maxScore).toBe(105);
  const { effects } = await mark(
    { item: "Style", points: 4 },
    { points: -2.5, comment: "No name." },
  );
  expect(effects.moves).toMatchObject([{ before: { score: 90 }, after: { score: 91.5 } }]);

  await admin.setExtension({ params: ana.params, body: { due: "2027-01-11 11:00" } });
  expect((await ana.grade()).score).toBe(101.5);

  const files = await graderFiles((manifest) => (manifest.title = "Another"));
  await admin.publishGrader({ body: { files } });
  const { id } = await admin.startRegrade({ params: pa1, body: {} });
  await work();
  await admin.applyRegrade({ params: { id } });
  expect((await ana.grade()).score).toBe(101.5);

  const [heading, line] = (await admin.exportGrades({ params: pa1 })).csv.split("\n");
  expect(heading).toMatch(/,item: style,adjustment$/);
  expect(line).toMatch(/,101.5,105,graded,100,.*,4,-2.5$/);
});

test("a student learns nothing of marks until publishing, which names who is unmarked", async () => {
  const { admin, ana, mark } = await markedCourse();
  const before = await ana.getStanding({ params: ana.params });
  await mark({ points: -200, comment: "Copied." });
  expect(await ana.getStanding({ params: ana.params })).toEqual(before);

  const { warnings } = await admin.publishGrades({ params: pa1 });
  expect(warnings).toContain(
    "The item style is not marked, and so counts as 0, for 1 student: ana.",
  );
  const { grade, adjustments } = await ana.getStanding({ params: ana.params });
  expect(grade.score).toBe(0);
  expect(grade.reason).toContain("Staff have not marked style yet. Staff took off 200 points.");
  expect(adjustments.marks[0].comment).toBe("Copied.");
});

test("without a turn-in, only an adjustment upwards gives a grade", async () => {
  const { admin, addPerson } = await markedCourse();
  const { params } = await addPerson("ben");
  const idle = await admin.setMarks({ params, body: { marks: [{ item: "style", points: 3 }] } });
  expect(idle.grade.status).toBe("missing");
  expect(idle.warnings).toEqual(["The mark for style has no effect until a turn-in counts."]);
  const marks = [{ points: 20, comment: "Explained it aloud." }];
  expect((await admin.setMarks({ params, body: { marks } })).grade.score).toBe(20);
});

test("an excusal clears the zero that the course site was sent, and a withheld grade is not sent", async () => {
  const { admin, ana, addPerson, db } = await markedCourse();
  const ben = await addPerson("ben");
  const aims = async () => {
    const cells = await loadCells(
      db,
      await admin.getAssignment({ params: pa1 }),
      "https://lms.example.edu",
      true,
    );
    return cells.map(({ wanted }) => wanted);
  };
  await admin.setExtension({ params: ana.params, body: { due: "2027-01-20 11:00" } });
  await admin.publishGrades({ params: pa1, body: { exceptExtended: true } });
  expect(await aims()).toEqual([undefined, 0]);
  await admin.setExcusal({ params: ben.params, body: { comment: "Ill." } });
  expect(await aims()).toEqual([undefined, null]);
});

test("erasing a student takes their marks and extensions out of the log, and leaves the others'", async () => {
  const { admin, ana, addPerson, mark, sql } = await markedCourse();
  await addPerson("ben");
  await mark({ item: "style", points: 4, comment: "A private remark." });
  await admin.grantExtensions({
    params: pa1,
    body: { logins: ["ana", "ben"], due: "2027-01-20 11:00" },
  });
  await admin.publishGrades({ params: pa1, body: { exceptExtended: true } });
  await admin.updatePerson({ params: ana.params, body: { active: false } });
  await admin.erasePerson({ params: ana.params, body: { confirm: "ana" } });
  const { entries } = await admin.listAudit();
  expect(JSON.stringify(entries)).not.toMatch(/\bana\b|private/);
  expect(entries).toContainEqual(
    expect.objectContaining({ action: "extension.set", subject: "ben" }),
  );
  expect(await sql("table adjustments")).toHaveLength(1);
  expect(await sql("table late_publications")).toHaveLength(1);
});

test("a mark that cannot be right is refused, with all that came with it", async () => {
  const { ana, mark } = await markedCourse();
  const messageOf = async (wrong) =>
    (await refusalOf(mark({ item: "style", points: 1 }, wrong))).message;
  expect(await messageOf({ item: "style", points: 6 })).toContain("from 0 to 5");
  expect(await messageOf({ item: "stlye", points: 1 })).toContain("It has style.");
  expect(await messageOf({ points: 1 })).toContain("needs a comment");
  expect((await ana.grade()).score).toBe(90);
});

test("two people can mark different items at once, and not the same one", async () => {
  const { admin, ana, mark } = await markedCourse();
  await admin.setItem({ params: { ...pa1, item: "design" }, body: { points: 10 } });
  await mark({ item: "style", points: 4 });
  const unaware = (item) =>
    admin.setMarks({
      params: ana.params,
      body: { marks: [{ item, points: 2 }] },
      seen: marksAsFields([]),
    });
  expect((await unaware("design")).grade.score).toBe(96);
  expect((await refusalOf(unaware("style"))).code).toBe("stale");
});

test("an item cannot shrink below its marks, and takes them with it only by force", async () => {
  const { admin, ana, mark } = await markedCourse();
  await mark({ item: "style", points: 4 }, { points: 1, comment: "Found a typo." });
  const shrinking = admin.setItem({ params: style, body: { points: 3 } });
  expect((await refusalOf(shrinking)).message).toContain("more than 3 for ana");
  expect((await refusalOf(admin.removeItem({ params: style }))).code).toBe("needs-force");
  const removed = await admin.removeItem({ params: style, query: { force: true } });
  expect(removed.maxScore).toBe(100);
  expect((await ana.grade()).score).toBe(91);
});
