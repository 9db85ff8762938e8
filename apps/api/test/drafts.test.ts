import { openDatabase } from "#store";
import { restoreBackup, writeBackup } from "#store/backup";
import { createClient } from "#protocol";
import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { createDatabase } from "../../../test/support/database.ts";
import { newCourse, pa1, refusalOf, RIGHT, startApi, startCourse } from "./course.ts";

const save = (person, name: string, text: string | null, baseRevision: string | null = null) =>
  person.saveDraft({ params: { ...pa1, name }, body: { text, baseRevision } });

async function textsOf(person) {
  const { drafts } = await person.listDrafts({ params: pa1 });
  return Object.fromEntries(drafts.map(({ name, text }) => [name, text]));
}

test("a draft comes back exactly as it was saved, and only to its owner", async () => {
  const { admin, addPerson } = await newCourse();
  const ana = await addPerson("ana");
  const bo = await addPerson("bo");
  const text = "\ufeff  // é 🚗\r\n\t\u0001\n\n";
  await save(ana, "my test.ts", text);
  await save(ana, "empty.ts", "");
  expect(await textsOf(ana)).toEqual({ "my test.ts": text, "empty.ts": "" });
  expect(await textsOf(bo)).toEqual({});
  expect(await textsOf(admin)).toEqual({});
});

test("a draft is no turn-in, and leaves nothing in the audit log", async () => {
  const { admin, addPerson, sql } = await newCourse();
  const ana = await addPerson("ana");
  const before = await admin.listAudit({ query: {} });
  await save(ana, "mykernel1.ts", RIGHT);
  expect(await admin.listAudit({ query: {} })).toEqual(before);
  expect(await sql("table submissions")).toEqual([]);
});

test("a change to an old revision is not saved, and its sender is given the newer text", async () => {
  const ana = await (await newCourse()).addPerson("ana");
  const { draft: first } = await save(ana, "a.ts", "first");
  const { draft: second } = await save(ana, "a.ts", "second", first.revision);
  const conflict = { isSaved: false, draft: second };
  expect(await save(ana, "a.ts", "from another tab", first.revision)).toEqual(conflict);
  expect(await save(ana, "a.ts", "from a new device")).toEqual(conflict);
  expect(await save(ana, "a.ts", null, first.revision)).toEqual(conflict);
  expect(await save(ana, "a.ts", "second", first.revision)).toEqual({
    isSaved: true,
    draft: second,
  });

  expect(await save(ana, "a.ts", null, second.revision)).toEqual({ isSaved: true, draft: null });
  expect(await save(ana, "a.ts", "late", second.revision)).toEqual({ isSaved: false, draft: null });
  expect(await textsOf(ana)).toEqual({});
});

test("of changes that are sent at once, exactly one is saved", async () => {
  const ana = await (await newCourse()).addPerson("ana");
  const answers = await Promise.all([..."abcdef"].map((text) => save(ana, "a.ts", text)));
  const saved = answers.filter(({ isSaved }) => isSaved);
  expect(saved).toHaveLength(1);
  expect(await textsOf(ana)).toEqual({ "a.ts": saved[0].draft.text });
});

test("the limits are stated and exact, and a refusal changes nothing", async () => {
  const { addPerson } = await startCourse({ limits: { draftBytes: 1000, draftFiles: 2 } });
  const ana = await addPerson("ana");
  expect((await ana.listDrafts({ params: pa1 })).limits).toEqual({ bytes: 1000, files: 2 });
  const full = { "a.ts": "\u0001".repeat(998), "b.ts": "é" };
  await save(ana, "a.ts", full["a.ts"]);
  const { draft } = await save(ana, "b.ts", full["b.ts"]);
  expect(await refusalOf(save(ana, "b.ts", "é!", draft.revision))).toMatchObject({
    code: "too-large",
    message: expect.stringContaining("1000 bytes"),
  });
  expect((await refusalOf(save(ana, "c.ts", ""))).message).toContain("2 files");
  expect(await textsOf(ana)).toEqual(full);
});

test("a name that is no plain file's, or a text that cannot be stored, is refused", async () => {
  const ana = await (await newCourse()).addPerson("ana");
  for (const name of ["c/a.c", ".hidden", "a\n.ts", "x".repeat(101)])
    expect((await refusalOf(save(ana, name, "x"))).code, name).toBe("invalid");
  for (const text of ["\0", "\ud800"])
    expect((await refusalOf(save(ana, "a.ts", text))).code).toBe("invalid");
});

test("before an assignment opens, a student has no drafts for it", async () => {
  const { admin, addPerson } = await newCourse();
  const ana = await addPerson("ana");
  await admin.updateAssignment({ params: pa1, body: { opens: "2027-01-11 08:00" } });
  expect((await refusalOf(textsOf(ana))).code).toBe("forbidden");
  expect((await refusalOf(save(ana, "a.ts", "x"))).code).toBe("forbidden");
});

test("drafts are in a backup, hold up their assignment's removal, and go with their owner", async () => {
  const { admin, addPerson, db, sql } = await newCourse();
  const ana = await addPerson("ana");
  await save(ana, "a.ts", "my\twork\n");

  const restoredUrl = await createDatabase();
  const restored = openDatabase(restoredUrl);
  const pipe = new PassThrough();
  await Promise.all([writeBackup(db, pipe, "0.0.0"), restoreBackup(restored, pipe)]);
  await restored.destroy();
  const { url } = await startApi(restoredUrl);
  expect(await textsOf(createClient({ url, token: ana.token }))).toEqual({ "a.ts": "my\twork\n" });

  await admin.createAssignment({ body: { name: "pa2" } });
  expect((await refusalOf(admin.removeAssignment({ params: pa1, query: {} }))).code).toBe(
    "needs-force",
  );

  const params = { login: "ana" };
  await admin.updatePerson({ params, body: { active: false } });
  await admin.erasePerson({ params, body: { confirm: "ana" } });
  expect(await sql("table drafts")).toEqual([]);
});

test("each person has a lasting key of their own, for what a browser keeps", async () => {
  const { addPerson } = await startCourse();
  const keyOf = async (person) => (await person.listDrafts({ params: pa1 })).browserKey;
  const ana = await addPerson("ana");
  const key = await keyOf(ana);
  expect(key).toMatch(/^[\da-f]{64}$/);
  expect(await keyOf(ana)).toBe(key);
  expect(await keyOf(await addPerson("ben"))).not.toBe(key);
});
