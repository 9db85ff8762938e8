/** One term by command, with every rule of a syllabus, and then the start of the next. */
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { createClient } from "#protocol";
import { run } from "../support/commands.ts";
import { createDatabase, query } from "../support/database.ts";
import { sampleBytes, samplePath } from "../support/samples.ts";
import { startServer } from "../support/server.ts";
import { openOffice, recordsOf } from "./office.ts";

const pa1 = { assignment: "pa1" };
const timezone = "America/Los_Angeles";
const RIGHT = {
  name: "mykernel1.ts",
  bytes: sampleBytes("pa1/correct/local-flag.ts"),
};
const SECTIONS = { ana: "A01", ben: "A01", cy: "B02", di: "B02" };

/**
 * Worked out beforehand. pa1 is out of 105 and weighs 2. Each part of pa3 is out of 100 and weighs 0.5.
 * - ana: 100 + 5 for style. (2 × 100 + 0.5 × 80 + 0.5 × 60) / 3 = 90.
 * - ben: a day past his section's extension, so 90, + 3 for style, - 10. He is excused from the
 *   road. (2 × 79.048 + 0.5 × 50) / 2.5 = 73.24.
 * - cy: on time by a standing extension, and unmarked. (2 × 95.238 + 0.5 × 100 + 0) / 3 = 80.16.
 * - di: on time by a long extension, and unmarked. Her extension for both parts of pa3 still runs,
 *   so they get no zero. 2 × 95.238 / 2 = 95.24.
 */
const FINAL_GRADES = [
  { login: "ana", pa1: "105", pa3: "80", "pa3-road": "60", total: "245", percent: "90" },
  { login: "ben", pa1: "83", pa3: "50", "pa3-road": "", total: "133", percent: "73.24" },
  { login: "cy", pa1: "100", pa3: "100", "pa3-road": "0", total: "200", percent: "80.16" },
  { login: "di", pa1: "100", pa3: "", "pa3-road": "", total: "100", percent: "95.24" },
];

async function setUp(admin) {
  await admin.updateAssignment({ params: pa1, body: { due: "2025-10-19 22:00", timezone } });
  for (const name of ["pa3", "pa3-road"]) {
    await admin.createAssignment({
      body: { name, graderVersion: name, due: "2025-10-26 22:00", weight: 0.5 },
    });
  }
  for (const [login, section] of Object.entries(SECTIONS)) {
    await admin.addPerson({ body: { login, role: "student", section } });
  }
  await admin.addPerson({ body: { login: "tam", role: "ta" } });
  const site = "https://lms.example.edu";
  const urls = { authUrl: `${site}/auth`, tokenUrl: `${site}/token`, jwksUrl: `${site}/jwks` };
  const { id } = await admin.addPlatform({ body: { issuer: site, clientId: "1", ...urls } });
  return id;
}

let office;
let tokenOfTam;
/** What the commands printed, and what di was shown, in the course of the term. */
const seen = {};

async function giveTimeAndTurnIn({ server: { admin }, umix, untilGraded }) {
  await umix("extension set pa1 --section A01 --due", "2025-10-20 22:00");
  await umix("extension standing cy --days 2");
  await admin.setExtension({ params: { ...pa1, login: "di" }, body: { due: "2099-01-01 22:00" } });
  const times = { ana: "2025-10-19 21:00", ben: "2025-10-21 21:00", cy: "2025-10-21 21:00" };
  for (const [login, receivedAt] of Object.entries(times)) {
    await admin.turnInForStudent({ params: { ...pa1, login }, query: { receivedAt }, file: RIGHT });
  }
  await untilGraded();
}

async function markAndPublish({ server: { admin }, umix, json }) {
  await umix("mark set pa1 ana --item style --points 5 --comment Clear.");
  const marks = [{ item: "style", points: 3 }];
  await admin.setMarks({ params: { ...pa1, login: "ben" }, body: { marks } });
  seen.adjusting = await umix("mark set pa1 ben --points -10 --comment Unsigned.");
  [seen.publishing] = await json("grades publish pa1 --except-extended");
}

/**
 * di turns in after the class has its grades, and then her extension is made to end. Returns a
 * function that reads the grade which she sees.
 */
async function finishLate({ server: { admin, url }, untilGraded }) {
  const params = { ...pa1, login: "di" };
  const { token } = await admin.rotateToken({ params: { login: "di" } });
  const di = createClient({ url, token });
  const gradeOfDi = async () => (await di.getStanding({ params })).grade;
  const { receivedAt } = await di.turnIn({ params: pa1, file: RIGHT });
  await untilGraded();
  seen.duringExtension = await gradeOfDi();
  await admin.setExtension({ params, body: { due: `${receivedAt.slice(0, 19)}Z` } });
  return gradeOfDi;
}

async function gradeAssignment3({ server: { admin }, umix }) {
  const overrides = [
    ["pa3", "ana", 80],
    ["pa3-road", "ana", 60],
    ["pa3", "ben", 50],
    ["pa3", "cy", 100],
  ];
  for (const [assignment, login, score] of overrides) {
    await admin.setOverride({ params: { assignment, login }, body: { score, comment: "Oral." } });
  }
  await umix("extension set pa3 di --all-parts --due", "2099-01-01 22:00");
  seen.excusing = await umix("excuse set pa3-road ben --comment Ill.");
}

