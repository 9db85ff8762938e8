import { API_PREFIX, createClient, ENGINE_FILES, ROLES, routes } from "#protocol";
import { describe, expect, test } from "vitest";
import { fileOf, pa1, refusalOf, RIGHT, newCourse, startCourse } from "./course.ts";

/** The least role that each route lets in. It is written out, so that opening one takes two edits. */
const OPEN_TO = {
  anyone: "signIn getSession getSignInOptions requestDeviceCode collectDeviceToken",
  student: `signOut getMe listAssignments getAssignment getKit turnIn getSubmission
    getSubmissionSource getRecording downloadSubmission verifyReceipt getReceiptKey getOfferedAccount
    tieOfferedAccount getDeviceRequest approveDevice refuseDevice
    listDrafts saveDraft
    getCourseSettings listRequests getRequest openRequest answerRequest
    listOwnStandings markNewsSeen`,
  ta: `listPeople listGraders getGrader turnInForStudent getOverview listStudents getStanding
    exportGrades downloadCounted setExtension removeExtension setPin removePin setOverride
    removeOverride grantExtensions revokeExtensions setStandingExtension
    setMarks setExcusal removeExcusal setWaiver removeWaiver withdrawSubmission restoreSubmission previewPublication
    listRegrades startRegrade getRegrade previewRegrade
    cancelRegrade getRevision getOperations retryGradings listAudit listAccounts listTiedAccounts
    getCourseSite getPush decideHeldGrade setExtraLateDays getGradeBook exportGradeBook
    addComment commentOnDiagnosis listSharedComments removeComment findSimilar listCorrectedGrades
    listKnownSolutions setKnownSolutions removeKnownSolutions`,
  instructor: `createSignInLink addPerson updatePerson erasePerson rotateToken revokeTokens
    importRoster issueTokens createAssignment updateAssignment publishGrades unpublishGrades
    removeAssignment publishGrader applyRegrade undoRegrade confirmAccount removeAccount listDevices revokeDevice
    inviteRegistration addPlatform removePlatform linkCourse unlinkCourse syncRoster pushGrades
    updateCourseSettings setItem removeItem`,
};
const RANKS = ["anyone", ...ROLES];
const leastRank = (name: string) =>
  RANKS.findIndex((rank) => OPEN_TO[rank].split(/\s+/).includes(name));

const PARAMS = {
  assignment: "pa1",
  login: "other",
  id: "1",
  name: "a.ts",
  rule: "r",
  item: "style",
  code: "c",
  version: "abcd",
};

function ask({ app }, { method, path }, headers = {}, params = PARAMS) {
  const url = API_PREFIX + path.replace(/:(\w+)/g, (_, key) => params[key]);
  return app.inject({ method, url, headers });
}

const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

async function signIn({ app }, token: string, more = {}) {
  const answer = await app.inject({
    method: "POST",
    url: "/api/v1/session",
    body: { token },
    ...more,
  });
  const cookie = answer.cookies[0];
  return { answer, cookie, headers: { cookie: `${cookie?.name}=${cookie?.value}` } };
}

const statusOfMe = async (course, headers) => (await ask(course, routes.getMe, headers)).statusCode;

