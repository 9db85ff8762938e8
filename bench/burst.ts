import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "#protocol";
import { type Benchmark, ms, percentile, timeEach } from "./benchmark.ts";
import { classKernels, type Kernel } from "./kernels.ts";
import { PA1, startService } from "./service.ts";

const APART_MS = 10;

/** The last ten seconds before a deadline. */
export const burst: Benchmark = async (setting) => {
  const count = setting.scaled(1_000);
  const service = await startService(setting, count, 2);
  await service.warmUp();
  const turnIn = (index: number, kernels: Kernel[]): Promise<unknown> =>
    (service.students[index] as Client).turnIn({ params: PA1, file: kernels[index] as Kernel });

  const calmKernels = classKernels(Math.min(count, 20));
  const calm = await timeEach(calmKernels.length, (index) => turnIn(index, calmKernels));
  await service.idle();

  const kernels = classKernels(count, { runaways: true });
  const began = performance.now();
  // A receipt is timed from when its upload was due, so a stall of our own cannot hide a slow one.
  const outcomes = await Promise.allSettled(
    kernels.map(async (_, index) => {
      await sleep(index * APART_MS);
      await turnIn(index, kernels);
      return performance.now() - began - index * APART_MS;
    }),
  );
  await service.idle();
  const seconds = (performance.now() - began) / 1000;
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
      what: "All graded by two workers, one in twenty a runaway",
      measured: `${seconds.toFixed(1)} s after the first upload`,
      baseline: `gcc and diff on two cores, ${((count * setting.baselineMs) / 2000).toFixed(0)} s by calculation`,
      target: "within 60 s",
      holds: seconds < 60,
    },
  ];
};
