/** The staff commands that a term does not always need. Each test has a new course with three students. */
import { execFileSync } from "node:child_process";
import { unzipSync } from "fflate";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { installedPath } from "#installation";
import { createClient } from "#protocol";
import { fileOf, newCourse } from "../../apps/api/test/course.ts";
import { startProgram } from "../support/commands.ts";
import { query } from "../support/database.ts";
import { sampleBytes, samplePath, sampleText } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { recordsOf, staffCommands } from "./office.ts";

const pa1 = { assignment: "pa1" };
let course, env, folder, attempt, umix, json;

beforeEach(async () => {
  course = await newCourse();
  env = { UMIX_URL: course.url, UMIX_TOKEN: course.adminToken };
  folder = temporaryFolder();
  ({ attempt, umix, json } = staffCommands(env, folder));
  await importRoster("plain");
});

function importRoster(layout) {
  const file = { name: "roster.csv", bytes: sampleBytes(`rosters/${layout}.csv`) };
  return course.admin.importRoster({ file });
}

/** Gives the students Canvas's ids, and sets a deadline that has passed. */
async function passDeadline() {
  await importRoster("canvas");
  const body = { timezone: "America/Los_Angeles", due: "2025-03-08 22:00" };
  await course.admin.updateAssignment({ params: pa1, body });
}

/** Ana gets 90 because of a library routine, Bo gets 100, and Cé turns in nothing. */
async function gradeClass() {
  await passDeadline();
  for (const [login, sample] of [
    ["aexample", "pa1/deducted/library-routine.ts"],
    ["bmuller", "pa1/correct/local-flag.ts"],
  ]) {
    const query = { receivedAt: "2025-03-08 22:00" };
    await course.admin.turnInForStudent({
      params: { ...pa1, login },
      query,
      file: fileOf(sampleText(sample)),
    });
  }
  await course.work();
}

/** Starts a regrade by command, does its gradings, and returns its id. */
async function regrade() {
  const [{ id }] = await json("regrade start pa1 --no-wait");
  await course.work();
  return id;
}

const inFolder = (path) => join(folder, path);
const refusal = (pattern, status = 1) => ({ status, stderr: expect.stringMatching(pattern) });
const whoHas = (token) => createClient({ url: course.url, token }).getMe();
const gradeAfter = async (...command) => (await json(...command))[0].grade;

test("an import does exactly what its preview said, or nothing", async () => {
  writeFileSync(inFolder("week2.csv"), "Email;Name\naexample@example.edu;Ana\ndi@example.edu;Di\n");
  const command = "roster import week2.csv --deactivate-missing";
  const [stale] = await json(`${command} --dry-run`);
  await umix("people remove cosample");
  expect(await attempt(`${command} --plan ${stale.planId}`)).toMatchObject(refusal(/has changed/));

  const [preview] = await json(`${command} --dry-run`);
  expect(await json(`${command} --plan ${preview.planId}`)).toEqual([
    { ...preview, applied: true },
  ]);
  expect(await json("roster list")).toMatchObject([{ name: "Ana" }, { login: "di" }]);
  expect(
    await umix("roster import --deactivate-missing", samplePath("rosters/canvas.csv")),
  ).toContain("File format: Canvas. Students: 0 added, 3 updated, 1 deactivated");
});

test("a bad row is named by its line, and nothing is half imported", async () => {
  writeFileSync(inFolder("bad.csv"), "login,name\nnew,One\n\nnew,Two\n");
  expect(await attempt("roster import bad.csv")).toMatchObject(refusal(/Line 4: .* line 2/));
  expect(await json("roster list")).toHaveLength(3);
});

test("erasing is a separate step, and has to be confirmed", async () => {
  await course.addPerson("di", "student", { email: "di@example.edu" });
  await course.admin.updatePerson({ params: { login: "di" }, body: { active: false } });
  expect(await attempt("people erase di")).toMatchObject(refusal(/--confirm/, 2));
  await umix("people erase di --confirm di");
  expect(await umix("audit --all --json")).not.toContain("di@example.edu");
});

