import { API_PREFIX, routes } from "#protocol";
import { expect, it } from "vitest";
import { newCourse, pa1, refusalOf } from "./course.ts";

it.each([
  [{ graceMinutes: 100_001 }, "The grace period, in minutes, must be at most 100,000."],
  [{ graceMinutes: 1.5 }, "The grace period, in minutes, must be a whole number."],
  [{ latePenaltyPercent: -1 }, "The late penalty, in percent a day, must be at least 0."],
  [{ title: " " }, "The title must not be empty."],
  [{ title: "x".repeat(201) }, "The title must have at most 200 characters."],
  [{ counting: "first" }, 'The rule for which turn-in counts must be "last" or "best".'],
  [{ languages: ["c", "go"] }, 'Item 2 in the list of languages must be "typescript" or "c".'],
  [{ deadline: "now" }, 'The request has no field called "deadline".'],
])("says in a plain sentence what is wrong with %j", async (body, sentence) => {
  const { admin } = await newCourse();
  const refusal = await refusalOf(admin.updateAssignment({ params: pa1, body }));
  expect(refusal).toMatchObject({ code: "invalid", status: 400, message: sentence, details: [] });
});

it("tells each wrong field once, and gives programs the fields' own names", async () => {
  const { app, adminToken } = await newCourse();
  const answer = await app.inject({
    method: "POST",
    url: `${API_PREFIX}/people`,
    headers: { authorization: `Bearer ${adminToken}` },
    payload: { login: "", studentId: 7 },
  });
  const { message, details, fields } = answer.json().error;
  expect([message, ...details]).toEqual([
    "The role must be given.",
    "The student id must be text.",
    "The login must not be empty.",
  ]);
  expect(fields).toEqual(["role", "studentId", "login"]);
});

it("shows the schema library's words on no route", async () => {
  const { app, adminToken } = await newCourse();
  const sentences = [];
  for (const route of Object.values(routes).filter((one) => "body" in one)) {
    const { shape } = "shape" in route.body ? route.body : route.body.unwrap();
    for (const value of [-1e9, [[]]]) {
      const answer = await app.inject({
        method: route.method,
        url: API_PREFIX + route.path.replace(/:\w+/g, "1"),
        headers: { authorization: `Bearer ${adminToken}` },
        payload: Object.fromEntries(Object.keys(shape).map((key) => [key, value])),
      });
      const { error } = answer.json();
      if (error?.fields) sentences.push(error.message, ...error.details);
    }
  }
  expect(sentences.length).toBeGreaterThan(100);
  const isPlain = (text) =>
    /^[A-Z].*\.$/.test(text) && !/expected|invalid|too (big|small)|[<>]/i.test(text);
  expect(sentences.filter((text) => !isPlain(text))).toEqual([]);
});

it("saves an email that is no address for a script, and warns of it", async () => {
  const { admin } = await newCourse();
  const added = await admin.addPerson({ body: { login: "ana", role: "student", email: "nope" } });
  expect(added.email).toBe("nope");
  expect(added.warnings).toEqual([expect.stringContaining('"nope" is not an email address.')]);

  const update = (email) => admin.updatePerson({ params: { login: "ana" }, body: { email } });
  expect((await update("ana@")).warnings).toHaveLength(1);
  expect((await update("ana@example.edu")).warnings).toEqual([]);
  expect((await update(null)).warnings).toEqual([]);
});

it("searches the audit log by parts of logins and names", async () => {
  const { admin } = await newCourse();
  await admin.addPerson({ body: { login: "bm7", role: "student", name: "Bo Müller" } });
  await admin.addPerson({ body: { login: "bm72", role: "student", name: "Bea Mora" } });
  const subjects = async (query) =>
    (await admin.listAudit({ query })).entries.map(({ subject }) => subject);

  expect(await subjects({ search: "BM" })).toEqual(["bm72", "bm7"]);
  expect(await subjects({ search: "muller, bo" })).toEqual(["bm7"]);
  expect(await subjects({ search: "%" })).toEqual([]);
  expect(await subjects({ login: "bm7" })).toEqual(["bm7"]);
});
