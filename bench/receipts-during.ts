import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "#protocol";
import { type Figure, ms, time } from "./benchmark.ts";
import { kernelsOf } from "./kernels.ts";
import { PA1, type Service } from "./service.ts";

const APART_MS = 50;

/** Turns in one file after another for as long as `change` runs, and times each receipt. */
export async function receiptsDuring<Result>(
  { students }: Service,
  what: string,
  change: () => Promise<Result>,
): Promise<{ result: Result; figure: Figure }> {
  const nextKernel = kernelsOf("correct");
  const began = performance.now();
  const changing = change();
  const ended = changing.then(() => performance.now() - began);
  const receipts: number[] = [];
  do {
    const student = students[receipts.length % students.length] as Client;
    receipts.push(await time(() => student.turnIn({ params: PA1, file: nextKernel() })));
  } while ((await Promise.race([ended, sleep(APART_MS)])) === undefined);
  const slowest = Math.max(...receipts);
  const figure = {
    what: `${receipts.length} receipts during ${what}`,
    measured: `the slowest ${ms(slowest)}`,
    baseline: `the change itself, ${ms(await ended)}`,
    target: "within 500 ms",
    holds: slowest < 500,
  };
  return { result: await changing, figure };
}