test("a token ends when it is rotated or revoked", async () => {
  writeFileSync(inFolder("earlier.csv"), "");
  expect(await attempt("roster tokens --output earlier.csv")).toMatchObject(
    refusal(/already exists/),
  );
  await umix("roster tokens --output tokens.csv");
  expect((await attempt("roster tokens --output none.csv")).stderr).toMatch(/has a token already/);
  expect(existsSync(inFolder("none.csv"))).toBe(false);
  const [first] = recordsOf(readFileSync(inFolder("tokens.csv")));
  const rotated = await attempt("token rotate aexample nobody");
  expect(rotated).toMatchObject(refusal(/nobody/));
  const [second] = recordsOf(rotated.stdout);
  await expect(whoHas(first.token)).rejects.toMatchObject({ status: 401 });
  expect((await whoHas(second.token)).person.login).toBe("aexample");
  await umix("token revoke aexample");
  await expect(whoHas(second.token)).rejects.toMatchObject({ status: 401 });
});

test("a sign-in link works once", async () => {
  const token = new URL(await umix("people link bmuller")).hash.slice(1);
  const signIn = () => createClient({ url: course.url }).signIn({ body: { token } });
  expect((await signIn()).person.login).toBe("bmuller");
  await expect(signIn()).rejects.toMatchObject({ status: 401 });
});

test("a time that the clocks skip is refused with the reason", async () => {
  const set = "assignment set pa1 --timezone America/Los_Angeles --due";
  expect(await attempt(set, "2025-03-09 02:30")).toMatchObject(refusal(/clocks go forward/));
  expect(await umix(set, "2025-03-08 22:00")).toContain("2025-03-08 22:00:00 PST");
});

test("a time without quotes, or in a year gone by, is pointed out", async () => {
  const set = "assignment set pa1 --timezone America/Los_Angeles --due";
  expect(await attempt(`${set} 2025-03-08 22:00`)).toMatchObject(refusal(/Put quotes around/, 2));
  expect((await attempt(set, "2025-03-08 22:00")).stderr).toMatch(/deadline has passed/);
  expect((await attempt("assignment set pa1 --grace 0")).stderr).toBe("");
});

test("a class's files come in all or none, once, and go out as one archive", async () => {
  await passDeadline();
  cpSync(samplePath("pa1/deducted/library-routine.ts"), inFolder("class/aexample/mykernel1.ts"));
  cpSync(samplePath("pa1/correct/local-flag.ts"), inFolder("class/mullerbo_102_9001_mykernel1.ts"));
  cpSync(samplePath("pa1/correct/local-flag.ts"), inFolder("class/stranger.ts"));
  const command = "submissions import class --skip-unmatched";
  expect(await attempt("submissions import class")).toMatchObject(refusal(/stranger\.ts/));
  expect(await attempt(command)).toMatchObject(refusal(/deadline has passed[^]*--at due/));

  const statuses = async () => (await json(`${command} --at due`)).map(({ status }) => status);
  expect(await statuses()).toEqual(["imported", "imported", "skipped"]);
  expect(await statuses()).toEqual(["already-imported", "already-imported", "skipped"]);

  await course.work();
  await umix("submissions download pa1");
  const archive = unzipSync(readFileSync(inFolder("pa1-submissions.zip")));
  expect(Object.keys(archive)).toHaveLength(2);
  expect(Buffer.from(archive["aexample/mykernel1.ts"])).toEqual(
    sampleBytes("pa1/deducted/library-routine.ts"),
  );
});