describe("every route", () => {
  test("is open to exactly the roles listed here", async () => {
    const course = await newCourse();
    await course.addPerson("other");
    const headersByRank = [{}];
    for (const role of ROLES)
      headersByRank.push(bearer((await course.addPerson(role, role)).token));

    for (const [name, route] of Object.entries(routes)) {
      expect(leastRank(name), `${name} is not listed`).not.toBe(-1);
      for (const [rank, headers] of headersByRank.entries()) {
        const { statusCode } = await ask(course, route, headers);
        const said = `${name} as ${RANKS[rank]}`;
        if (rank < leastRank(name)) expect(statusCode, said).toBe(rank === 0 ? 401 : 403);
        else expect([200, 201, 400, 404, 409], said).toContain(statusCode);
      }
    }
  });

  test("outside the table is one of these few", async () => {
    const { app } = await newCourse();
    const registered = [];
    const above = [];
    for (const line of app.printRoutes({ commonPrefix: false }).trimEnd().split("\n")) {
      const [, indent, piece] = /^(\W*?)[├└]── (\S+)/.exec(line);
      above.splice(indent.length / 4, Infinity, piece);
      const methods = /\((.*)\)/.exec(line)?.[1].split(", ") ?? [];
      registered.push(...methods.map((method) => `${method} ${above.join("")}`));
    }
    const inTable = Object.values(routes).map(
      ({ method, path }) => `${method} ${API_PREFIX}${path}`,
    );
    expect(
      registered.filter((one) => !inTable.includes(one) && !one.startsWith("HEAD")).sort(),
    ).toEqual([
      "GET *",
      "GET /api/v1/openapi.json",
      "GET /auth/oidc/callback",
      "GET /auth/oidc/login",
      "GET /auth/oidc/logout",
      `GET /engine/${ENGINE_FILES.clang}`,
      "GET /engine/engine.js",
      "GET /engine/frame.html",
      "GET /healthz",
      "GET /kit/umix-student.tgz",
      "GET /lti/close.js",
      "GET /lti/jwks",
      "GET /lti/login",
      "GET /lti/register",
      "GET /plain.css",
      "GET /readyz",
      "POST /lti/launch",
      "POST /lti/login",
      "POST /lti/pick",
    ]);
  });

  test("that names a student lets that student in only to read and to sign in", async () => {
    const course = await newCourse();
    const { token } = await course.addPerson("other");
    const { headers } = await signIn(course, token);
    const letIn = [];
    for (const [name, route] of Object.entries(routes)) {
      if (!route.path.includes(":login")) continue;
      const { statusCode } = await ask(course, route, { ...headers, "x-umix-request": "1" });
      if (statusCode !== 403) letIn.push(name);
    }
    expect(letIn).toEqual([
      "createSignInLink",
      "rotateToken",
      "listTiedAccounts",
      "removeAccount",
      "listDevices",
      "revokeDevice",
      "getStanding",
    ]);
  });

  test("that changes anything refuses a cookie without the header that other sites cannot send", async () => {
    const course = await newCourse();
    const { headers } = await signIn(course, course.adminToken);
    for (const [name, route] of Object.entries(routes)) {
      if (route.method === "GET" || route.roles === "public") continue;
      expect((await ask(course, route, headers)).statusCode, name).toBe(403);
    }
    const asForm = {
      headers: { "content-type": "text/plain" },
      body: `{"token":"${course.adminToken}"}`,
    };
    expect((await signIn(course, "", asForm)).cookie).toBeUndefined();
  });

  test("refuses NUL and broken escapes in its address, and never fails on them", async () => {
    const course = await newCourse();
    for (const text of ["%00", "%ED%A0%80", "%", "x".repeat(2000)]) {
      const params = Object.fromEntries(Object.keys(PARAMS).map((key) => [key, text]));
      for (const [name, route] of Object.entries(routes)) {
        if (!route.path.includes(":")) continue;
        const answer = await ask(course, route, bearer(course.adminToken), params);
        expect([400, 404], `${name} ${text}`).toContain(answer.statusCode);
        expect(answer.json().error.requestId).toBeTypeOf("string");
      }
    }
  });

  test("is in the OpenAPI document", async () => {
    const { paths } = (await (await newCourse()).app.inject("/api/v1/openapi.json")).json();
    const operations = Object.values(paths).flatMap((methods) => Object.values(methods));
    expect(operations.map(({ operationId }) => operationId).sort()).toEqual(
      Object.keys(routes).sort(),
    );
    const { requestBody, responses } = paths["/api/v1/assignments/{assignment}/submissions"].post;
    expect(requestBody.content["multipart/form-data"].schema.required).toEqual(["file"]);
    expect(responses[201].content["application/json"].schema.required).toContain("sha256");
  });
});

test("a student cannot tell another's submission from one that does not exist", async () => {
  const { addPerson, admin } = await newCourse();
  const ana = await addPerson("ana");
  const bo = await addPerson("bo");
  const params = await ana.send(RIGHT);
  await admin.publishGrades({ params: pa1 });
  const unknown = await refusalOf(bo.getSubmission({ params: { id: crypto.randomUUID() } }));
  for (const read of [bo.getSubmission, bo.getSubmissionSource, bo.downloadSubmission]) {
    expect(await refusalOf(read({ params }))).toMatchObject({
      status: 404,
      message: unknown.message,
    });
  }
});

test("the kit holds no hidden program", async () => {
  const { addPerson, admin } = await newCourse();
  const kit = await (await addPerson("ana")).getKit({ params: pa1 });
  const { graderVersion, kitVersion } = await admin.getAssignment({ params: pa1 });
  const { files } = await admin.getGrader({ params: { version: graderVersion } });
  expect(kit.version).toBe(kitVersion);
  expect(Object.keys(kit.files)).toContain("pa1a.ts");
  for (const [path, text] of Object.entries(kit.files)) {
    if (!path.endsWith("README.md")) expect(files[`kit/${path}`]).toBe(text);
  }
});

