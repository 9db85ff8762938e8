import type { Client } from "#protocol";
import { startServer } from "../test/support/server.ts";
import {
  type Benchmark,
  type Figure,
  ms,
  percentile,
  range,
  type Setting,
  time,
  timeEach,
} from "./benchmark.ts";
import { addEarlierAssignments } from "./earlier-assignments.ts";
import { classKernels, kernelsOf } from "./kernels.ts";
import { insertPastSubmissions } from "./past-submissions.ts";
import { receiptsDuring } from "./receipts-during.ts";
import { PA1, type Service, startService } from "./service.ts";

const PAGES: Record<string, (service: Service) => Promise<unknown>> = {
  "The overview": ({ admin }) => admin.getOverview({ params: PA1 }),
  "The list of students": ({ admin }) => admin.listStudents({ params: PA1 }),
  "The export": ({ admin }) => admin.exportGrades({ params: PA1 }),
};
const ROUNDS = 9;
const DRY_RUNS = 5;

/**
 * Times the staff's pages in a term of five assignments, with ten turn-ins from each student for
 * each.
 */
export const largeCourse: Benchmark = async (setting) => {
  const students = setting.scaled(5_000);
  const tenth = await timePages(setting, Math.ceil(students / 10));
  const whole = await timePages(setting, students);
  const pages = Object.keys(PAGES).map((page, index) => {
    const small = tenth.medians[index] ?? NaN;
    const large = whole.medians[index] ?? NaN;
    return {
      what: `${page}, with ${students} students and five assignments of ${students * 10} submissions`,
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
  return [...pages, first, ...whole.dryRun];
};

interface Timings {
  unprepared: number;
  preload: number;
  first: number;
  /** The median milliseconds of each of `PAGES`. */
  medians: number[];
  dryRun: Figure[];
}

async function timePages(setting: Setting, students: number): Promise<Timings> {
  await using started = setting.started.use(new AsyncDisposableStack());
  const service = await startService({ ...setting, started }, students);
  await service.startWorker();
  await service.warmUp();
  await insertPastSubmissions(service.db, classKernels(students * 10));
  await addEarlierAssignments(service);
  const nextKernel = kernelsOf("correct");
  // This server started before the submissions were inserted, so it has not preloaded their grades.
  const unprepared = await time(() => service.admin.getOverview({ params: PA1 }));
  const second = await startServer({ workers: 0, env: { DATABASE_URL: service.databaseUrl } });
  started.defer(async () => void (await second.stop()));
  const preload = await time(() => second.waitFor(/grades preloaded/));
  const first = await time(() => second.admin.getOverview({ params: PA1 }));
  const medians = [];
  for (const load of Object.values(PAGES)) {
    const times = [];
    for (const round of range(ROUNDS)) {
      // A student turns in before each request, so that the server cannot reuse its last answer.
      await service.timeToReport(service.students[round] as Client, nextKernel());
      times.push(await time(() => load(service)));
    }
    medians.push(percentile(times, 50));
  }
  return { unprepared, preload, first, medians, dryRun: await timeDryRun(service) };
}

/**
 * Times a dry run that lowers the number of late days, which changes most late students' grades.
 */
async function timeDryRun(service: Service): Promise<Figure[]> {
  const dryRun = (): Promise<unknown> =>
    service.admin.updateCourseSettings({ query: { dryRun: true }, body: { lateDays: 1 } });
  const median = percentile(await timeEach(DRY_RUNS, dryRun), 50);
  const book = await time(() => service.admin.getGradeBook());
  const figure = {
    what: "A dry run of fewer late days for the whole class",
    measured: `median ${ms(median)}`,
    baseline: `the whole grade book, ${ms(book)}`,
    target: "under 2 s",
    holds: median < 2000,
  };
  return [figure, (await receiptsDuring(service, "that dry run", dryRun)).figure];
}
