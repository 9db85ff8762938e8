/** Each mistake is planted in a right road. The id and the line that are expected are those of that mistake. */
import { afterAll, describe, expect, it } from "vitest";
import { loadBundledGrader } from "#engine";
import { testKernel } from "#grading";
import { diagnosesOf } from "#protocol";
import { createSandbox } from "#sandbox";
import { MISTAKES } from "../../packages/kinds/road/judge/diagnosis/index.ts";
import { sampleText } from "../support/samples.ts";

const sandbox = createSandbox({ processes: 1, realm: "light" });
afterAll(() => sandbox.close());
const { judge, terms } = await loadBundledGrader("pa3-road");

const DISPATCHER_C = "pa3-road/correct/dispatcher-lets-cars-in.c";
const DISPATCHER = "pa3-road/correct/dispatcher-lets-cars-in.ts";
const DOORS = "pa3-road/correct/doors-and-a-turnstile.c";

interface Sample {
  what: string;
  file: string;
  /** Each replaces the first occurrence of its text. */
  edits?: [string, string][];
  cars: string;
  id: keyof typeof MISTAKES;
  /** Text that first occurs on the line that must be named. Without it, no line is required. */
  line?: string;
  says?: string[];
}

const SAMPLES: Sample[] = [
  {
    what: "Regshm after the Seminits, in C",
    file: "pa3-road/wrong/regshm-after-seminit.c",
    cars: "0W60",
    id: "semaphore-ids-overwritten",
    line: "Regshm ((char",
  },
  {
    what: "Regshm after the Seminits, in TypeScript",
    file: DISPATCHER,
    edits: [
      ["  Regshm(shm);\n", ""],
      ["shm.cell[p] = Seminit(1);\n", "shm.cell[p] = Seminit(1);\n  Regshm(shm);\n"],
    ],
    cars: "0W60",
    id: "semaphore-ids-overwritten",
    line: "Regshm(shm)",
  },
  {
    what: "a loop that makes one semaphore too few",
    file: DISPATCHER,
    edits: [["p <= NUMPOS", "p < NUMPOS"]],
    cars: "0W10 3230W90",
    id: "semaphore-never-created",
    line: "Wait(shm.cell[np])",
    says: ["`shm.cell[10]`"],
  },
  {
    what: "counts outside the region",
    file: "pa3-road/wrong/count-is-not-shared.ts",
    cars: "0W60 10W70",
    id: "state-not-shared",
    line: "count[from]++",
  },
  {
    what: "a region that ends before the counts",
    file: DISPATCHER_C,
    edits: [["sizeof (shm)", "sizeof (char *)"]],
    cars: "0W60 10E70",
    id: "state-not-shared",
  },
  {
    what: "a count before the mutex, in TypeScript",
    file: "pa3-road/wrong/counts-outside-the-lock.ts",
    cars: "0W60 0W70",
    id: "race",
    line: "shm.waiting[from] = shm.waiting[from] + 1",
    says: ["the one at line 50 does not", "`shm.mutex`"],
  },
  {
    what: "a count after the mutex, in C",
    file: DISPATCHER_C,
    edits: [["Wait (shm.mutex);\n\tshm.onRoad--;", "shm.onRoad--;\n\tWait (shm.mutex);"]],
    cars: "0W60 600W70 700E60",
    id: "race",
    line: "shm.onRoad--",
  },
  {
    what: "a woken car that counts itself in",
    file: "pa3-road/wrong/woken-car-counts-itself-in.c",
    cars: "0W60 10E70 600W110",
    id: "woken-car-overtaken",
    line: "r.driving++",
  },
  {
    what: "positions that start at 2",
    file: DISPATCHER,
    edits: [["shm.cell[p] = Seminit(1)", "shm.cell[p] = Seminit(2)"]],
    cars: "0W10 41W90",
    id: "semaphore-admits-several",
    line: "Seminit(2)",
  },
  {
    what: "a mutex that starts at 2",
    file: DISPATCHER,
    edits: [["shm.mutex = Seminit(1)", "shm.mutex = Seminit(2)"]],
    cars: "0W60 0W70",
    id: "semaphore-admits-several",
    line: "Seminit(2)",
  },
  {
    what: "a position that is signalled twice",
    file: DISPATCHER,
    edits: [["Signal(shm.cell[p]);", "Signal(shm.cell[p]);\n    Signal(shm.cell[p]); // again"]],
    cars: "0W60 70W10 80W90",
    id: "signals-too-often",
    line: "// again",
  },
  {
    what: "a mutex that is released twice",
    file: DISPATCHER,
    edits: [["Wait(shm.gate[from]);", "Signal(shm.mutex); // again\n  Wait(shm.gate[from]);"]],
    cars: "0W60 600W70 600E110",
    id: "signals-too-often",
    line: "// again",
  },
  {
    what: "a Signal before the move",
    file: DISPATCHER,
    edits: [
      ["ProceedRoad();\n    Signal(shm.cell[p]);", "Signal(shm.cell[p]);\n    ProceedRoad();"],
    ],
    cars: "0W10 41W90",
    id: "frees-position-too-early",
    line: "Signal(shm.cell[p])",
  },
  {
    what: "no guard at the entrance",
    file: DOORS,
    edits: [
      ["Wait (shm.door[from]);", ""],
      ["Wait (shm.spot[p]);", ""],
    ],
    cars: "0W60 10W70",
    id: "enters-before-there-is-room",
    line: "EnterRoad",
  },
  {
    what: "no guard for the next position",
    file: DISPATCHER,
    edits: [["Wait(shm.cell[np]);", ""]],
    cars: "0W10 41W90",
    id: "runs-into-the-car-ahead",
    line: "ProceedRoad();",
  },
  {
    what: "a claim before there is room",
    file: "pa3-road/wrong/admitted-before-there-is-room.c",
    cars: "0W10 10W60 20E60",
    id: "admits-too-early",
    line: "Wait (shm.spot[p])",
  },
  {
    what: "no turnstile",
    file: DOORS,
    edits: [
      ["Wait (shm.turnstile);", ""],
      ["Signal (shm.turnstile);", ""],
    ],
    cars: "0W40 122E40 322W40",
    id: "ignores-the-other-end",
    line: "EnterRoad",
  },
  {
    what: "a last car that prefers its own end",
    file: DISPATCHER,
    edits: [["=== 0) letIn(other)", "=== 0) letIn(shm.waiting[same] > 0 ? same : other)"]],
    cars: "0W40 122E40 322W40",
    id: "does-not-alternate",
    line: "Signal(shm.gate[from])",
  },
  {
    what: "a loop in place of a Wait",
    file: "pa3-road/wrong/busy-waits-at-the-gate.c",
    cars: "0W60 10E70",
    id: "busy-waits",
    line: "while (shm.passes",
  },
  {
    what: "positions that start at 0",
    file: "pa3-road/wrong/position-semaphores-start-at-zero.c",
    cars: "0W10 41W90",
    id: "lone-car-waits",
    line: "Wait(cellOf(from, 0))",
    says: ["`r.cell[0]`, which was initialised to 0 on line 14"],
  },
  {
    what: "a last position that is never freed",
    file: DISPATCHER,
    edits: [["Signal(shm.cell[position(from, NUMPOS)]);", ""]],
    cars: "0W60 700W70",
    id: "never-released",
    line: "Wait(shm.cell[np])",
    says: ["`shm.cell[10]`"],
  },
  {
    what: "a mutex that is never released",
    file: DISPATCHER,
    edits: [["Signal(shm.mutex);", ""]],
    cars: "0W60",
    id: "never-released",
    line: "Wait(shm.mutex)",
  },
  {
    what: "a Wait at the gate under the mutex",
    file: DISPATCHER_C,
    edits: [
      [
        "Signal (shm.mutex);\n\tWait (shm.gate[from]);",
        "Wait (shm.gate[from]);\n\tSignal (shm.mutex);",
      ],
    ],
    cars: "0W60 100E70",
    id: "deadlock",
    line: "Wait (shm.gate[from])",
    says: [
      "on `shm.mutex`, which was initialised to 1 on line 20. Car 2 took it at line 56",
      "Car 2 waits at line 59 on `shm.gate[1]`, which was initialised to 0 on line 22",
    ],
  },
  {
    what: "a door that is held to the end",
    file: "pa3-road/wrong/one-car-at-a-time.c",
    cars: "0W60 10W70",
    id: "one-car-at-a-time",
    line: "Wait (shm.door[from])",
  },
  {
    what: "a mutex that is held through a Delay",
    file: DISPATCHER,
    edits: [
      [
        "Delay(Math.floor(3600 / mph));\n  ProceedRoad();",
        "Wait(shm.mutex); // too soon\n  Delay(Math.floor(3600 / mph));\n  Signal(shm.mutex);\n  ProceedRoad();",
      ],
    ],
    cars: "0W10 3230W90",
    id: "holds-up-traffic",
    line: "// too soon",
  },
  {
    what: "an empty road that keeps its direction",
    file: "pa3-road/wrong/empty-road-keeps-its-direction.ts",
    cars: "0W60 700E70",
    id: "strands-a-car",
    line: "Wait(shm.gate[from])",
  },
  {
    what: "a last car that wakes nobody",
    file: DISPATCHER,
    edits: [["shm.onRoad--;\n  dispatch();", "shm.onRoad--;"]],
    cars: "0W60 10E70",
    id: "strands-a-car",
    line: "shm.onRoad--",
  },
  {
    what: "a Delay of the wrong length",
    file: DISPATCHER,
    edits: [["3600 / mph", "360 / mph"]],
    cars: "0W60",
    id: "drives-wrongly",
    line: "360 / mph",
  },
];

