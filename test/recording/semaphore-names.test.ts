import { expect, it } from "vitest";
import { semaphoreNamesIn } from "../../packages/kinds/semaphores/names.ts";
import { sampleSource } from "../support/samples.ts";
import { useRecorder } from "./record.ts";

const { record } = useRecorder();
const KERNEL = sampleSource("pa3/correct/ring-per-semaphore.ts");

it.each(["ts", "c"])("a road in .%s has its semaphores called by their variables", async (type) => {
  const road = sampleSource(`pa3-road/correct/dispatcher-lets-cars-in.${type}`);
  const { entries } = (await record("pa3-road", road, "0W60 0E60")).recording;
  const names = semaphoreNamesIn(entries);
  expect([names.get(0), names.get(3), names.get(12)]).toEqual([
    "shm.mutex",
    "shm.cell[1]",
    "shm.cell[10]",
  ]);
  expect(entries.map(({ event }) => event?.text)).toContain(
    "Car 1 calls Signal on semaphore 0 (shm.mutex).",
  );

  const later = await record("pa3-road", road, "0W60 0E60", { from: 1 });
  expect(semaphoreNamesIn(later.recording.entries).get(0)).toBe("shm.mutex");
});

it("a program's variables name its semaphores, and a kernel's variables never do", async () => {
  const text = `import { Seminit, Signal, Wait } from "umix/user";
    const gates: number[] = [];
    export function Main(): void {
      const ping = Seminit(1);
      const pong = Seminit(0);
      const gate = Seminit(1);
      gates.push(gate);
      Wait(ping);
      Signal(pong);
      Wait(gates[0]);
    }`;
  const program = await record("pa3", KERNEL, { name: "mine.ts", text });
  expect([...semaphoreNamesIn(program.recording.entries).values()]).toEqual([
    "ping",
    "pong",
    "gates[0]",
  ]);

  const workload = await record("pa3", KERNEL, "seminit:0 wait:0@2 signal:0@1");
  expect(semaphoreNamesIn(workload.recording.entries).size).toBe(0);
});
