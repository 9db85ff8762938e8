import { expect, test } from "vitest";
import { warningsAboutSlowGradings } from "../src/gradings/slow-gradings.ts";
import { newCourse, RIGHT } from "./course.ts";

const ago = (seconds) => `now() - interval '${seconds} seconds'`;

test.each([
  ["has just been turned in", "attempts = 0", undefined],
  ["waits for its public phase", `created_at = ${ago(200)}`, "waited 3 minutes for public results"],
  ["waits for its hidden phase", `created_at = ${ago(200)}, public_status = 'graded'`, undefined],
  ["waits in a regrade", `created_at = ${ago(200)}, in_force = false`, undefined],
  ["runs long", `status = 'running', started_at = ${ago(330)}`, "running for 5 minutes"],
  [
    "just took long",
    `status = 'graded', score = 1, max_score = 1, started_at = ${ago(50)}, finished_at = ${ago(5)}`,
    "took 45 seconds",
  ],
  [
    "took long an hour ago",
    `status = 'graded', score = 1, max_score = 1, started_at = ${ago(3700)}, finished_at = ${ago(3600)}`,
    undefined,
  ],
])("whether gradings are said to be slow when one %s", async (_, change, symptom) => {
  const { addPerson, admin, sql } = await newCourse();
  await (await addPerson("ana")).send(RIGHT);
  await sql(`update gradings set ${change};
    insert into workers (id, host, pid, slots, version, seen_at)
    values (gen_random_uuid(), 'elsewhere', 1, 1, '', now() + interval '1 hour')`);
  const { warnings } = await admin.getOperations();
  expect(warnings).toEqual(symptom ? [expect.stringContaining(symptom)] : []);
});

test("a busy machine is blamed only if it is overloaded and has workers", () => {
  const pace = { longestPublicResultWait: 90, longestGradingTime: 0, recentMedianGradingTime: 0 };
  const warningOf = (host, load) =>
    warningsAboutSlowGradings(pace, [{ host }], { host: "lab1", cores: 2, load }).join();
  expect(warningOf("lab1", 10)).toMatch(/^Gradings are slow.*lab1 is busy: about 5 processes/);
  expect(warningOf("lab1", 2)).not.toContain("lab1");
  expect(warningOf("lab2", 10)).not.toContain("lab1");
});
