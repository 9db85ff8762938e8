import { decodeJwt, generateKeyPair } from "jose";
import { afterAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { CONTEXT, launch, learner, startPlatform } from "../../../test/support/platform.ts";
import { publishDueGrades } from "../src/grades/withheld-grade-publisher.ts";
import { pushColumn } from "../src/lti/push.ts";
import { RIGHT, WRONG, fileOf, pa1, refusalOf, startCourse } from "./course.ts";

const CLAIM = "https://purl.imsglobal.org/spec/lti/claim/";
const DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/";
const GRADE_SERVICES = "https://purl.imsglobal.org/spec/lti-ags/claim/";
const ana = learner(1, "ana");
const ben = learner(2, "ben");
const cy = learner(3, "cy");
const teacher = learner(9, "tess", { role: "Instructor" });

describe.each(["canvas", "moodle"] as const)("%s", async (product) => {
  const course = await startCourse({ publicUrl: "http://127.0.0.1:1", now: () => new Date() });
  const { admin, sql, db } = course;
  const site = await startPlatform(product);
  site.trust(course.url);
  afterAll(() => site.close());

  const enter = (member, options) => launch(site, course.url, member, options);
  const students = async () => (await admin.listPeople({ query: { role: "student" } })).people;

  beforeEach(async () => {
    await sql(
      "delete from lti_platforms; delete from submissions; delete from people where login <> 'admin'",
    );
    await admin.unpublishGrades({ params: pa1 });
    Object.assign(site, {
      members: [ana, ben, cy, teacher],
      columns: [],
      grades: new Map(),
      posts: [],
      interfere: async () => undefined,
    });
    const { id } = await admin.addPlatform({ body: site.registration() });
    await admin.linkCourse({ body: { platformId: id, contextId: CONTEXT } });
  });

  describe("a launch", () => {
    test("adds a newcomer, signs them in and opens the assignment, also with a new key", async () => {
      expect(await enter(ana)).toMatchObject({
        location: "/assignments/pa1/workbench",
        person: { login: "ana", role: "student" },
      });
      await site.rotateKey();
      expect(
        (await enter({ ...ana, login: "renamed", email: "new@example.edu" })).person.login,
      ).toBe("ana");
    });

    test("opens the assignment's page for a teacher, and once grades are published", async () => {
      expect((await enter(teacher)).location).toBe("/assignments/pa1");
      await admin.publishGrades({ params: pa1, body: { force: true } });
      expect((await enter(ana)).location).toBe("/assignments/pa1");
    });

    test("makes a teacher a TA at most, and changes no role afterwards", async () => {
      expect((await enter(teacher)).person.role).toBe("ta");
      await enter(ana);
      expect((await enter({ ...ana, role: "Instructor" })).person.role).toBe("student");
    });

    test("makes nobody into someone else", async () => {
      await admin.addPerson({
        body: { login: "ben", role: "student", email: "benjamin@example.edu", studentId: "77" },
      });
      const impostors = [
        learner(5, "admin", { role: "Instructor" }),
        learner(6, undefined, { email: "ben@elsewhere.example" }),
        ...(product === "moodle" ? [learner(7, "eve", { studentId: "77" })] : []),
      ];
      for (const impostor of impostors)
        expect(await enter(impostor)).toMatchObject({ status: 403, person: undefined });
    });

    const now = Math.floor(Date.now() / 1000);
    test.each([
      ["signature", async () => ({ privateKey: (await generateKeyPair("RS256")).privateKey })],
      ["issuer", () => ({ changes: { iss: "https://other.example" } })],
      ["audience", () => ({ changes: { aud: "other" } })],
      ["authorised party", () => ({ changes: { azp: "other" } })],
      ["nonce", () => ({ changes: { nonce: "other" } })],
      ["state", () => ({ tamper: (form) => ({ ...form, state: `${form.state}0` }) })],
      ["browser", () => ({ tamper: (form) => ({ ...form, cookie: "" }) })],
      ["expiry", () => ({ changes: { iat: now - 400, exp: now - 300 } })],
      ["time of issue", () => ({ changes: { iat: now + 7000, exp: now + 7200 } })],
      ["course", () => ({ changes: { [`${CLAIM}context`]: { id: "other" } } })],
    ])("with a wrong %s gets a plain page and changes nothing", async (_, options) => {
      const { status, page, person } = await enter(ana, await options());
      expect([400, 403]).toContain(status);
      expect(page).toMatch(/<h1>(Umix Grader could not sign you in|This course is not linked)/);
      expect([person, await students()]).toEqual([undefined, []]);
    });

    test("cannot sign in with a state that was made for picking, which needs no cookie", async () => {
      const query = new URLSearchParams({
        iss: site.url,
        login_hint: ana.id,
        target_link_uri: `${course.url}/lti/pick`,
      });
      const login = await fetch(`${course.url}/lti/login?${query}`, { redirect: "manual" });
      const { state, nonce } = Object.fromEntries(
        new URL(login.headers.get("location")).searchParams,
      );
      const { page, person } = await enter(ana, {
        changes: { nonce },
        tamper: (form) => ({ ...form, state, cookie: "" }),
      });
      expect(page).toContain("The sign-in request was not begun in this browser");
      expect(person).toBeUndefined();
    });

    test.each([
      ["login_required", "Sign in to it in this browser"],
      ["launch_no_longer_valid", "works once, and only for a short time"],
      ["something_else", "Open the link in the course site again"],
    ])(
      "that the platform answers with %s gives that reason, and what to do",
      async (error, advice) => {
        const posted = { error, error_description: "<b>In its own words" };
        const { status, page } = await enter(ana, {
          tamper: ({ cookie, state }) => ({ cookie, state, ...posted }),
        });
        expect(status).toBe(400);
        for (const part of [error, "&#60;b&#62;In its own words", advice])
          expect(page).toContain(part);
        const unasked = await enter(ana, { tamper: () => ({ cookie: "", ...posted }) });
        expect(unasked.page).toContain(error);
        expect(unasked.page).not.toContain("In its own words");
      },
    );

    test("is refused when it is replayed", async () => {
      expect(await (await (await enter(ana)).again()).text()).toContain("used already");
    });
  });

  test("registers by an instructor's address, which works once", async () => {
    await sql("delete from lti_platforms");
    const { search } = new URL((await admin.inviteRegistration()).url);
    const register = (query) =>
      fetch(
        `${course.url}/lti/register${query}&openid_configuration=${site.url}/configuration&registration_token=registration`,
      );
    expect((await register("?invitation=made-up")).status).toBe(403);
    expect((await register(search)).status).toBe(200);
    expect((await admin.getCourseSite()).platforms).toMatchObject([site.registration()]);
    expect((await register(search)).status).toBe(403);
  });

  describe("a sync", () => {
    beforeEach(() => enter(teacher));

    test("previews, and then adds every page of students", async () => {
      site.members = [
        teacher,
        ...Array.from({ length: 120 }, (_, n) => learner(100 + n, `s${n}`, { name: "Zoë & Jo" })),
      ];
      const { planId, changes, skipped } = await admin.syncRoster({ body: { dryRun: true } });
      expect([changes.length, skipped.length, await students()]).toEqual([120, 1, []]);
      await admin.syncRoster({ body: { planId } });
      expect((await students())[0]).toMatchObject({ login: "s0", name: "Zoë & Jo" });
      expect(await admin.syncRoster({ body: {} })).toMatchObject({ changes: [], unchanged: 120 });
    });

    test("drops nobody on an empty or half-fetched list, and follows no link to another host", async () => {
      await admin.syncRoster({ body: {} });
      const sync = () => admin.syncRoster({ body: { deactivateMissing: true } });
      const firstPage =
        (next) =>
        async ({ url }) =>
          url.pathname === "/members" && !url.search
            ? [
                200,
                { members: [{ user_id: "1", roles: ["Learner"] }] },
                { link: `<${next}>; rel="next"` },
              ]
            : url.search
              ? [500, {}]
              : undefined;
      for (const [interfere, said] of [
        [
          async ({ url }) => (url.pathname === "/members" ? [200, { members: [] }] : undefined),
          "lists no students",
        ],
        [firstPage(`${site.url}/members?more`), "could not be fetched in full"],
        [firstPage(`${course.url}/healthz`), "another host"],
      ]) {
        site.interfere = interfere;
        expect((await refusalOf(sync())).message).toContain(said);
      }
      site.interfere = async () => undefined;
      site.members = [ana, ben];
      expect((await sync()).changes).toMatchObject([
        { action: "deactivate", after: { login: "cy" } },
      ]);
    });
  });

  describe("grades", () => {
    const pass = () => pushColumn(db, "pa1", new AbortController().signal);
    const push = async (body = {}) => {
      await admin.pushGrades({ params: pa1, body });
      return pass();
    };
    const there = () => Object.fromEntries([...site.grades].map(([id, { score }]) => [id, score]));
    const states = async () =>
      Object.fromEntries(
        (await admin.getPush({ params: pa1 })).students.map(({ login, state }) => [login, state]),
      );
    const stateOf = async (login) =>
      (await admin.getPush({ params: pa1 })).students.find((one) => one.login === login);
    const decide = (login, decision) =>
      admin.decideHeldGrade({ params: { ...pa1, login }, body: { decision } });
    const override = (login, score) =>
      admin.setOverride({ params: { ...pa1, login }, body: { score, comment: "By hand" } });
    const turnIn = (login, text) =>
      admin.turnInForStudent({
        params: { ...pa1, login },
        file: { name: "mykernel1.ts", bytes: Buffer.from(text) },
      });
    const publish = () => admin.publishGrades({ params: pa1, body: { force: true } });

    beforeEach(async () => {
      await enter(teacher);
      await admin.syncRoster({ body: {} });
      await turnIn("ana", RIGHT);
      await course.work();
    });

    test("go once published, but for the pending and the missing, and follow later changes", async () => {
      await turnIn("ben", WRONG);
      expect((await refusalOf(push())).message).toContain("not published");
      await publish();
      await pass();
      expect(there()).toEqual({ 1: 100 });
      await override("ana", 90);
      await pass();
      await push({ sendsZeros: true });
      expect(there()).toEqual({ 1: 90, 3: 0 });
      expect(await states()).toEqual({ ana: "sent", ben: "unsent", cy: "sent" });
      expect([site.columns.length, site.posts.length]).toEqual([1, 3]);
    });

    test("of excused students are cleared, and never become zeros", async () => {
      const excuse = (login) =>
        admin.setExcusal({ params: { ...pa1, login }, body: { comment: "Ill." } });
      await excuse("ben");
      await publish();
      await push({ sendsZeros: true });
      expect(there()).toEqual({ 1: 100, 3: 0 });
      await excuse("ana");
      await excuse("cy");
      await pass();
      expect(Object.values(there()).filter((score) => typeof score === "number")).toEqual([]);
      expect(await states()).toEqual({ ana: "unsent", ben: "unsent", cy: "unsent" });
      await admin.removeExcusal({ params: { ...pa1, login: "ana" } });
      await pass();
      expect(there()[1]).toBe(100);
    });

    test("that are withheld go only when the student's extension has ended", async () => {
      const body = { logins: ["ana", "ben"], due: "2099-01-01 22:00" };
      await admin.grantExtensions({ params: pa1, body });
      await admin.publishGrades({ params: pa1, body: { exceptExtended: true } });
      await push({ sendsZeros: true });
      expect(there()).toEqual({ 3: 0 });
      await publishDueGrades(db, new Date("2099-01-01T22:00:01Z"));
      await pass();
      expect(there()[1]).toBe(100);
    });

    test("that were changed there are held back until staff decide, and feedback stays", async () => {
      await override("ben", 50);
      await publish();
      await pass();
      site.columns[0].scoreMaximum = 10;
      for (const id of ["1", "2"]) site.grades.set(id, { score: 7, comment: "Seen in class" });
      for (const login of ["ana", "ben"]) await override(login, 80);
      await pass();
      expect([there(), await states()]).toMatchObject([
        { 1: 7, 2: 7 },
        { ana: "held", ben: "held" },
      ]);
      for (const [login, decision] of [
        ["ana", "send"],
        ["ben", "keep"],
      ])
        await decide(login, decision);
      await pass();
      expect([there(), await states()]).toMatchObject([
        { 1: 8, 2: 7 },
        { ana: "sent", ben: "kept" },
      ]);
      expect(site.grades.get("1").comment).toBe("Seen in class");
    });

    test.runIf(product === "moodle").each([
      [70, "shows 70"],
      [undefined, "shows no grade"],
    ])(
      "that Moodle accepts, while an override keeps %s, are not called sent",
      async (score, said) => {
        await publish();
        await pass();
        site.grades.set("1", { score, isOverridden: true });
        await push();
        await decide("ana", "send");
        await pass();
        expect(await stateOf("ana")).toMatchObject({
          state: "held",
          reason: expect.stringMatching(`${said}.*untick Overridden`),
        });

        site.grades.get("1").isOverridden = false;
        await decide("ana", "send");
        await pass();
        expect([there(), await states()]).toMatchObject([{ 1: 100 }, { ana: "sent" }]);
      },
    );

    test("above the maximum are said to be capped where they are, and not blamed on a teacher", async () => {
      await override("ana", 105);
      await publish();
      await pass();
      await push();
      const reason = product === "moodle" ? expect.stringContaining("capped the grade at 100") : "";
      expect(await stateOf("ana")).toMatchObject({ state: "sent", score: 105, reason });
      await override("ana", 95);
      await pass();
      expect(there()).toEqual({ 1: 95 });
    });

    test("above the maximum that a teacher has cut down to it are held back", async () => {
      site.interfere = async ({ url }) => {
        // This site allows extra credit.
        if (url.pathname.endsWith("/results") && site.posts.length === 1)
          site.grades.set("1", { score: 105 });
      };
      await override("ana", 105);
      await publish();
      await pass();
      site.interfere = async () => undefined;
      site.grades.set("1", { score: 100 });
      await push();
      expect(await stateOf("ana")).toMatchObject({ state: "held" });
    });

    test("are still known for ours after the column's maximum is changed", async () => {
      await override("ana", 91);
      await publish();
      await pass();
      site.columns[0].scoreMaximum = 10;
      site.grades.get("1").score = 9.1;
      // The tool need not be allowed to change columns for this.
      site.interfere = async ({ body }) =>
        body.endsWith("%2Flineitem") ? [400, { error: "invalid_scope" }] : undefined;
      await push();
      expect([await states(), site.posts.length]).toMatchObject([{ ana: "sent" }, 1]);
      await override("ana", 80);
      await pass();
      expect([there(), await states()]).toMatchObject([{ 1: 8 }, { ana: "sent" }]);
    });

    test("are sent again in proportion when an item changes full marks", async () => {
      await override("ben", 50);
      await publish();
      await pass();
      const style = { ...pa1, item: "style" };
      await admin.setItem({ params: style, body: { points: 100 } });
      onTestFinished(() => admin.removeItem({ params: style, query: { force: true } }));
      const marks = [{ item: "style", points: 50 }];
      await admin.setMarks({ params: { ...pa1, login: "ana" }, body: { marks } });
      await pass();
      expect([there(), await states()]).toMatchObject([
        { 1: 75, 2: 25 },
        { ana: "sent", ben: "sent" },
      ]);
    });

    test("whose result is absent are not taken for cleared", async () => {
      await publish();
      await pass();
      site.grades.clear();
      await override("ana", 60);
      await pass();
      expect([there(), await states()]).toMatchObject([{ 1: 60 }, { ana: "sent" }]);
    });

    test.runIf(product === "canvas")(
      "of a large class cost few reads, also for a merged user or after a throttled page",
      async () => {
        const classmates = Array.from({ length: 120 }, (_, n) => learner(100 + n, `s${n}`));
        const reads = [];
        site.members = [{ ...ana, mergedInto: "another-id" }, ...classmates];
        await admin.syncRoster({ body: { deactivateMissing: true } });
        await publish();
        await push({ sendsZeros: true });
        expect(new Set(Object.values(await states()))).toEqual(new Set(["sent"]));

        site.interfere = async ({ url }) => {
          if (!url.pathname.endsWith("/results")) return undefined;
          reads.push(url.search);
          return reads.length === 2 ? [429, {}] : undefined;
        };
        site.grades.set("1", { score: 70 });
        await push();
        const secondPage = "?limit=100&from=100";
        expect(reads.splice(0)).toEqual(["?limit=100", secondPage, secondPage, "?user_id=1"]);
        expect((await stateOf("ana")).reason).toContain("set to 70");

        site.interfere = async ({ url }) =>
          void (url.pathname.endsWith("/results") && reads.push(url.search));
        await override("s7", 40);
        await pass();
        expect([there()[107], reads]).toEqual([40, ["?user_id=107", "?user_id=107"]]);
      },
    );

    test("spare a student whom an imported Canvas grade book excuses, until staff override it", async () => {
      const book = [
        "Student,ID,SIS User ID,SIS Login ID,Section,pa1 (5001),pa2 (5002)",
        "    Points Possible,,,,,100.00,100.00",
        '"Example, Ana",101,A1,ana,A00,EX,',
        '"Miller, Ben",102,A2,ben,A00,EX,',
        '"Sample, Cy",103,A3,cy,A00,,EX',
      ];
      await admin.importRoster({ file: fileOf(book.join("\n"), "grades.csv") });
      await publish();
      await push({ sendsZeros: true });
      expect(there()).toEqual({ 3: 0 });
      expect((await stateOf("ben")).reason).toContain("excused");
      await override("ben", 50);
      await pass();
      expect(there()).toEqual({ 2: 50, 3: 0 });
    });

    test("include no zero while a student's extension lasts", async () => {
      await admin.updateAssignment({ params: pa1, body: { due: "2020-01-01 12:00" } });
      onTestFinished(() => admin.updateAssignment({ params: pa1, body: { due: null } }));
      const body = { due: "2090-01-01 12:00", comment: "Ill" };
      await admin.setExtension({ params: { ...pa1, login: "ben" }, body });
      await publish();
      await push({ sendsZeros: true });
      expect([there()[2], there()[3]]).toEqual([undefined, 0]);
    });

    test("include no zero for a student who launches as a teacher, of whom staff are warned", async () => {
      const assistant = { ...cy, role: "Instructor", listedAs: "Learner" };
      site.members = [ana, ben, assistant];
      await publish();
      await push({ sendsZeros: true });
      expect(await states()).toMatchObject({ cy: "refused" });
      await enter(assistant);
      await pass();
      expect([there(), await states()]).toMatchObject([{ 1: 100, 2: 0 }, { cy: "unsent" }]);
      const warningsOf = async () => [
        (await admin.getCourseSite()).warnings,
        (await admin.getPush({ params: pa1 })).warnings,
        (await admin.syncRoster({ body: { dryRun: true } })).warnings,
      ];
      const warning = expect.stringContaining("umix people set cy --role ta");
      expect(await warningsOf()).toEqual([[warning], [warning], [warning]]);
      await admin.updatePerson({ params: { login: "cy" }, body: { role: "ta" } });
      expect(await warningsOf()).toEqual([[], [], []]);
    });

    /** The columns that the picker's buttons would make. */
    async function pick() {
      const { page } = await enter(teacher, {
        changes: {
          [`${CLAIM}message_type`]: "LtiDeepLinkingRequest",
          [`${DEEP_LINKING}deep_linking_settings`]: { deep_link_return_url: `${site.url}/picked` },
        },
      });
      return [...page.matchAll(/name="JWT" value="([^"]+)"/g)].map(
        ([, token]) => decodeJwt(token)[`${DEEP_LINKING}content_items`][0].lineItem,
      );
    }

    test("have one column, though a link is added after they were pushed", async () => {
      await publish();
      await pass();
      expect(await pick()).toEqual([undefined]);
    });

    test("have one column with two links, and the first can be edited without losing it", async () => {
      const [item] = await pick();
      site.addColumn({ ...item, resourceLinkId: "1" });
      expect(await pick()).toEqual([undefined, item]);
      await publish();
      await pass();
      expect([site.columns.length, there()]).toEqual([1, { 1: 100 }]);
    });

    test("move to a link's own column, of which staff are warned, once the other is deleted", async () => {
      await publish();
      await pass();
      const second = site.addColumn({ scoreMaximum: 100, resourceLinkId: "1" });
      const endpoint = { lineitem: second.id };
      await enter(ana, { changes: { [`${GRADE_SERVICES}endpoint`]: endpoint } });
      const warnings = async () => (await admin.getPush({ params: pa1 })).warnings;
      expect(await warnings()).toEqual([expect.stringContaining("second column")]);
      Object.assign(site, { columns: [second], grades: new Map() });
      await push();
      expect([site.columns, there(), await warnings()]).toEqual([[second], { 1: 100 }, []]);
    });

    test("of the others go when one student is refused, or locked", async () => {
      for (const login of ["ben", "cy"]) await override(login, 50);
      site.members = [ben, cy];
      site.interfere = async ({ body }) => (body.includes('"userId":"2"') ? [500, {}] : undefined);
      await publish();
      await pass();
      expect(await states()).toEqual({ ana: "refused", ben: "waiting", cy: "sent" });
    });

    test("whose answer was lost are not taken for a teacher's", async () => {
      site.interfere = async (request) => {
        if (!request.url.pathname.endsWith("/scores")) return undefined;
        await site.answer(request);
        return [502, {}];
      };
      await publish();
      await pass();
      site.interfere = async () => undefined;
      await override("ana", 60);
      await pass();
      expect(there()).toEqual({ 1: 60 });
    });

    test("get a new column only when staff ask, once theirs is deleted", async () => {
      await publish();
      await pass();
      Object.assign(site, { columns: [], grades: new Map() });
      await override("ana", 60);
      await pass();
      await pass();
      expect([site.columns, (await admin.getPush({ params: pa1 })).problem]).toEqual([
        [],
        expect.stringContaining("gone"),
      ]);
      await push();
      expect(there()).toEqual({ 1: 60 });
    });

    test("are never dated after the deadline, so that lateness costs only here", async () => {
      await admin.updateAssignment({
        params: pa1,
        body: { due: "2020-01-01 12:00", latePenaltyPercent: 0 },
      });
      await publish();
      await pass();
      expect(site.posts[0]["https://canvas.instructure.com/lti/submission"].submitted_at).toMatch(
        /^2020-01-01/,
      );
      await admin.updateAssignment({ params: pa1, body: { due: null } });
    });
  });
});
