import type { Client } from "#protocol";
import type { Running } from "../test/support/commands.ts";
import { type Benchmark, time } from "./benchmark.ts";
import { classKernels } from "./kernels.ts";
import { PA1, type Service, startService } from "./service.ts";

export const scaling: Benchmark = async (setting) => {
  const count = setting.scaled(600);
  const service = await startService(setting, 1);
  const first = await service.startWorker();
  const one = await rateOf(service, [first], count);
  const two = await rateOf(service, [first, await service.startWorker()], count);
  return [
    {
      what: "Two workers on a backlog",
      measured: `${two.toFixed(1)} kernels a second`,
      baseline: `one worker, ${one.toFixed(1)} a second: ${(two / one).toFixed(2)} times its rate`,
      target: "1.6 times its rate",
      holds: two >= 1.6 * one,
    },
  ];
};

/**
 * Returns the kernels graded in a second. The workers are paused during the uploads, so only
 * grading is timed.
 */
async function rateOf(service: Service, workers: Running[], count: number): Promise<number> {
  await service.warmUp();
  await service.warmUp();
  for (const worker of workers) worker.process.kill("SIGSTOP");
  try {
    for (const file of classKernels(count)) {
      await (service.students[0] as Client).turnIn({ params: PA1, file });
    }
  } finally {
    for (const worker of workers) worker.process.kill("SIGCONT");
  }
  return count / ((await time(() => service.idle())) / 1000);
}
