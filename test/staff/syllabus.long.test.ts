/** One term by command, with every rule of a syllabus, and then the start of the next. */
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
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
 * Worked out by hand. pa1 is out of 105 and weighs 2. Each part of pa3 is out of 100 and weighs 0.5.
 * - ana: 100 + 5 for style. (2 × 100 + 0.5 × 80 + 0.5 × 60) / 3 = 90.
 * - ben: a day past his section's extension, so 90, + 3 for style, - 10. He is excused from the
 *   road. (2 × 79.048 + 0.5 × 50) / 2.5 = 73.24.
 * - cy: on time by a standing extension, and unmarked. (2 × 95.238 + 0.5 × 100 + 0) / 3 = 80.16.
 * - di: on time by a long extension, and unmarked. (2 × 95.238 + 0 + 0) / 3 = 63.49.
 */
const FINAL_GRADES = [
  { login: "ana", pa1: "105", pa3: "80", "pa3-road": "60", total: "245", percent: "90" },
  { login: "ben", pa1: "83", pa3: "50", "pa3-road": "", total: "133", percent: "73.24" },
  { login: "cy", pa1: "100", pa3: "100", "pa3-road": "0", total: "200", percent: "80.16" },
  { login: "di", pa1: "100", pa3: "0", "pa3-road": "0", total: "100", percent: "63.49" },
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

it("runs a term as its syllabus says, and starts the next", async () => {
  const { server, folder, umix, json, untilGraded } = await openOffice({
    env: { UMIX_PUBLIC_URL: "http://127.0.0.1:1" },
  });
  onTestFinished(() => server.stop());
  const { admin } = server;
  const platformId = await setUp(admin);
  const tokenOf = async (login) => (await admin.rotateToken({ params: { login } })).token;
  const di = createClient({ url: server.url, token: await tokenOf("di") });
  const tokenOfTam = await tokenOf("tam");

  await umix("assignment set pa1 --weight 2");
  await umix("item set pa1 style --points 5");
  await umix("extension set pa1 --section A01 --due", "2025-10-20 22:00");
  await umix("extension standing cy --days 2");
  await umix("extension set pa1 di --due", "2099-01-01 22:00");
  const times = { ana: "2025-10-19 21:00", ben: "2025-10-21 21:00", cy: "2025-10-21 21:00" };
  for (const [login, receivedAt] of Object.entries(times)) {
    await admin.turnInForStudent({ params: { ...pa1, login }, query: { receivedAt }, file: RIGHT });
  }
  await untilGraded();

  await umix("mark set pa1 ana --item style --points 5 --comment Clear.");
  await umix("mark set pa1 ben --item style --points 3");
  expect(await umix("mark set pa1 ben --points -10 --comment Unsigned. --dry-run")).toMatch(
    /ben +pa1 +93 +83/,
  );
  await umix("mark set pa1 ben --points -10 --comment Unsigned.");
  const [published] = await json("grades publish pa1 --except-extended");
  expect(published.withheld).toEqual(["di"]);
  expect(published.warnings.join()).toMatch(/style is not marked.*1 student: cy/);

  const standingOfDi = () => di.getStanding({ params: { ...pa1, login: "di" } });
  const { receivedAt } = await di.turnIn({ params: pa1, file: RIGHT });
  await untilGraded();
  expect((await standingOfDi()).grade).toBeUndefined();
  await admin.setExtension({
    params: { ...pa1, login: "di" },
    body: { due: `${receivedAt.slice(0, 19)}Z` },
  });
  await expect
    .poll(async () => (await standingOfDi()).grade?.score, { timeout: 60_000, interval: 250 })
    .toBe(100);

  const overrides = [
    ["pa3", "ana", 80],
    ["pa3-road", "ana", 60],
    ["pa3", "ben", 50],
    ["pa3", "cy", 100],
  ];
  for (const [assignment, login, score] of overrides) {
    await admin.setOverride({ params: { assignment, login }, body: { score, comment: "Oral." } });
  }
  expect(await umix("excuse set pa3-road ben --comment Ill.")).toMatch(/missing +excused/);
  expect(recordsOf(await umix("course export --missing zero"))).toMatchObject(FINAL_GRADES);
  // Without a zero, cy's road has no number: (2 × 95.238 + 0.5 × 100) / 2.5.
  expect((await admin.getGradeBook()).students[2].percent).toBe(96.19);
  const forCanvas = {
    params: { assignment: "pa3-road" },
    query: { format: "canvas", missing: "zero" },
  };
  expect((await admin.exportGrades(forCanvas)).csv).toMatch(/^ben,.*,EX$/m);
  const [ofAna] = recordsOf(await umix("grades export pa1 --breakdown headings"));
  const headings = Object.keys(ofAna).filter((column) => column.startsWith("heading: "));
  expect(headings.reduce((sum, column) => sum + Number(ofAna[column]), 0)).toBe(100);

  await umix("known-solutions set pa1", samplePath("pa1/correct/local-flag.ts"));
  expect(
    (await json("similar --assignment pa1")).filter(({ b }) => b.endsWith("local-flag.ts")),
  ).toHaveLength(4);

  // The link is written directly, so that the server has no reason to call the made-up site.
  await query(
    server.databaseUrl,
    `insert into lti_course values (${platformId}, 'autumn', null, null, null, now())`,
  );
  const backup = join(folder, "autumn.backup");
  expect(
    await run("umix", ["backup", backup], { env: { DATABASE_URL: server.databaseUrl } }),
  ).toMatchObject({ status: 0 });
  const env = { DATABASE_URL: await createDatabase() };
  const makeNext = () => run("umix", ["course", "next", backup, "--shift-weeks", "12"], { env });
  expect(await makeNext()).toMatchObject({ status: 0 });
  expect(await makeNext()).toMatchObject({ status: 1 });

  const next = await startServer({ env, workers: 0 });
  onTestFinished(() => next.stop());
  const tam = createClient({ url: next.url, token: tokenOfTam });
  expect((await tam.listPeople()).people.map(({ login }) => login)).toEqual(["admin", "tam"]);
  // Summer time has ended in between, and the deadline is still at 22:00.
  expect(await tam.getAssignment({ params: pa1 })).toMatchObject({
    dueAt: "2026-01-12T06:00:00.000Z",
    publishedAt: null,
    weight: 2,
    maxScore: 105,
  });
  expect((await tam.listKnownSolutions({ params: pa1 })).names).toHaveLength(1);
  const facts = `select secret, (select count(*)::int from lti_platforms) as platforms,
    (select count(*)::int from lti_course) as links, (select count(*)::int from submissions) as files
    from course`;
  const [autumn] = await query(server.databaseUrl, facts);
  const [winter] = await query(env.DATABASE_URL, facts);
  expect(autumn).toMatchObject({ platforms: 1, links: 1, files: 4 });
  expect(winter).toMatchObject({ platforms: 1, links: 0, files: 0 });
  expect(winter.secret).not.toBe(autumn.secret);
});
