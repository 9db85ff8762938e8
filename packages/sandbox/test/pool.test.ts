import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { expect, onTestFinished, test, vi } from "vitest";
import { DEFAULT_LIMITS } from "#umix";
import { IDLE_MILLISECONDS, Pool, startProcessEarly } from "../src/pool.ts";

const MEMORY_MIB = 64;

test("every idle process ends but the one that was used last, and its slot starts another", async () => {
  const pool = new Pool(2, "light");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => {
    vi.useRealTimers();
    return pool.close();
  });
  const useBoth = () =>
    pool.withSlot((outer) =>
      pool.withSlot(async (inner) => [outer, inner].map((slot) => slot.ensureProcess(MEMORY_MIB))),
    );
  const areAlive = (processes) => processes.map((process) => process.canServe(MEMORY_MIB));

  const processes = await useBoth();
  vi.advanceTimersByTime(IDLE_MILLISECONDS - 1);
  await useBoth();
  vi.advanceTimersByTime(IDLE_MILLISECONDS - 1);
  expect(areAlive(processes)).toEqual([true, true]);
  vi.advanceTimersByTime(IDLE_MILLISECONDS * 10);
  expect(areAlive(processes)).toEqual([true, false]);
  expect(areAlive(await useBoth())).toEqual([true, true]);
});

test("a process that was started early is the first to be used", async () => {
  const onChildProcess = vi.fn();
  subscribe("child_process", onChildProcess);
  onTestFinished(() => void unsubscribe("child_process", onChildProcess));
  startProcessEarly("light");
  const pool = new Pool(2, "light");
  onTestFinished(() => pool.close());
  await pool.withSlot(async (slot) => slot.ensureProcess(DEFAULT_LIMITS.memoryMiB));
  expect(onChildProcess).toHaveBeenCalledOnce();
});
