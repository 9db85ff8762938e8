/** The rules that no wrong sample breaks first. Each is broken here by one change to a right sample. */
import { afterAll, expect, it } from "vitest";
import { createEngine, loadBundledGrader } from "#engine";
import { sampleText } from "../support/samples.ts";

const engine = createEngine({ processes: 1 });
afterAll(() => engine.close());

const SCHEDULER = "pa2/correct/stride.ts";
const SEMAPHORES = "pa3/correct/ring-per-semaphore.ts";
const ROAD = "pa3-road/correct/dispatcher-lets-cars-in.ts";
const THREADS = "pa4/correct/growing-array-loop.c";

it.each([
  ["idle", SCHEDULER, "if (count === 0) return 0;", "return 0;"],
  ["refuses-a-process", SCHEDULER, "count === MAXPROCS", "count === MAXPROCS - 1"],
  ["ids", SEMAPHORES, "semtab[s].valid = 1;", ""],
  ["crash", ROAD, "if (shm.onRoad === 0) letIn(other);", "letIn(other);"],
  ["crash", ROAD, "Wait(shm.cell[np]);", ""],
  ["out-of-turn", ROAD, "letIn(other);", "letIn(shm.waiting[same] > 0 ? same : other);"],
  [
    "stalls",
    ROAD,
    "Wait(shm.cell[np]);",
    "const far = shm.cell[position(from, 8)]; if (i === 3) { Wait(far); Signal(far); } Wait(shm.cell[np]);",
  ],
  [
    "share",
    SCHEDULER,
    "case PROPORTIONAL:",
    "case PROPORTIONAL: return procs[turn++ % count].pid;",
  ],
  [
    "stack-not-reused",
    THREADS,
    "table[running].valid = 0;",
    "if (setjmp (table[running].clean)) table[running].func (table[running].param); table[running].valid = 0;",
  ],
  ["deadlock", ROAD, "const c = Getpid();", "const c = Getpid(); Wait(shm.mutex);"],
  ["drives-wrongly", ROAD, "Delay(Math.floor(3600 / mph));", "Delay(1);"],
  ["wrong-start", THREADS, "table[t].param = p;", "table[t].param = t;"],
])("%s is seen in %s, with `%s` changed", async (rule, sample, from, to) => {
  const text = sampleText(sample);
  const report = await engine.grade({
    grader: await loadBundledGrader(sample.split("/")[0]),
    fileName: sample.split("/").at(-1),
    bytes: Buffer.from(text.replace(from, to)),
    seed: "a secret",
  });
  expect(report.tests.map(({ difference }) => difference?.rule)).toContain(rule);
});
