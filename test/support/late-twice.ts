import { expect, vi } from "vitest";
import type { Client } from "#protocol";
import { sampleBytes } from "./samples.ts";

/**
 * Sets up a course that allows 3 late days, in which Ana is 3 days late for two assignments. Her published
 * grades are 100 in "pa1" and 70 in "next". A server without a worker must pass a function that grades.
 */
export async function setUpLateTwice(admin: Client, grade?: () => Promise<void>) {
  const bytes = sampleBytes("pa1/correct/local-flag.ts");
  const file = { name: "mykernel1.ts", bytes };
  await admin.addPerson({ body: { login: "ana", name: "Ana", role: "student" } });
  await admin.updateCourseSettings({ body: { lateDays: 3 } });
  await admin.createAssignment({ body: { name: "next" } });
  for (const [assignment, day] of [
    ["pa1", 11],
    ["next", 12],
  ] as const) {
    const params = { assignment, login: "ana" };
    await admin.updateAssignment({ params, body: { due: `2020-01-${day} 12:00` } });
    const query = { receivedAt: `2020-01-${day + 3} 11:00` };
    await admin.turnInForStudent({ params, query, file });
    await admin.publishGrades({ params });
  }
  await grade?.();
  const isGraded = async () => expect(await scoresOfAna(admin)).toEqual([100, 70]);
  await vi.waitFor(isGraded, { timeout: 100_000, interval: 200 });
}

export async function scoresOfAna(admin: Client) {
  const { students } = await admin.getGradeBook();
  return students.find(({ login }) => login === "ana")?.grades.map(({ score }) => score);
}
