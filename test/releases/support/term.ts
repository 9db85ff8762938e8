/** An instructor's script, written against release 1.0.0. Every later version must run it as it is. */
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "../../support/temporary-folder.ts";
import { startScript, untilGraded } from "./course.ts";

const ROSTER = `name,email,student id
Ana Álder,alder@example.edu,001
Bo Birch,birch@example.edu,002
Cy Cedar,cedar@example.edu,003
Di Dogwood,dogwood@example.edu,004
Ed Elm,elm@example.edu,005
Fay Fir,fir@example.edu,006
Gus Gum,gum@example.edu,007
`;

const ON_TIME = "2026-01-17T21:00:00-08:00";
const A_DAY_LATE = "2026-01-18T09:00:00-08:00";
const TURN_INS = [
  ["alder", "wrong/wrong-on-self-yield.ts", ON_TIME],
  ["birch", "correct/struct-copies.c", A_DAY_LATE],
  ["cedar", "correct/local-flag.ts", A_DAY_LATE],
  ["dogwood", "zero/syntax-error.ts", ON_TIME],
  ["elm", "correct/table-per-pid.ts", ON_TIME],
  ["elm", "wrong/pid-in-a-local.ts", ON_TIME],
  ["fir", "deducted/library-routine.ts", ON_TIME],
];

/**
 * Runs the script with the commands at `root`, on the kernels and the grader of `release`.
 * `printed` has the objects that each command printed.
 */
export async function runTerm({ root, server, release }) {
  const cwd = temporaryFolder();
  cpSync(join(release, "fixtures/kernels"), cwd, { recursive: true });
  writeFileSync(join(cwd, "roster.csv"), ROSTER);
  writeStricterGrader(release, join(cwd, "stricter"));

  const { umix, printed } = startScript({ root, server, cwd });
  await umix("roster import roster.csv");
  const tokens = await umix("roster tokens");
  await umix("people add tupelo --role ta --name", "Ty Tupelo");
  await umix("assignment set pa1 --timezone America/Los_Angeles --due", "2026-01-17 22:00");
  for (const [login, kernel, at] of TURN_INS) {
    await umix(`submissions add pa1 ${login} ${kernel} --at ${at}`);
  }
  await untilGraded(server);
  await umix("extension set pa1 cedar --due", "2026-01-20 22:00");
  await umix("pin set pa1 elm 1");
  await umix("override set pa1 dogwood 42.5 --comment", "Explained it in office hours");
  await umix("waiver set pa1 fir library-routine --comment", "Allowed in lecture");
  const beforeRegrade = await umix("grades list pa1");

  await umix("grader publish stricter");
  await umix("regrade start pa1");
  await umix("regrade preview 1");
  await umix("regrade apply 1");
  await umix("grades publish pa1");

  for (const words of [
    "roster list",
    "people list",
    "assignment list",
    "grader list",
    "grades summary pa1",
    "grades show pa1 elm",
    "grades export pa1",
    "submissions show pa1 alder",
    "gradings status",
    "grade wrong/pid-in-a-local.ts deducted/library-routine.ts --grader stricter",
  ]) {
    await umix(words);
  }
  return { printed, tokens, beforeRegrade };
}

/** It gives no credit for right switches with wrong return values. */
function writeStricterGrader(release, folder) {
  cpSync(join(release, "graders/pa1"), folder, { recursive: true });
  const path = join(folder, "grader.json");
  const manifest = JSON.parse(readFileSync(path, "utf8"));
  writeFileSync(path, JSON.stringify({ ...manifest, partialCredit: 0 }));
}
