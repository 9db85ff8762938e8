/** Imports of assignment 3, which is two assignments in the course. The tests share a course. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { samplePath } from "../support/samples.ts";
import { openOffice } from "./office.ts";

const { server, folder, attempt, umix, json } = await openOffice();
afterAll(() => server.stop());

const DEADLINES = { pa3: "2025-01-10T22:00:00.000Z", "pa3-road": "2025-01-12T22:00:00.000Z" };
beforeAll(async () => {
  await umix("roster import", samplePath("rosters/plain.csv"));
  for (const [name, due] of Object.entries(DEADLINES)) {
    await server.admin.createAssignment({ body: { name, graderVersion: name, due } });
  }
});

const copy = (sample, path) => cpSync(samplePath(sample), join(folder, path));
const turnInsOf = async (assignment, login) =>
  (await server.admin.getStanding({ params: { assignment, login } })).submissions;

test("a download for pa2 is refused by pa3, unless it is forced", async () => {
  copy("pa2/correct/stride.ts", "pa2/cosample/mykernel2.ts");
  const command = "submissions import pa2 --assignment pa3 --at due --skip-unmatched";
  expect(await attempt(command)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("are for pa2"),
  });
  expect(await turnInsOf("pa3", "cosample")).toEqual([]);
  expect(await json(`${command} --force`)).toMatchObject([{ status: "imported" }]);
});

test("one import fills both parts, each as of its own deadline", async () => {
  copy("pa3/correct/ring-per-semaphore.ts", "pa3/aexample/mykernel3 (2).ts");
  copy("pa3-road/correct/dispatcher-lets-cars-in.ts", "pa3/aexample/road.ts");
  await umix("submissions import pa3 --assignment pa3 --at due");
  expect(await turnInsOf("pa3", "aexample")).toMatchObject([
    { fileName: "mykernel3 (2).ts", receivedAt: DEADLINES.pa3 },
  ]);
  expect(await turnInsOf("pa3-road", "aexample")).toMatchObject([
    { fileName: "road.ts", receivedAt: DEADLINES["pa3-road"] },
  ]);
  expect(await json("submissions import pa3 --assignment pa3-road --at due --one-part")).toEqual([
    expect.objectContaining({ assignment: "pa3-road", status: "already-imported" }),
  ]);
});
