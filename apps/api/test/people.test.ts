import { issueRecoveryToken, setUpCourse } from "#api";
import { createClient } from "#protocol";
import { describe, expect, test } from "vitest";
import { sampleText } from "../../../test/support/samples.ts";
import { fileOf, pa1, refusalOf, RIGHT, newCourse, startCourse } from "./course.ts";

const roster = (layout: string) => fileOf(sampleText(`rosters/${layout}.csv`), "roster.csv");

describe("a roster import", () => {
  test("does exactly what its preview said, or nothing", async () => {
    const { admin } = await newCourse();
    const file = roster("plain");
    const students = async () => (await admin.listPeople({ query: { role: "student" } })).people;
    const stale = await admin.importRoster({ file, query: { dryRun: true } });
    expect(await students()).toEqual([]);

    await admin.addPerson({ body: { login: "BMuller", role: "student" } });
    const refusal = await refusalOf(admin.importRoster({ file, query: { planId: stale.planId } }));
    expect([refusal.code, (await students()).length]).toEqual(["conflict", 1]);

    const preview = await admin.importRoster({ file, query: { dryRun: true } });
    const done = await admin.importRoster({ file, query: { planId: preview.planId } });
    expect(done).toEqual({ ...preview, applied: true });
    expect(await students()).toMatchObject(preview.changes.map(({ after }) => after));
  });

  test("that runs twice at once adds each student once, and each gets one token", async () => {
    const { admin, url } = await newCourse();
    const imports = await Promise.all(
      [1, 2].map(() => admin.importRoster({ file: roster("plain") })),
    );
    expect(imports.map(({ changes }) => changes.length).sort()).toEqual([0, 3]);
    const tokens = (await Promise.all([1, 2].map(() => admin.issueTokens()))).flatMap(
      (one) => one.tokens,
    );
    expect(tokens).toHaveLength(3);
    for (const { login, token } of tokens) {
      expect((await createClient({ url, token }).getMe()).person.login).toBe(login);
    }
  });

  test("from Canvas gives Canvas its ids back, whatever is changed or imported later", async () => {
    const { admin } = await newCourse();
    await admin.importRoster({ file: roster("canvas") });
    await admin.importRoster({ file: roster("registrar") });
    await admin.updatePerson({ params: { login: "bmuller" }, body: { name: "Bo M." } });
    const query = { format: "canvas", missing: "zero" } as const;
    const { csv } = await admin.exportGrades({ params: pa1, query });
    expect(csv).toContain("PA1 (5001)");
    expect(csv).toContain('"Müller, Bo",102,A00000002,bmuller');
  });

  test("keeps an excusal until a grade book with that assignment drops it", async () => {
    const { admin } = await newCourse();
    async function leftOutAfter(heading: string, cell: string) {
      const header = `Student,ID,SIS User ID,SIS Login ID,Section,${heading}`;
      await admin.importRoster({
        file: fileOf(`${header}\n"Pike, Udo",902,B002,upike,A00,${cell}`),
      });
      const query = { format: "canvas", missing: "zero" } as const;
      return (await admin.exportGrades({ params: pa1, query })).leftOut;
    }
    const excused = [{ login: "upike", reason: "excused" }];
    expect(await leftOutAfter("PA1 (5001)", "EX")).toEqual(excused);
    expect(await leftOutAfter("Quiz (5002)", "7")).toEqual(excused);
    expect(await leftOutAfter("PA1 (5001)", "")).toEqual([]);
  });

  test("past a limit is refused with that limit", async () => {
    const { admin } = await startCourse({ limits: { rosterBytes: 2048, rosterRows: 2 } });
    const large = await refusalOf(admin.importRoster({ file: fileOf("x".repeat(2049)) }));
    expect(large).toMatchObject({ status: 413, message: expect.stringContaining("2 KiB") });
    expect((await refusalOf(admin.importRoster({ file: roster("plain") }))).status).toBe(413);
  });
});

test("text that could not be stored or given back is refused, by the name of its field", async () => {
  const { admin, addPerson } = await newCourse();
  const { params } = await addPerson("ana");
  for (const text of ["a\0b", "a\ud800b"]) {
    const attempts = {
      name: admin.updatePerson({ params, body: { name: text } }),
      login: admin.addPerson({ body: { login: text, role: "ta" } }),
      title: admin.updateAssignment({ params: pa1, body: { title: text } }),
      comment: admin.setOverride({ params, body: { score: 1, comment: text } }),
    };
    const refusals = Object.entries(attempts).map(async ([field, attempt]) => {
      expect((await refusalOf(attempt)).message).toContain(
        `${field} contains an invalid character`,
      );
    });
    await Promise.all(refusals);
  }
  const name = `Zoë 😀 "'; drop table people; -- \\u0000`;
  await admin.updatePerson({ params, body: { name } });
  expect((await admin.getStanding({ params })).person.name).toBe(name);
});

test("two instructors who remove each other at once leave one", async () => {
  const { admin, addPerson, sql } = await newCourse();
  const other = await addPerson("other", "instructor");
  await Promise.allSettled([
    admin.updatePerson({ params: other.params, body: { active: false } }),
    other.updatePerson({ params: { login: "admin" }, body: { role: "ta" } }),
  ]);
  expect(await sql("select 1 from people where role = 'instructor' and active")).toHaveLength(1);
});