test("a file's name survives a download, unzip and an import, and so does a name in no encoding", async () => {
  await umix("assignment create names");
  expect((await attempt("submissions download names")).stderr).toContain("The archive is empty");
  cpSync(samplePath("pa1/correct/local-flag.ts"), inFolder("núcleo.ts"));
  await umix("submissions add names aexample núcleo.ts");
  await course.work();
  await umix("submissions download names");
  const inUtf8 = { ...process.env, LC_ALL: "C.UTF-8" };
  execFileSync("unzip", [inFolder("names-submissions.zip"), "-d", inFolder("names")], {
    env: inUtf8,
  });
  const dosName = Buffer.concat([
    Buffer.from(inFolder("names/bmuller_n")),
    Buffer.from("\xa3cleo.ts", "latin1"),
  ]);
  writeFileSync(dosName, "");
  const filesIn = async (path) =>
    (await json(`submissions import ${path} --assignment names --dry-run`)).map(({ file }) => file);
  expect(await filesIn("names")).toEqual(["names/aexample/núcleo.ts", "names/bmuller_núcleo.ts"]);
  expect(await filesIn("names-submissions.zip")).toEqual([
    "names-submissions.zip/aexample/núcleo.ts",
  ]);
});

test("waivers, pins and overrides survive a regrade", async () => {
  await gradeClass();
  expect(await umix("submissions show pa1 aexample")).toMatch(
    /Rules with a deduction: +library-routine/,
  );
  expect(await gradeAfter("waiver set pa1 aexample library-routine --comment ok")).toMatchObject({
    score: 100,
  });
  await umix(
    "submissions add pa1 bmuller",
    samplePath("pa1/correct/table-per-pid.ts"),
    "--at",
    "2025-03-09 22:30",
  );
  await course.work();
  expect(await gradeAfter("pin set pa1 bmuller 2")).toMatchObject({ score: 80, lateDays: 2 });
  await umix("override set pa1 cosample 12.5 --comment oral");

  await umix(`regrade apply ${await regrade()}`);
  expect(await umix("grades export pa1 --format canvas")).toBe(
    "Student,ID,SIS User ID,SIS Login ID,Section,PA1 (5001)\n" +
      "    Points Possible,,,,,100\n" +
      '"Example, Ana",101,A00000001,aexample,A00,100\n' +
      '"Müller, Bo",102,A00000002,bmuller,A00,80\n' +
      '"O\'Sample, Cé",103,A00000003,cosample,A00,12.5\n',
  );
  expect((await gradeAfter("waiver remove pa1 aexample library-routine")).score).toBe(90);
  expect((await gradeAfter("pin remove pa1 bmuller")).score).toBe(100);
  expect((await gradeAfter("override remove pa1 cosample")).status).toBe("missing");
});

test("a second regrade is refused until the first is cancelled", async () => {
  await gradeClass();
  const [{ id }] = await json("regrade start pa1 --no-wait --students bmuller");
  expect(await attempt("regrade start pa1")).toMatchObject(refusal(/Apply or cancel it first/));
  expect(await json(`regrade cancel ${id}`)).toMatchObject([{ status: "cancelled" }]);
});

test("a receipt is good after a trip by email, and not after a change", async () => {
  await gradeClass();
  const [{ id, login, assignment, receivedAt, sha256, signature }] = await json(
    "submissions show pa1 bmuller 1",
  );
  const receipt = JSON.stringify({ id, login, assignment, receivedAt, sha256, signature }, null, 2);
  const mailed = `Hello,\r\n${receipt.replace(/"(.*?)"/g, "“$1”").replace(/^/gm, "> ")}\r\nBo`;
  writeFileSync(inFolder("mail.txt"), Buffer.from(`\ufeff${mailed}`, "utf16le"));
  writeFileSync(inFolder("changed.json"), receipt.replace("2025-03-09", "2025-03-08"));

  await umix("submissions get pa1 bmuller 1");
  expect(await umix("receipt verify mail.txt --file pa1-bmuller-1.ts")).toMatch(
    /^Valid[^]*2025-03-08 22:00:00 PST[^]*turn-in 1, on time/,
  );
  const otherFile = await attempt(
    "receipt verify mail.txt --file",
    samplePath("pa1/wrong/no-flag.ts"),
  );
  expect(otherFile).toMatchObject({ status: 1, stdout: expect.stringContaining("is NOT") });
  const changed = await attempt("receipt verify changed.json");
  expect(changed).toMatchObject({ status: 1, stdout: expect.stringMatching(/^Not valid/) });
});

