import { expect, test } from "vitest";
import { BROKEN, newCourse, pa1, refusalOf, WRONG } from "./course.ts";

test("a student sees a public test until grades are published, and then the smallest failure", async () => {
  const { addPerson, admin, work } = await newCourse();
  const [ana, bo] = await Promise.all([addPerson("ana"), addPerson("bo")]);
  const params = await ana.send(WRONG);
  const rejected = await bo.send(BROKEN);
  await work();
  const brokenRules = ({ entries }) => entries.filter(({ event }) => event?.kind === "broken-rule");

  const { recording: before } = await ana.getRecording({ params, query: {} });
  expect(before.title).toMatch(/^kit\//);
  expect(brokenRules(before)).toHaveLength(1);
  expect((await refusalOf(bo.getRecording({ params, query: {} }))).code).toBe("not-found");
  expect(await bo.getRecording({ params: rejected, query: {} })).toEqual({ recording: null });

  await admin.publishGrades({ params: pa1 });
  const { recording: after } = await ana.getRecording({ params, query: {} });
  const { smallestFailingProgram } = (await ana.getSubmission({ params })).report;
  expect(after.files.map(({ text }) => text)).toContain(smallestFailingProgram.source);
  expect(brokenRules(after)).toHaveLength(1);

  const { recording: later } = await ana.getRecording({ params, query: { from: 3 } });
  expect(later.entries[0].at).toBe(3);
});
