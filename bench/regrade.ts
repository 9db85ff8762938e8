import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { bundledGraderFolder, readGraderFolder } from "#engine";
import type { Client } from "#protocol";
import { run } from "../test/support/commands.ts";
import { temporaryFolder } from "../test/support/temporary-folder.ts";
import { type Benchmark, ms, percentile, time } from "./benchmark.ts";
import { classKernels, type Kernel, kernelsOf } from "./kernels.ts";
import { insertPastSubmissions } from "./past-submissions.ts";
import { PA1, type Service, startService } from "./service.ts";

const LIVE_APART_MS = 2_000;

export const regrade: Benchmark = async (setting) => {
  const kernels = classKernels(setting.scaled(10_000));
  const commandRate = await rateOfUmixGrade(kernels);
  const service = await startService(setting, setting.scaled(1_000));
  await Promise.all([service.startWorker(), service.startWorker()]);
  await service.warmUp();
  await insertPastSubmissions(service.db, kernels);

  const live: number[] = [];
  const nextKernel = kernelsOf("correct");
  const rate = await regradeAll(service, LIVE_APART_MS, async () => {
    live.push(await service.timeToReport(service.students[0] as Client, nextKernel()));
  });
  return [
    {
      what: `A regrade of ${kernels.length} submissions by two workers`,
      measured: `${rate.toFixed(1)} a second`,
      baseline: `umix grade --jobs 2, ${commandRate.toFixed(1)} a second: ${((100 * rate) / commandRate).toFixed(0)}% of that`,
      target: "at least 70%",
      holds: rate >= 0.7 * commandRate,
    },
    {
      what: `${live.length} live turn-ins meanwhile, from upload to stored report`,
      measured: `median ${ms(percentile(live, 50))}, the slowest ${ms(Math.max(...live))}`,
      baseline: `gcc and diff alone, ${ms(setting.baselineMs)}`,
      target: "each within 1 s",
      holds: Math.max(...live) < 1_000,
    },
  ];
};

/** Regrades the course with a new version of its grader, and returns the gradings a second. */
export async function regradeAll(
  { admin, idle }: Service,
  apartMs: number,
  meanwhile: () => unknown,
): Promise<number> {
  const files = await readGraderFolder(bundledGraderFolder());
  const manifest = {
    ...(JSON.parse(files["grader.json"] ?? "") as object),
    title: "A new version",
  };
  const { version } = await admin.publishGrader({
    body: { files: { ...files, "grader.json": JSON.stringify(manifest) } },
  });

  const began = performance.now();
  const { id } = await admin.startRegrade({ params: PA1, body: { graderVersion: version } });
  const ended = idle().then(() => performance.now());
  while ((await Promise.race([ended, sleep(apartMs)])) === undefined) await meanwhile();
  const { progress } = await admin.getRegrade({ params: { id } });
  assert.equal(progress.errors, 0);
  return progress.done / (((await ended) - began) / 1000);
}

async function rateOfUmixGrade(kernels: Kernel[]): Promise<number> {
  const folder = temporaryFolder();
  kernels.forEach(({ bytes }, index) => writeFileSync(join(folder, `kernel${index}.ts`), bytes));
  const elapsed = await time(async () => {
    const { status, stdout, stderr } = await run("umix", [
      "grade",
      folder,
      "--jobs=2",
      "--json",
      "--no-causes",
    ]);
    assert.equal(status, 0, stderr);
    assert.equal(stdout.trimEnd().split("\n").length, kernels.length);
  });
  return kernels.length / (elapsed / 1000);
}
