import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "#protocol";
import { type Benchmark, ms, percentile } from "./benchmark.ts";
import { classKernels } from "./kernels.ts";
import { startService } from "./service.ts";

export const latency: Benchmark = async (setting) => {
  const service = await startService(setting, 1);
  await service.startWorker();
  await service.warmUp();
  const times = [];
  for (const kernel of classKernels(setting.scaled(100))) {
    await sleep(100);
    times.push(await service.timeToReport(service.students[0] as Client, kernel));
  }
  const median = percentile(times, 50);
  return [
    {
      what: "From upload to stored report, on an idle service",
      measured: `median ${ms(median)}, 95th percentile ${ms(percentile(times, 95))}`,
      baseline: `gcc and diff alone, ${ms(setting.baselineMs)}`,
      target: "a median under 150 ms",
      holds: median < 150,
    },
  ];
};
