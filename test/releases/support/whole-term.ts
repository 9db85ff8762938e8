/** An instructor's script, written against release 1.1.0. Every later version must run it as it is. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CONTEXT, launch, learner } from "../../support/platform.ts";
import { temporaryFolder } from "../../support/temporary-folder.ts";
import { startScript, untilGraded } from "./course.ts";

const ROSTER = `name,email
Ana Álder,alder@example.edu
Bo Birch,birch@example.edu
Cy Cedar,cedar@example.edu
`;

/** Each assignment has the bundled grader of its name, and is due at 22:00 UTC on this day. */
const DUE_DAYS = {
  pa1: "2026-01-17",
  pa2: "2026-01-31",
  pa3: "2026-02-14",
  "pa3-road": "2026-02-14",
  pa4: "2026-02-28",
};

/** A turn-in is on time, unless it has a time of its own. */
export const TURN_INS = [
  ["pa1", "alder", "kernels/correct/local-flag.ts", "2026-01-19T12:00:00Z"],
  ["pa2", "alder", "pa2/correct/stride.ts", "2026-02-01T12:00:00Z"],
  ["pa3", "birch", "pa3/correct/ring-per-semaphore.ts", "2026-02-15T12:00:00Z"],
  ["pa3-road", "birch", "pa3-road/correct/doors-and-a-turnstile.c", "2026-02-15T12:00:00Z"],
  ["pa4", "birch", "pa4/correct/old-style-spawn.c", "2026-03-02T12:00:00Z"],
  ["pa1", "cedar", "kernels/wrong/pid-in-a-local.ts"],
  ["pa2", "cedar", "pa2/wrong/timer-interval-of-ten.c"],
  ["pa3", "cedar", "pa3/wrong/last-waiter-never-woken.ts"],
  ["pa3-road", "cedar", "pa3-road/wrong/counts-outside-the-lock.ts"],
  ["pa4", "cedar", "pa4/wrong/yielder-jumps-the-queue.c"],
];

export const CEDAR_AT_THE_SITE = learner(3, "cedar");

/** Runs the script with the commands at `root`, on the solutions of `release`, and links `site`. */
export async function runWholeTerm({ root, server, release, site }) {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "roster.csv"), ROSTER);
  const { umix, umixAs, printed } = startScript({ root, server, cwd });

  await umix("roster import roster.csv");
  const tokens = await umix("roster tokens");
  await umix("course set --late-days 2 --request-days 30");
  await umix("course extra-late-days birch 1");
  for (const [name, day] of Object.entries(DUE_DAYS)) {
    if (name !== "pa1") await umix(`assignment create ${name} --grader ${name}`);
    await umix(`assignment set ${name} --timezone UTC --due`, `${day} 22:00`);
  }
  for (const [name, login, file, at = "due"] of TURN_INS) {
    await umix(`submissions add ${name} ${login} --at ${at}`, join(release, "fixtures", file));
  }
  await untilGraded(server);

  await umix("comments add pa3 cedar --line 3 --text", "Count the waiters on paper.");
  await umix("comments add-all pa1 pid-in-a-local --text", "See the third lecture.");
  for (const name of Object.keys(DUE_DAYS)) await umix(`grades publish ${name}`);
  const { token } = tokens.find(({ login }) => login === "cedar");
  await umixAs(token, "requests ask pa2 --text", "Which timer is meant?");
  await umix("requests reply 1 --text", "The one that InitSched sets.");

  const { issuer, clientId, authUrl, tokenUrl, jwksUrl } = site.registration();
  site.members = [learner(1, "alder"), learner(2, "birch"), CEDAR_AT_THE_SITE];
  site.trust(server.url);
  await umix(
    `lti add --context ${CONTEXT} --client-id ${clientId}`,
    ...["--issuer", issuer, "--auth-url", authUrl, "--token-url", tokenUrl, "--jwks-url", jwksUrl],
  );
  await launch(site, server.url, CEDAR_AT_THE_SITE);
  await umix("lti sync");
  await umix("lti push pa2");

  for (const words of [
    "course show",
    "course grades",
    "course export",
    "account list",
    "lti show",
    "lti status pa2",
    "requests list",
    "comments list pa3 cedar",
    "grades show pa4 birch",
    "submissions show pa3-road cedar",
  ]) {
    await umix(words);
  }
  return { printed, tokens };
}
