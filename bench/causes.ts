/**
 * Measures how often the search for causes finds the line of a planted slip, how often it names a
 * wrong line, and how long it takes.
 */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { createEngine, loadBundledGrader, type Engine } from "#engine";
import { diagnosesOf, type Diagnosis } from "#protocol";
import { samplePath } from "../test/support/samples.ts";
import { mean, ms, type Benchmark } from "./benchmark.ts";
import { pinToOneCore } from "./grading.ts";
import { slipsIn, type Slip } from "./slips.ts";

const SOLUTIONS = {
  pa1: ["pa1/correct/table-per-pid.ts", "pa1/correct/old-style-definition.c"],
  pa2: ["pa2/correct/stride.ts", "pa2/correct/hundred-slot-frame.c"],
  pa3: ["pa3/correct/ring-per-semaphore.ts", "pa3/correct/list-through-pids.c"],
  "pa3-road": [
    "pa3-road/correct/dispatcher-lets-cars-in.ts",
    "pa3-road/correct/doors-and-a-turnstile.c",
  ],
  pa4: ["pa4/correct/recursion-and-linked-queue.c", "pa4/correct/old-style-spawn.c"],
};
const SLIPS_IN_A_SOLUTION = 12;

interface Attempt {
  slip: Slip;
  diagnoses: Diagnosis[];
  plainMs: number;
  addedMs: number;
}

const isNear = ({ line }: Diagnosis, slip: Slip): boolean =>
  line !== null && Math.abs(line - slip.line) <= 1;

/** Yields an attempt for each slip that compiles and fails a test. */
async function* attemptsOn(
  engine: Engine,
  graderName: string,
  path: string,
  seed: string,
): AsyncGenerator<Attempt> {
  const grader = await loadBundledGrader(graderName);
  const solution = { name: basename(path), text: readFileSync(path, "utf8") };
  for (const slip of slipsIn(solution, grader.judge, seed)) {
    const request = {
      grader,
      fileName: solution.name,
      bytes: Buffer.from(slip.text),
      seed: "bench",
    };
    const began = performance.now();
    let searchBegan: number | undefined;
    // The engine first calls `beforeSession` when the file has been graded and the search begins.
    const beforeSession = (): void => {
      searchBegan ??= performance.now();
    };
    const diagnoses = diagnosesOf(
      await engine.diagnose({ ...request, scope: "all", beforeSession }),
    );
    if (searchBegan === undefined) continue;
    yield {
      slip,
      diagnoses,
      plainMs: searchBegan - began,
      addedMs: performance.now() - searchBegan,
    };
  }
}

const shareOf = (part: number, whole: number): string =>
  `${part} of ${whole}, or ${Math.round((100 * part) / whole)}%`;

export const causes: Benchmark = async ({ scaled, started }) => {
  started.defer(pinToOneCore());
  const engine = createEngine({ processes: 1 });
  started.defer(() => engine.close());
  const attempts: Attempt[] = [];
  for (const [grader, paths] of Object.entries(SOLUTIONS)) {
    for (const path of paths) {
      const enough = attempts.length + scaled(SLIPS_IN_A_SOLUTION);
      for await (const attempt of attemptsOn(engine, grader, samplePath(path), "bench"))
        if (attempts.push(attempt) >= enough) break;
    }
  }

  const located = (some: Attempt[]): number =>
    some.filter(({ slip, diagnoses: [first] }) => first && isNear(first, slip)).length;
  const bySort = [...Map.groupBy(attempts, ({ slip }) => slip.sort)].map(
    ([sort, some]) => `${sort}: ${located(some)} of ${some.length}`,
  );
  const claims = attempts.flatMap(({ slip, diagnoses }) =>
    diagnoses.filter(({ isCause }) => isCause).map((diagnosis) => isNear(diagnosis, slip)),
  );
  const falseClaims = claims.filter((isRight) => !isRight).length;
  const added = mean(attempts.map(({ addedMs }) => addedMs));
  return [
    {
      what: "Planted slips whose first diagnosis has their line, give or take one",
      measured: shareOf(located(attempts), attempts.length),
      baseline: bySort.join("; "),
      target: "80%",
      holds: located(attempts) >= 0.8 * attempts.length,
    },
    {
      what: "Lines called the cause that are further from the slip",
      measured: shareOf(falseClaims, claims.length),
      baseline: `${attempts.length} slips`,
      target: "under 5%",
      holds: falseClaims < 0.05 * claims.length,
    },
    {
      what: "Time that the search adds, on average",
      measured: ms(added),
      baseline: `${ms(mean(attempts.map(({ plainMs }) => plainMs)))} for grading alone`,
      target: "3,000 ms",
      holds: added <= 3000,
    },
  ];
};