test("a grade in error is exported empty, with its student's name, until it is retried", async () => {
  await gradeClass();
  const [{ id }] = await json("submissions show pa1 aexample");
  const [{ id: gradingId }] = await query(
    course.databaseUrl,
    `with failed as (update gradings set in_force = false where submission_id = $1 and in_force
       returning submission_id, grader_version)
     insert into gradings (submission_id, grader_version, in_force, status, error, finished_at)
     select submission_id, grader_version, true, 'error', 'The disk was full.', now() from failed
     returning id`,
    [id],
  );
  const { stdout, stderr } = await attempt("grades export pa1 --missing zero");
  expect(recordsOf(stdout).map(({ score }) => score)).toEqual(["", "100", "0"]);
  expect(stderr).toMatch(/grading failed.*aexample/);
  expect(await umix("gradings status")).toMatch(new RegExp(`${gradingId}.*The disk was full`));

  await umix("gradings retry");
  await course.work();
  expect((await gradeAfter("grades show pa1 aexample")).score).toBe(90);
});

test("a stored grader comes back as the same version", async () => {
  const [{ version }] = await json("grader list");
  await umix(`grader download ${version.slice(0, 6)} copy`);
  expect(await json("grader publish copy")).toMatchObject([{ version, created: false }]);
});

test("a bundled grader is published by its name", async () => {
  const [{ version }] = await json("grader list");
  expect(await json("grader publish pa1")).toMatchObject([{ version, created: false }]);
});

test("a preview names the rule whose deduction moves a grade", async () => {
  await gradeClass();
  cpSync(installedPath("graders/pa1"), inFolder("copy"), { recursive: true });
  const path = inFolder("copy/grader.json");
  const manifest = JSON.parse(readFileSync(path, "utf8"));
  manifest.rules.deductions["library-routine"] -= 4;
  writeFileSync(path, JSON.stringify(manifest));
  await umix("grader publish copy");
  expect(await umix(`regrade preview ${await regrade()}`)).toMatch(
    /aexample .* 90 +94 +\+4 +library-routine \+4/,
  );
});

test("the class's tables name each student and the mean", async () => {
  await gradeClass();
  expect(await umix("grades list pa1")).toMatch(/Bo Müller +100 +1\n.*Cé O'Sample +missing/);
  expect(await umix("grades summary pa1")).toMatch(/Missing: +1\nMean: +95\n/);
  await umix("override set pa1 cosample 12.5 --comment oral");
  expect(await umix("audit --login cosample")).toMatch(/override.set +pa1 cosample +.*12\.5/);
});

test("a withdrawn turn-in stops counting until it is restored", async () => {
  await gradeClass();
  const command = "submissions withdraw pa1 aexample 1 --comment";
  expect(await umix(command, "Someone else's")).toMatch(/^ *1 .* withdrawn /m);
  expect(await umix("submissions restore pa1 aexample 1")).not.toContain("withdrawn");
});

test("an assignment with no turn-ins is removed, and one with them is not", async () => {
  await gradeClass();
  await umix("assignment create mistake");
  await umix("assignment remove mistake");
  expect(await attempt("assignment remove pa1")).toMatchObject(refusal(/it has \d+ turn-ins?\./));
});

test.each([
  ["grades export pa1 --output kept.csv", /kept\.csv exists\. Overwrite it\?[^]*left as it is/],
  [
    "override set pa1 aexample 850 --comment slip",
    /more than the maximum score[^]*Nothing was changed/,
  ],
])("at a terminal, %s asks first", async (words, question) => {
  await gradeClass();
  writeFileSync(inFolder("kept.csv"), "mine");
  const pretend = "data:text/javascript,process.stdin.isTTY=true";
  const args = ["--import", pretend, installedPath("bin/umix.js"), ...words.split(" ")];
  const options = { cwd: folder, env: { ...env, HOME: folder }, input: "n\n" };
  expect(await startProgram(process.execPath, args, options).ended).toMatchObject(
    refusal(question),
  );
  expect(readFileSync(inFolder("kept.csv"), "utf8")).toBe("mine");
  expect((await gradeAfter("grades show pa1 aexample")).overridden).toBe(false);
});
