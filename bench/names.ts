/** Measures whether the mistake that a report names is the one that was planted. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { createEngine, loadBundledGrader, type Engine } from "#engine";
import { mutantsOf } from "#grading/checking";
import { diagnosesOf, type Diagnosis } from "#protocol";
import { LATER_GRADERS, samplesOf } from "../test/grading/later-kinds.ts";
import { PLANTED_MISTAKES } from "../test/grading/planted-mistakes.ts";
import { samplePath } from "../test/support/samples.ts";
import type { Benchmark, Figure } from "./benchmark.ts";

const CONTEXT_SWITCHES = [
  "local-flag.ts",
  "table-per-pid.ts",
  "process-control-blocks.ts",
  "old-style-definition.c",
  "later-memcpy.c",
];

interface File {
  fileName: string;
  bytes: Buffer;
}

async function diagnosesFor(engine: Engine, name: string, file: File): Promise<Diagnosis[]> {
  const grader = await loadBundledGrader(name);
  const { fileName, bytes } = file;
  return diagnosesOf(
    await engine.grade({ grader, fileName, bytes, seed: "bench", findsCauses: false }),
  );
}

async function ofLaterKinds(engine: Engine, scaled: (amount: number) => number): Promise<Figure> {
  const samples = LATER_GRADERS.flatMap((grader) =>
    samplesOf(grader)
      .filter(({ diagnosis }) => diagnosis !== null)
      .map((sample) => ({ ...sample, grader, ids: [sample.diagnosis].flat() as string[] })),
  );
  const all = [...samples, ...PLANTED_MISTAKES.map((one) => ({ ...one, ids: [one.id] }))];
  const files = all.slice(0, scaled(all.length));
  const misnamed: string[] = [];
  let unsure = 0;
  for (const file of files) {
    for (const { id, hint } of await diagnosesFor(engine, file.grader, file)) {
      if (file.ids.includes(id)) continue;
      if (hint.includes("is not sure")) unsure++;
      else misnamed.push(`${id} for ${file.ids.join()}`);
    }
  }
  return {
    what: "Mistakes that are named, though another was planted",
    measured: [`${misnamed.length} in ${files.length} files`, ...misnamed].join("; "),
    baseline: `${unsure} more diagnoses differ from the planted mistake, but say that the grader is not sure`,
    target: "none",
    holds: misnamed.length === 0,
  };
}

async function ofContextSwitches(
  engine: Engine,
  scaled: (amount: number) => number,
): Promise<Figure> {
  const { judge } = await loadBundledGrader("pa1");
  const ids: string[] = [];
  for (const sample of CONTEXT_SWITCHES) {
    const path = samplePath(`pa1/correct/${sample}`);
    const fileName = basename(path);
    const mutants = mutantsOf({ name: fileName, text: readFileSync(path, "utf8") }, judge);
    for (const { text } of mutants.slice(0, scaled(mutants.length))) {
      const [first] = await diagnosesFor(engine, "pa1", { fileName, bytes: Buffer.from(text) });
      if (first !== undefined) ids.push(first.id);
    }
  }
  const named = ids.filter((id) => id !== "unrecognised").length;
  return {
    what: "Failing mutants of right context switches whose mistake is named",
    measured: `${named} of ${ids.length}, or ${Math.round((100 * named) / ids.length)}%`,
    baseline: `${new Set(ids).size} different ids`,
    target: "19 in 20",
    holds: named >= 0.95 * ids.length,
  };
}

export const names: Benchmark = async ({ scaled, started }) => {
  const engine = createEngine({ processes: 1 });
  started.defer(() => engine.close());
  return [await ofLaterKinds(engine, scaled), await ofContextSwitches(engine, scaled)];
};
