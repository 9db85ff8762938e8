import { type Benchmark, ms, percentile, range, type Setting, time } from "./benchmark.ts";
import { classKernels } from "./kernels.ts";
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
  return Object.keys(PAGES).map((page, index) => {
    const [small = NaN, large = NaN] = [tenth[index], whole[index]];
    return {
      what: `${page}, with ${students} students and ${students * 10} submissions`,
      measured: `median ${ms(large)}`,
      baseline: `a tenth of that course, ${ms(small)}: ${(large / small).toFixed(1)} times as long`,
      target: "under 300 ms, and at most 10 times as long",
      holds: large < 300 && large <= 10 * small,
    };
  });
};

async function timePages(setting: Setting, students: number): Promise<number[]> {
  await using started = setting.started.use(new AsyncDisposableStack());
  const service = await startService({ ...setting, started }, students);
  await service.startWorker();
  await service.warmUp();
  await insertPastSubmissions(service.db, classKernels(students * 10));
  const medians = [];
  for (const load of Object.values(PAGES)) {
    const times = [];
    for (const round of range(ROUNDS)) {
      // A change before each request, so that no cache can answer.
      const body = { score: round, comment: "To change the class." };
      await service.admin.setOverride({ params: { ...PA1, login: "student0" }, body });
      times.push(await time(() => load(service)));
    }
    medians.push(percentile(times, 50));
  }
  return medians;
}
