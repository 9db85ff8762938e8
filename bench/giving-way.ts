import assert from "node:assert/strict";
import { sql } from "kysely";
import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "#protocol";
import { sampleBytes } from "../test/support/samples.ts";
import { type Benchmark, ms, percentile, time, timeEach } from "./benchmark.ts";
import { kernelsOf } from "./kernels.ts";
import { PA1, startService } from "./service.ts";

const TURN_INS = 5;
const POLL_MS = 20;

/**
 * Measures how soon public reports come while the only worker runs a slow scheduler's hidden tests.
 */
export const givingWay: Benchmark = async (setting) => {
  const service = await startService(setting, 2, 1);
  const [slowStudent, student] = service.students as [Client, Client];
  await service.admin.createAssignment({ body: { name: "pa2", graderVersion: "pa2" } });
  const nextKernel = kernelsOf("correct");

  async function untilPublicReport(turnIn: Promise<{ id: string }>): Promise<void> {
    const { id } = await turnIn;
    const report = sql`
      select from gradings join public_reports on grading_id = id where submission_id = ${id}`;
    while ((await report.execute(service.db)).rows.length === 0) await sleep(POLL_MS);
  }
  const timeTurnIns = (): Promise<number[]> =>
    timeEach(TURN_INS, () =>
      untilPublicReport(student.turnIn({ params: PA1, file: nextKernel() })),
    );

  await service.timeToReport(student, nextKernel());
  const alone = await timeTurnIns();
  await service.idle();

  const bytes = sampleBytes("pa2/slow/checks-every-pair.ts");
  const file = { name: "mykernel2.ts", bytes };
  const slow = slowStudent.turnIn({ params: { assignment: "pa2" }, file });
  await untilPublicReport(slow);
  const hiddenPhase = time(service.idle);
  const slowest = Math.max(...(await timeTurnIns()));
  const took = await hiddenPhase;
  const { score } = await service.admin.getSubmission({ params: { id: (await slow).id } });
  assert.equal(score, 100, "The slow scheduler is right, and must get full marks.");
  return [
    {
      what: `From upload to public report, beside hidden tests that took ${ms(took)}`,
      measured: `the slowest of ${TURN_INS}, ${ms(slowest)}`,
      baseline: `without them, a median of ${ms(percentile(alone, 50))}`,
      target: "within 2 s",
      holds: slowest < 2_000,
    },
  ];
};
