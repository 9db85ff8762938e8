/** Regrade requests and comments, when answers are lost and the course moves on. */
import { PERSON_HEADER } from "#protocol";
import { describe, expect, test } from "vitest";
import { sharedComments } from "../../../packages/store/src/migrations/0011-shared-comments.ts";
import { RIGHT, WRONG, newCourse, pa1, refusalOf } from "./course.ts";

const LECTURE = { diagnosis: "pid-in-a-local", text: "See lecture 3" };

async function gradedClass() {
  const course = await newCourse();
  const ana = await course.addPerson("ana", "student", { name: "Ana Sample" });
  const ben = await course.addPerson("ben");
  const tess = await course.addPerson("tess", "ta");
  const first = await ana.send(WRONG);
  await course.work();
  const publish = () => course.admin.publishGrades({ params: pa1, body: { force: true } });
  const textsOn = async ({ id }) =>
    (await tess.getSubmission({ params: { id } })).comments.map(({ text }) => text);
  return { ...course, ana, ben, tess, first, publish, textsOn };
}

async function askedClass() {
  const course = await gradedClass();
  await course.publish();
  const { id, messages } = await course.ana.openRequest({ params: pa1, body: { text: "Why?" } });
  const answer = (by, body, more = {}) => by.answerRequest({ params: { id }, body, ...more });
  return { ...course, id, answer, lastSeen: messages[0].id };
}

test("a request from a page that shows someone else is refused", async () => {
  const { app, addPerson } = await newCourse();
  const { token } = await addPerson("zoë");
  const statusFor = async (shown: string) => {
    const headers = {
      authorization: `Bearer ${token}`,
      [PERSON_HEADER]: encodeURIComponent(shown),
    };
    return (await app.inject({ url: "/api/v1/me", headers })).statusCode;
  };
  expect([await statusFor("zoë"), await statusFor("ana")]).toEqual([200, 401]);
});

test("a message is its author's own, and not that of someone with the same name", async () => {
  const { ana, addPerson, answer, id } = await askedClass();
  const namesake = await addPerson("ana2", "ta", { name: "Ana Sample" });
  await answer(namesake, { text: "Look again" });
  const ownFor = async (person) =>
    (await person.getRequest({ params: { id } })).messages.map(({ isOwn }) => isOwn);
  expect(await ownFor(ana)).toEqual([true, false]);
  expect(await ownFor(namesake)).toEqual([false, true]);
});

describe("what is sent again under its key", () => {
  test("is stored once, also when both tries are under way together", async () => {
    const { ana, tess, first, answer, textsOn, id } = await askedClass();
    const twice = (send) => Promise.all([send(), send()]);
    await twice(() => answer(tess, { text: "Look again" }, { idempotencyKey: "a" }));
    await twice(() =>
      ana.openRequest({ params: pa1, body: { text: "And?" }, idempotencyKey: "a" }),
    );
    await twice(() =>
      tess.addComment({ params: first, body: { text: "Hm" }, idempotencyKey: "b" }),
    );

    const { requests } = await tess.listRequests({ query: {} });
    expect(requests.map(({ messages }) => messages.map(({ text }) => text))).toEqual([
      ["Why?", "Look again"],
      ["And?"],
    ]);
    expect(await textsOn(first)).toEqual(["Hm"]);
    await answer(tess, { text: "Look again" }, { idempotencyKey: "c" });
    expect((await tess.getRequest({ params: { id } })).messages).toHaveLength(3);
  });

  test("is answered after the time for requests has ended, and refused with other text", async () => {
    const { ana, publish, setTime } = await gradedClass();
    await publish();
    const ask = (text: string) =>
      ana.openRequest({ params: pa1, body: { text }, idempotencyKey: "a" });
    const { id } = await ask("Why?");
    setTime("2027-03-01T12:00:00Z");
    expect((await ask("Why?")).id).toBe(id);
    expect((await refusalOf(ask("Why not?"))).code).toBe("conflict");
  });
});