beforeAll(async () => {
  office = await openOffice({ env: { UMIX_PUBLIC_URL: "http://127.0.0.1:1" } });
  const { server, umix } = office;
  const platformId = await setUp(server.admin);
  tokenOfTam = (await server.admin.rotateToken({ params: { login: "tam" } })).token;
  await umix("assignment set pa1 --weight 2");
  await umix("item set pa1 style --points 5");
  await umix("known-solutions set pa1", samplePath("pa1/correct/local-flag.ts"));
  await giveTimeAndTurnIn(office);
  await markAndPublish(office);
  const gradeOfDi = await finishLate(office);
  await gradeAssignment3(office);
  seen.afterExtension = await vi.waitUntil(gradeOfDi, { timeout: 60_000, interval: 250 });
  // The link is written directly, so that the server has no reason to call the made-up site.
  await query(
    server.databaseUrl,
    `insert into lti_course values (${platformId}, 'autumn', null, null, null, now())`,
  );
}, 600_000);
afterAll(() => office?.server.stop());

it("exports the grades that were worked out beforehand", async () => {
  expect(recordsOf(await office.umix("course export --missing zero"))).toMatchObject(FINAL_GRADES);
});

it("leaves a missing grade out of the grade book's percentage", async () => {
  // cy's road has no number: (2 × 95.238 + 0.5 × 100) / 2.5.
  expect((await office.server.admin.getGradeBook()).students[2].percent).toBe(96.19);
});

it("names the grade that an adjustment or an excusal moves", () => {
  expect(seen.adjusting).toMatch(/ben +pa1 +93 +83/);
  expect(seen.excusing).toMatch(/missing +excused/);
});

it("says at publishing whose grade is withheld, and who is unmarked", () => {
  expect(seen.publishing.withheld).toEqual(["di"]);
  expect(seen.publishing.warnings.join()).toMatch(/style is not marked.*1 student: cy/);
});

it("shows a withheld grade only once the extension has ended", () => {
  expect(seen.duringExtension).toBeUndefined();
  expect(seen.afterExtension.score).toBe(100);
});

it("exports an excusal to Canvas as EX, even when missing work gets a zero", async () => {
  const { csv } = await office.server.admin.exportGrades({
    params: { assignment: "pa3-road" },
    query: { format: "canvas", missing: "zero" },
  });
  expect(csv).toMatch(/^ben,.*,EX$/m);
});

it("exports a column for each rubric heading", async () => {
  const [ofAna] = recordsOf(await office.umix("grades export pa1 --breakdown headings"));
  const headings = Object.keys(ofAna).filter((column) => column.startsWith("heading: "));
  expect(headings.reduce((sum, column) => sum + Number(ofAna[column]), 0)).toBe(100);
});

it("pairs each copy of a known solution with it", async () => {
  const pairs = await office.json("similar --assignment pa1");
  expect(pairs.filter(({ b }) => b.endsWith("local-flag.ts"))).toHaveLength(4);
});

describe("the next term", () => {
  let next;
  let tam;
  let makeNext;

  beforeAll(async () => {
    const backup = join(office.folder, "autumn.backup");
    const autumn = { DATABASE_URL: office.server.databaseUrl };
    expect(await run("umix", ["backup", backup], { env: autumn })).toMatchObject({ status: 0 });
    const env = { DATABASE_URL: await createDatabase() };
    makeNext = () => run("umix", ["course", "next", backup, "--shift-weeks", "12"], { env });
    expect(await makeNext()).toMatchObject({ status: 0 });
    next = await startServer({ env, workers: 0 });
    tam = createClient({ url: next.url, token: tokenOfTam });
  });
  afterAll(() => next?.stop());

  it("has the staff with their tokens, and no students", async () => {
    expect((await tam.listPeople()).people.map(({ login }) => login)).toEqual(["admin", "tam"]);
  });

  it("has the same policy, with deadlines at the same hour though summer time has ended", async () => {
    expect(await tam.getAssignment({ params: pa1 })).toMatchObject({
      dueAt: "2026-01-12T06:00:00.000Z",
      publishedAt: null,
      weight: 2,
      maxScore: 105,
    });
    expect((await tam.listKnownSolutions({ params: pa1 })).names).toHaveLength(1);
  });

  it("has a new secret and no linked course, and leaves the old course whole", async () => {
    const facts = `select secret, (select count(*)::int from lti_platforms) as platforms,
      (select count(*)::int from lti_course) as links, (select count(*)::int from submissions) as files
      from course`;
    const [autumn] = await query(office.server.databaseUrl, facts);
    const [winter] = await query(next.databaseUrl, facts);
    expect(autumn).toMatchObject({ platforms: 1, links: 1, files: 4 });
    expect(winter).toMatchObject({ platforms: 1, links: 0, files: 0 });
    expect(winter.secret).not.toBe(autumn.secret);
  });

  it("does not replace a course that is there", async () => {
    expect(await makeNext()).toMatchObject({ status: 1 });
  });
});
