/** One term, from the registrar's roster to the export, through the real commands. */
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { installedPath } from "#installation";
import { createClient } from "#protocol";
import { run } from "../support/commands.ts";
import { samplePath } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { openOffice, recordsOf } from "./office.ts";

const HOUR = 3_600_000;
const inHours = (hours) => new Date(Date.now() + hours * HOUR).toISOString();

/** It gives no credit for right switches with wrong return values. */
function writeStricterGrader(folder) {
  cpSync(installedPath("graders/pa1"), folder, { recursive: true });
  const path = join(folder, "grader.json");
  const manifest = JSON.parse(readFileSync(path, "utf8"));
  writeFileSync(path, JSON.stringify({ ...manifest, partialCredit: 0 }));
}

test("a term", { timeout: 300_000 }, async () => {
  const { server, folder, attempt, umix, json, untilGraded } = await openOffice();
  onTestFinished(() => server.stop());

  async function grades() {
    await untilGraded();
    const rows = await json("grades list pa1");
    return Object.fromEntries(rows.map(({ login, grade }) => [login, grade.score]));
  }

  // The class arrives.
  await umix("roster import", samplePath("rosters/registrar.csv"));
  await umix("people add dsample --name", "Di Sample");
  const tokens = new Map(
    recordsOf(await umix("roster tokens")).map((row) => [row.login, row.token]),
  );
  expect([...tokens.keys()]).toEqual(["aexample", "bmuller", "cosample", "dsample"]);

  const asStudent = (login, command, ...args) =>
    run(command, args, { env: { UMIX_URL: server.url, UMIX_TOKEN: tokens.get(login) } });
  async function turnIn(login, name) {
    const file = join(temporaryFolder(), "mykernel1.ts");
    cpSync(samplePath(name), file);
    return asStudent(login, "turninprogram1", file);
  }
  const standingOf = (login) =>
    createClient({ url: server.url, token: tokens.get(login) }).getStanding({
      params: { assignment: "pa1", login },
    });

  // Ana is on time. The others come after the deadline, which is moved to just behind her.
  await umix(
    "assignment set pa1 --timezone America/Los_Angeles --late-penalty 10 --due",
    inHours(1),
  );
  expect(await turnIn("aexample", "pa1/wrong/wrong-on-self-yield.ts")).toMatchObject({ status: 0 });
  const [{ receivedAt }] = (await standingOf("aexample")).submissions;
  await umix("assignment set pa1 --due", receivedAt);
  await expect.poll(Date.now, { timeout: 5000 }).toBeGreaterThan(Date.parse(receivedAt) + 1000);
  expect((await turnIn("bmuller", "pa1/correct/local-flag.ts")).stdout).toMatch(/late/);
  await turnIn("cosample", "pa1/correct/table-per-pid.ts");

  const first = await grades();
  expect(first).toMatchObject({ bmuller: 90, cosample: 90, dsample: null });
  expect(first.aexample).toBeGreaterThan(50);
  expect(first.aexample).toBeLessThan(100);

  // An extension, given afterwards, needs no regrade.
  await umix("extension set pa1 cosample --due", inHours(24));
  const extended = { ...first, cosample: 100 };
  expect(await grades()).toEqual(extended);

  // Neither a new grader nor its regrade changes anything by itself.
  writeStricterGrader(join(folder, "stricter"));
  const [{ version }] = await json("grader publish stricter");
  const [regrade] = await json("regrade start pa1");
  expect(regrade).toMatchObject({ status: "ready", toVersion: version });
  const [{ changes, unchanged }] = await json(`regrade preview ${regrade.id}`);
  expect([changes.map(({ login }) => login), unchanged]).toEqual([["aexample"], 3]);
  expect(changes[0].delta).toBeLessThan(0);
  expect(changes[0].tests.map(({ name }) => name)).toContain("alone");
  expect(await grades()).toEqual(extended);

  // Apply does what the preview said, and the new grader takes what comes next.
  await umix(`regrade apply ${regrade.id}`);
  await umix(
    "submissions add pa1 dsample --at due",
    samplePath("pa1/wrong/wrong-on-self-yield.ts"),
  );
  const stricter = changes[0].after.score;
  expect(await grades()).toEqual({ ...extended, aexample: stricter, dsample: stricter });

  // Undo brings back each earlier grade, and leaves nobody on the other version.
  await umix(`regrade undo ${regrade.id}`);
  const final = { ...extended, dsample: first.aexample };
  expect(await grades()).toEqual(final);

  // Students see their grades once they are published, which waits for the extension.
  expect((await standingOf("aexample")).grade).toBeUndefined();
  expect(await attempt("grades publish pa1")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/cosample has an extension[^]*--force/),
  });
  await umix("grades publish pa1 --force");
  const { stdout: shown } = await asStudent("aexample", "umix", "status");
  expect(shown).toContain(String(first.aexample));
  expect(shown).toMatch(/Diagnosis[^]*smallest failing program/);
  expect(await turnIn("cosample", "pa1/correct/local-flag.ts")).toMatchObject({ status: 1 });

  // The export agrees with the list, and with the receipt to the second.
  const exported = recordsOf(await umix("grades export pa1 --format csv"));
  expect(Object.fromEntries(exported.map(({ login, score }) => [login, Number(score)]))).toEqual(
    final,
  );
  expect(exported[0]).toMatchObject({ name: "Ana Example", received_at: receivedAt });
  expect(exported[1]).toMatchObject({ name: "Bo Müller", late_days: "1" });

  const actions = (await json("audit --assignment pa1")).map(({ action }) => action);
  expect(actions.slice(0, 6)).toEqual([
    "grades.publish",
    "regrade.undo",
    "submission.add",
    "regrade.apply",
    "regrade.start",
    "extension.set",
  ]);
});