describe("a reply", () => {
  test("does not resolve a request in which the student has written since", async () => {
    const { ana, tess, answer, lastSeen } = await askedClass();
    await answer(ana, { text: "One more thing" });
    const { isOpen, warnings } = await answer(tess, { text: "No", change: "resolve", lastSeen });
    expect(isOpen).toBe(true);
    expect(warnings.join(" ")).toMatch(
      /Ana Sample added a message while you were writing.*NOT resolved/,
    );
  });

  test("is not held back by its sender's own later message", async () => {
    const { tess, answer, lastSeen } = await askedClass();
    await answer(tess, { text: "Looking" });
    expect(await answer(tess, { change: "resolve", lastSeen })).toMatchObject({
      isOpen: false,
      warnings: [],
    });
  });

  test("that a student sends with resolve to a resolved request reopens it, while there is time", async () => {
    const { ana, tess, answer, setTime } = await askedClass();
    await answer(tess, { change: "resolve" });
    expect(await answer(ana, { text: "But", change: "resolve" })).toMatchObject({
      isOpen: true,
      warnings: [expect.stringContaining("reopened")],
    });
    await answer(tess, { change: "resolve" });
    setTime("2027-03-01T12:00:00Z");
    expect((await refusalOf(answer(ana, { text: "But", change: "resolve" }))).code).toBe("closed");
  });

  test("to an inactive student is warned of, and the request is marked", async () => {
    const { admin, tess, answer } = await askedClass();
    await admin.updatePerson({ params: { login: "ana" }, body: { active: false } });
    expect(await answer(tess, { text: "Yes" })).toMatchObject({
      active: false,
      warnings: [expect.stringContaining("cannot read this")],
    });
  });

  test("keeps the indentation of pasted code, on its first line too", async () => {
    const { ana, answer } = await askedClass();
    const { messages } = await answer(ana, { text: "\n \n  if (a)\n\t  b();\n\n" });
    expect(messages.at(-1).text).toBe("  if (a)\n\t  b();");
  });
});

describe("a comment for everyone with a diagnosis", () => {
  test("follows later turn-ins and changed pins, and says how many it reaches", async () => {
    const { ana, ben, tess, first, work, textsOn } = await gradedClass();
    const { turnIns } = await tess.commentOnDiagnosis({ params: pa1, body: LECTURE });
    const reach = async () => (await tess.listSharedComments()).comments[0].turnIns;
    expect(turnIns).toBe(1);

    const mended = await ana.send(RIGHT);
    const bens = await ben.send(WRONG);
    await work();
    expect([await textsOn(mended), await textsOn(bens), await reach()]).toEqual([
      [],
      [LECTURE.text],
      1,
    ]);
    await tess.setPin({ params: ana.params, body: { submissionId: first.id } });
    expect([await textsOn(first), await reach()]).toEqual([[LECTURE.text], 2]);
  });

  test("is there once when it is added again", async () => {
    const { admin, tess, first, textsOn } = await gradedClass();
    const { id } = await tess.commentOnDiagnosis({ params: pa1, body: LECTURE });
    expect(await admin.commentOnDiagnosis({ params: pa1, body: LECTURE })).toEqual({
      id,
      turnIns: 1,
      warnings: [expect.stringContaining("already")],
    });
    expect(await textsOn(first)).toEqual([LECTURE.text]);
  });

  test("stays away from a student for whom it was removed, and from all once removed for all", async () => {
    const { ana, ben, tess, first, work, textsOn } = await gradedClass();
    const params = await tess.commentOnDiagnosis({ params: pa1, body: LECTURE });
    await tess.removeComment({ params, query: { submissionId: first.id } });
    const hers = await ana.send(`\n${WRONG}`);
    const his = await ben.send(WRONG);
    await work();
    expect([await textsOn(first), await textsOn(hers), await textsOn(his)]).toEqual([
      [],
      [],
      [LECTURE.text],
    ]);
    expect((await tess.removeComment({ params, query: {} })).turnIns).toBe(1);
    expect(await textsOn(his)).toEqual([]);
  });

  test("that an earlier release copied to turn-ins follows too, but not where it was removed", async () => {
    const { ana, ben, addPerson, first, work, sql, textsOn } = await gradedClass();
    const id = "0b9d2c1e-5f0a-4c57-9d53-7a1c2e6f8b40";
    await sql(`drop table comment_exemptions, shared_comments;
      insert into comments values ('${id}', '${first.id}', 7, 'Old', 'pid-in-a-local', null, now());
      insert into audit_log (action, subject_id, before)
        select 'comment.remove', id, '{"id": "${id}"}' from people where login = 'ben';
      ${sharedComments}`);
    const cy = await addPerson("cy");
    const later = [await ana.send(`\n${WRONG}`), await ben.send(WRONG), await cy.send(WRONG)];
    await work();
    expect(await Promise.all([first, ...later].map(textsOn))).toEqual([
      ["Old"],
      ["Old"],
      [],
      ["Old"],
    ]);
  });
});