/** No check can know what these conditions were meant to be, so the report must say that it is not sure. */
const UNSURE_SAMPLES: Sample[] = [
  {
    what: "a mutex that is let go between a test and its act",
    file: DISPATCHER,
    edits: [
      [
        "  shm.waiting[from]--;",
        "  Signal(shm.mutex);\n  Wait(shm.mutex);\n  shm.waiting[from]--;",
      ],
    ],
    cars: "0W60 0E70",
    id: "depends-on-the-order",
  },
  {
    what: "a wrong bound for an empty road",
    file: DISPATCHER,
    edits: [["shm.onRoad === 0", "shm.onRoad <= 1"]],
    cars: "0W60 10E70",
    id: "opposing-cars-together",
  },
  {
    what: "a wrong bound for the other end's waiters",
    file: DISPATCHER,
    edits: [["shm.waiting[other] > 0", "shm.waiting[other] > shm.onRoad"]],
    cars: "0W40 122E40 322W40",
    id: "enters-out-of-turn",
  },
  {
    what: "a free entrance that nobody is told of",
    file: DISPATCHER,
    edits: [["shm.entranceBusy = 0;\n      dispatch();", "shm.entranceBusy = 0;"]],
    cars: "0W60 10W70",
    id: "waits-needlessly",
  },
];

