import type { Client } from "#protocol";
import { startServer } from "../test/support/server.ts";
import { type Benchmark, ms, percentile, range, type Setting, time } from "./benchmark.ts";
import { classKernels, kernelsOf } from "./kernels.ts";
import { insertPastSubmissions } from "./past-submissions.ts";
import { PA1, type Service, startService } from "./service.ts";

const PAGES: Record<string, (service: Service) => Promise<unknown>> = {
  "The overview": ({ admin }) => admin.getOverview({ params: PA1 }),
  "The list of students": ({ admin }) => admin.listStudents({ params: PA1 }),
  "The export": ({ admin }) => admin.exportGrades({ params: PA1 }),
};
const ROUNDS = 9;

export const largeCourse: Benchmark = async (setting) => {
  const students = setting.scaled(5_000);
  const tenth = await timePages(setting, Math.ceil(students / 10));
  const whole = await timePages(setting, students);
  const pages = Object.keys(PAGES).map((page, index) => {
    const [small = NaN, large = NaN] = [tenth.medians[index], whole.medians[index]];
    return {
      what: `${page}, with ${students} students and ${students * 10} submissions`,
      measured: `median ${ms(large)}`,
      baseline: `a tenth of that course, ${ms(small)}: ${(large / small).toFixed(1)} times as long`,
      target: "under 300 ms, and at most 10 times as long",
      holds: large < 300 && large <= 10 * small,
    };
  });
  const first = {
    what: `A new server's first overview, once it has preloaded the grades in ${ms(whole.preload)}`,
    measured: ms(whole.first),
    baseline: `without preloading, ${ms(whole.unprepared)}`,
    target: "under 300 ms",
    holds: whole.first < 300,
  };
  return [...pages, first];
};

async function timePages(
  setting: Setting,
  students: number,
): Promise<{ unprepared: number; preload: number; first: number; medians: number[] }> {
  await using started = setting.started.use(new AsyncDisposableStack());
  const service = await startService({ ...setting, started }, students);
  await service.startWorker();
  await service.warmUp();
  await insertPastSubmissions(service.db, classKernels(students * 10));
  const nextKernel = kernelsOf("correct");
  // This server started before the submissions were there.
  const unprepared = await time(() => service.admin.getOverview({ params: PA1 }));
  const second = await startServer({ workers: 0, env: { DATABASE_URL: service.databaseUrl } });
  started.defer(async () => void (await second.stop()));
  const preload = await time(() => second.waitFor(/grades preloaded/));
  const first = await time(() => second.admin.getOverview({ params: PA1 }));
  const medians = [];
  for (const load of Object.values(PAGES)) {
    const times = [];
    for (const round of range(ROUNDS)) {
      // A turn-in before each request, so that no answer is the same as the last.
      await service.timeToReport(service.students[round] as Client, nextKernel());
      times.push(await time(() => load(service)));
    }
    medians.push(percentile(times, 50));
  }
  return { unprepared, preload, first, medians };
}