test("erasing a person leaves no trace of them in any table, and takes nothing else", async () => {
  const { admin, addPerson, work, sql } = await newCourse();
  await admin.importRoster({ file: roster("canvas") });
  await admin.importRoster({ file: roster("plain") });
  await admin.issueTokens();
  await (await addPerson("stays")).send(RIGHT);
  const params = { ...pa1, login: "bmuller" };
  const { id } = await admin.turnInForStudent({
    params,
    file: fileOf(`${RIGHT}// Müller`, "bmuller.ts"),
  });
  await admin.setOverride({ params, body: { score: 1, comment: "Müller was ill" } });
  const started = await admin.startRegrade({ params: pa1, body: { logins: ["bmuller", "stays"] } });
  await work();
  async function tablesWithTraces() {
    const found = [];
    for (const { tablename } of await sql(
      "select tablename from pg_tables where schemaname = 'public'",
    )) {
      const rows = JSON.stringify(await sql(`table ${tablename}`));
      if (new RegExp(`bmuller|Müller|A00000002|${id}`).test(rows)) found.push(tablename);
    }
    return found.sort();
  }
  const erase = (confirm: string) => admin.erasePerson({ params, body: { confirm } });

  expect((await refusalOf(erase("bmuller"))).message).toContain("still active");
  await admin.updatePerson({ params, body: { active: false } });
  expect((await refusalOf(erase("yes"))).code).toBe("invalid");
  expect(await tablesWithTraces()).toEqual([
    "adjustments",
    "audit_log",
    "gradings",
    "people",
    "submission_files",
    "submissions",
  ]);

  expect(await erase("bmuller")).toEqual({ submissions: 1 });
  expect(await tablesWithTraces()).toEqual([]);
  expect(await sql("select count(*)::int from reports")).toEqual([{ count: 2 }]);
  const regrade = await admin.applyRegrade({ params: started });
  expect(regrade).toMatchObject({ logins: ["stays"], progress: { total: 1 } });
});

test("the audit log has who, when, before and after, in pages, and outlives its actor", async () => {
  const { admin, addPerson } = await newCourse();
  const { params } = await addPerson("ana");
  const ta = await addPerson("ta", "ta");
  await ta.setOverride({ params, body: { score: 50, comment: "first" } });
  await ta.setOverride({ params, body: { score: 60, comment: "second" } });
  await refusalOf(ta.setExtension({ params, body: { due: "never" } }));

  const page = await admin.listAudit({ query: { login: "ana", assignment: "pa1", limit: 1 } });
  const entry = {
    action: "override.set",
    subject: "ana",
    before: { score: 50 },
    after: { score: 60 },
  };
  expect(page.entries).toMatchObject([{ ...entry, actor: "ta", at: expect.stringMatching(/Z$/) }]);
  const rest = await admin.listAudit({ query: { assignment: "pa1", before: page.next } });
  expect(rest).toMatchObject({ entries: [{ before: null, after: { score: 50 } }], next: null });

  await admin.updatePerson({ params: ta.params, body: { active: false } });
  await admin.erasePerson({ params: ta.params, body: { confirm: "ta" } });
  const { entries } = await admin.listAudit({ query: { assignment: "pa1", limit: 1 } });
  expect(entries).toMatchObject([{ ...entry, actor: null }]);
});

test("the server's machine can change the first token, and recover an instructor's", async () => {
  const { db, url, admin, addPerson } = await newCourse();
  const loginOf = async (token: string) =>
    (await createClient({ url, token }).getMe()).person.login;
  await addPerson("ana");
  expect(await setUpCourse(db)).toEqual({ generatedToken: null });
  await admin.getMe();

  await setUpCourse(db, { adminToken: "a-token-from-a-file\n" });
  expect(await loginOf("a-token-from-a-file")).toBe("admin");
  expect((await refusalOf(admin.getMe())).status).toBe(401);
  expect(await loginOf((await issueRecoveryToken(db)).token)).toBe("admin");
  await expect(issueRecoveryToken(db, "Ana")).rejects.toThrow("not an active instructor");
});

test("a mistyped login brings a suggestion for staff, and none for a student", async () => {
  const { admin, addPerson } = await newCourse();
  await admin.importRoster({ file: roster("plain") });
  const answer = async (client, login: string) =>
    (await refusalOf(client.getStanding({ params: { ...pa1, login } }))).message;
  const slips = ["bmuler", "bmullerr", "bmiller", "mbuller", "bmullre"];
  for (const typed of [...slips, "BMuller@example.edu", "A00000002", "Müller"]) {
    expect(await answer(admin, typed)).toContain("Did you mean bmuller (Bo Müller)?");
  }
  expect(await answer(admin, "bmul")).toBe('Nobody in the course has the login "bmul".');
  expect(await answer(await addPerson("ana"), "bmuler")).not.toContain("bmuller");
});

test("taking back what was never set leaves nothing in the audit log", async () => {
  const { admin, addPerson } = await newCourse();
  const { params } = await addPerson("ana");
  const before = await admin.listAudit();
  await admin.removeExtension({ params });
  await admin.removePin({ params });
  await admin.removeOverride({ params });
  expect(await admin.listAudit()).toEqual(before);
});