async function diagnose({ file, edits = [], cars }: Sample) {
  let text = sampleText(file);
  for (const [right, wrong] of edits) {
    expect(text).toContain(right);
    text = text.replace(right, wrong);
  }
  const kernel = { name: file.endsWith(".c") ? "pa3d.c" : "pa3d.ts", text };
  const tests = { programs: [], workloads: [cars], withPublicTests: false };
  return { text, told: diagnosesOf(await testKernel(sandbox, { judge, terms, kernel, ...tests })) };
}

describe("a planted mistake is named once, with its line", () => {
  it.each(SAMPLES)("$what", async (sample) => {
    const { text, told } = await diagnose(sample);
    expect(told).toMatchObject([{ id: sample.id }]);
    if (sample.line !== undefined)
      expect(told[0].line).toBe(text.slice(0, text.indexOf(sample.line)).split("\n").length);
    expect(told[0].hint).not.toContain("not sure");
    for (const words of sample.says ?? []) expect(told[0].evidence).toContain(words);
  });
});

describe("a mistake that no check confirms is not given a name", () => {
  it.each(UNSURE_SAMPLES)("$what", async (sample) => {
    const { told } = await diagnose(sample);
    expect(told[0].id).toBe(sample.id);
    expect(told[0].hint).toContain("not sure");
  });
});

it("every mistake in the catalogue has a sample", () => {
  const sampled = new Set([...SAMPLES, ...UNSURE_SAMPLES].map(({ id }) => id));
  expect(sampled).toEqual(new Set(Object.keys(MISTAKES)));
});
