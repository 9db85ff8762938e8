import { sql } from "kysely";
import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "#protocol";
import { samplePath } from "../test/support/samples.ts";
import { measureNativeJudge } from "./baseline.ts";
import { type Benchmark, ms, percentile, timeEach } from "./benchmark.ts";
import { classKernels, copiesOf, type Kernel } from "./kernels.ts";
import { PA1, type Service, startService } from "./service.ts";

const APART_MS = 10;

/**
 * Makes the database note when each further public report is stored. Returns a function that reads
 * how many milliseconds after its upload each of those reports was stored.
 */
async function timePublicReports({ db }: Service): Promise<() => Promise<number[]>> {
  await sql`alter table public_reports add column stored_at timestamptz;
    alter table public_reports alter column stored_at set default clock_timestamp()`.execute(db);
  return async () => {
    const { rows } = await sql<{ wait: number }>`
      select extract(epoch from stored_at - received_at)::float * 1000 as wait
      from public_reports join gradings on gradings.id = grading_id join submissions on submissions.id = submission_id
      where stored_at is not null`.execute(db);
    return rows.map(({ wait }) => wait);
  };
}

const ROAD_APART_MS = 200;
const SEMAPHORES = "pa3/correct/ring-per-semaphore";
const ROAD = "pa3-road/correct/dispatcher-lets-cars-in";

/**
 * Simulates the last minute before the deadline of assignment 3, whose road is the slowest file to
 * grade.
 */
export const roadNight: Benchmark = async (setting) => {
  const service = await startService(setting, setting.scaled(300), 2);
  const samples = {
    pa3: copiesOf(`${SEMAPHORES}.ts`),
    "pa3-road": copiesOf(`${ROAD}.ts`),
  };
  for (const name of Object.keys(samples))
    await service.admin.createAssignment({ body: { name, graderVersion: name } });
  const readWaits = await timePublicReports(service);
  const began = performance.now();
  await Promise.all(
    service.students.map(async (student, index) => {
      await sleep(index * ROAD_APART_MS);
      for (const [assignment, next] of Object.entries(samples))
        await student.turnIn({ params: { assignment }, file: next() });
    }),
  );
  await service.idle();
  const seconds = (performance.now() - began) / 1000;
  const waits = await readWaits();
  const wait = percentile(waits, 95);
  const nativeMs =
    measureNativeJudge("pa3", samplePath(`${SEMAPHORES}.c`)) +
    measureNativeJudge("pa3-road", samplePath(`${ROAD}.c`));
  return [
    {
      what: `Public reports of ${service.students.length} students, with both files of assignment 3`,
      measured: `95th percentile ${ms(wait)}`,
      baseline: `a median of ${ms(percentile(waits, 50))}`,
      target: "within 5 s",
      holds: wait < 5000,
    },
    {
      what: "All graded by two workers",
      measured: `${seconds.toFixed(0)} s after the first upload`,
      baseline: `the native judges on two cores, ${((service.students.length * nativeMs) / 2000).toFixed(0)} s by calculation`,
      target: "within 150 s",
      holds: seconds < 150,
    },
  ];
};

/** Simulates the last ten seconds before a deadline, in which a thousand students turn in. */
export const burst: Benchmark = async (setting) => {
  const count = setting.scaled(1_000);
  const service = await startService(setting, count, 2);
  await service.warmUp();
  const turnIn = (index: number, kernels: Kernel[]): Promise<unknown> =>
    (service.students[index] as Client).turnIn({ params: PA1, file: kernels[index] as Kernel });

  const calmKernels = classKernels(Math.min(count, 20));
  const calm = await timeEach(calmKernels.length, (index) => turnIn(index, calmKernels));
  await service.idle();

  const readWaits = await timePublicReports(service);
  const kernels = classKernels(count, { runaways: true });
  const began = performance.now();
  // A receipt is timed from the moment for which its upload was planned. If this process stalls and
  // sends an upload late, the delay therefore still shows.
  const outcomes = await Promise.allSettled(
    kernels.map(async (_, index) => {
      await sleep(index * APART_MS);
      await turnIn(index, kernels);
      return performance.now() - began - index * APART_MS;
    }),
  );
  await service.idle();
  const seconds = (performance.now() - began) / 1000;
  const waits = await readWaits();
  const receipts = outcomes.flatMap((outcome) =>
    outcome.status === "fulfilled" ? outcome.value : [],
  );

  return [
    {
      what: `Receipts for ${count} turn-ins in ${(count * APART_MS) / 1000} s`,
      measured:
        `${receipts.length} accepted, median ${ms(percentile(receipts, 50))}, ` +
        `99th percentile ${ms(percentile(receipts, 99))}`,
      baseline: `one at a time, median ${ms(percentile(calm, 50))}`,
      target: "all accepted, and under 250 ms at the 99th percentile",
      holds: receipts.length === count && percentile(receipts, 99) < 250,
    },
    {
      what: "Their public reports",
      measured: `the slowest ${ms(Math.max(...waits))} after its upload`,
      baseline: `a median of ${ms(percentile(waits, 50))}`,
      target: "within 15 s",
      holds: Math.max(...waits) < 15_000,
    },
    {
      what: "All graded by two workers, one in twenty a runaway",
      measured: `${seconds.toFixed(1)} s after the first upload`,
      baseline: `gcc and diff on two cores, ${((count * setting.baselineMs) / 2000).toFixed(0)} s by calculation`,
      target: "within 45 s",
      holds: seconds < 45,
    },
  ];
};
