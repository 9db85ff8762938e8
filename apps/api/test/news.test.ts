import { describeNews } from "#protocol";
import { expect, test } from "vitest";
import { WRONG, newCourse, pa1 } from "./course.ts";

async function gradedStudent() {
  const course = await newCourse();
  const ana = await course.addPerson("ana");
  const first = await ana.send(WRONG);
  const second = await ana.send(`${WRONG}// Again.\n`);
  await course.work();
  const items = async () => (await ana.listOwnStandings()).standings[0].news;
  return {
    ...course,
    ana,
    first,
    second,
    items,
    news: async () => (await items()).map(describeNews),
    publish: () => course.admin.publishGrades({ params: pa1, body: { force: true } }),
    see: (shown) => ana.markNewsSeen({ params: pa1, body: { ids: shown.map(({ id }) => id) } }),
  };
}

test("grades and comments are news only once they are published, and each comment once", async () => {
  const { admin, ana, first, news, publish, see } = await gradedStudent();
  await admin.addComment({ params: { id: first.id }, body: { text: "Closer" } });
  const lecture = { diagnosis: "pid-in-a-local", text: "See lecture 3" };
  await admin.commentOnDiagnosis({ params: pa1, body: lecture });
  expect(await news()).toEqual([]);
  // A guess at a hidden grade must not be kept, or its absence from the news would confirm it.
  await see([{ id: `grade ${(await ana.grade()).score}` }]);

  await publish();
  expect(await news()).toEqual([
    "New grade",
    "New comment on turn-in 2",
    "New comment on turn-in 1",
  ]);
  expect((await admin.getStanding({ params: ana.params })).news).toBeUndefined();
});

test("only what was shown stops being new", async () => {
  const { admin, ana, items, news, publish, see } = await gradedStudent();
  await publish();
  const { id } = await ana.openRequest({ params: pa1, body: { text: "Why?" } });
  const shown = await items();
  await admin.answerRequest({ params: { id }, body: { text: "Line 7." } });
  await see(shown);
  expect(await news()).toEqual([`New reply to regrade request ${id}`]);
  await see(await items());
  expect(await news()).toEqual([]);
});

test("a grade is new again at each change, even to a value that it had before", async () => {
  const { admin, ana, items, news, publish, see } = await gradedStudent();
  await publish();
  for (const score of [70, 80, 70]) {
    await admin.setOverride({ params: ana.params, body: { score, comment: "Looked again" } });
    expect(await news()).toEqual(["New grade"]);
    await see(await items());
    expect(await news()).toEqual([]);
  }
});