describe("a session", () => {
  test("is an HttpOnly, SameSite cookie, which is no token and which expires", async () => {
    const course = await newCourse();
    const { cookie, headers } = await signIn(course, course.adminToken);
    expect(cookie).toMatchObject({ httpOnly: true, sameSite: "Strict", maxAge: 7 * 86_400 });
    expect((await ask(course, routes.getSession, headers)).json().me.person.login).toBe("admin");
    expect(await statusOfMe(course, bearer(cookie.value))).toBe(401);
    course.setTime("2027-01-17T12:00:01Z");
    expect(await statusOfMe(course, headers)).toBe(401);
    expect((await ask(course, routes.getSession, headers)).json()).toEqual({ me: null });
  });

  test.each([
    [true, true],
    [false, undefined],
  ])("is Secure by a proxy's word only if it is trusted (%s)", async (trustProxy, secure) => {
    const course = await startCourse({ trustProxy });
    const headers = { "x-forwarded-proto": "https" };
    expect((await signIn(course, course.adminToken, { headers })).cookie.secure).toBe(secure);
  });

  test("ends on signing out, on rotating or revoking its token, and on leaving the course", async () => {
    const course = await newCourse();
    const { admin } = course;
    const endings = [
      (_, headers) => ask(course, routes.signOut, { ...headers, "x-umix-request": "1" }),
      (params) => admin.rotateToken({ params }),
      (params) => admin.revokeTokens({ params }),
      (params) => admin.updatePerson({ params, body: { active: false } }),
    ];
    for (const [index, end] of endings.entries()) {
      const { token, params } = await course.addPerson(`s${index}`);
      const { headers } = await signIn(course, token);
      expect(await statusOfMe(course, headers)).toBe(200);
      await end(params, headers);
      expect(await statusOfMe(course, headers)).toBe(401);
      expect(await statusOfMe(course, bearer(token))).toBe(index === 0 ? 200 : 401);
    }
  });

  test("comes from a link once, even if it is opened twice at once, and within a day", async () => {
    const course = await newCourse();
    const { params } = await course.addPerson("ana");
    const newCode = async () =>
      (await course.admin.createSignInLink({ params })).path.split("#")[1];
    const code = await newCode();
    const unused = await newCode();
    expect(await statusOfMe(course, bearer(code))).toBe(401);
    const uses = await Promise.all([signIn(course, code), signIn(course, code)]);
    expect(uses.map(({ answer }) => answer.statusCode).sort()).toEqual([200, 401]);
    course.setTime("2027-01-11T12:00:01Z");
    expect((await signIn(course, unused)).answer.statusCode).toBe(401);
  });
});

test("wrong tokens from a lab's address stop guessing there, and lock no student out", async () => {
  const course = await startCourse({ adminToken: "short" });
  const ana = await course.addPerson("ana");
  const statuses = [];
  for (let guess = 0; guess < 22; guess++)
    statuses.push(await statusOfMe(course, bearer(`g${guess}`)));
  expect(statuses).toEqual([...Array(20).fill(401), 429, 429]);

  expect(await statusOfMe(course, bearer("short"))).toBe(429);
  expect((await signIn(course, "short")).answer.statusCode).toBe(429);
  expect((await signIn(course, "short", { remoteAddress: "127.0.0.2" })).answer.statusCode).toBe(
    200,
  );
  expect((await ana.send(RIGHT)).number).toBe(1);
});

test("no token and no login is in the log, and no token in the database", async () => {
  const course = await newCourse();
  const { admin, url } = course;
  const { token, params } = await course.addPerson("lovelace");
  const code = (await admin.createSignInLink({ params })).path.split("#")[1];
  const { cookie, headers } = await signIn(course, token);
  await statusOfMe(course, headers);
  await createClient({ url, token }).turnIn({ params: pa1, file: fileOf(RIGHT) });
  for (const path of ["/api/v1/me?token=", "/sign-in/", "/api/v1/submissions/", "/%"]) {
    await (await fetch(url + path + token, { headers: bearer(token) })).text();
  }
  const json = { "content-type": "application/json" };
  await signIn(course, "", { headers: json, body: `{"token": ${token}}` });

  const log = course.logged.join("");
  const stored = JSON.stringify([
    await course.sql("table tokens"),
    await course.sql("table audit_log"),
  ]);
  expect(log).toContain("/api/v1/session");
  expect(log).not.toContain("lovelace");
  for (const secret of [token, code, cookie.value, course.adminToken]) {
    expect(log + stored).not.toContain(secret);
  }
});
