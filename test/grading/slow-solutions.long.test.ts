/** Only the public tests run here. `npm run bench -- under-load` grades these files in full. */
import { afterAll, expect, it } from "vitest";
import { createEngine, loadBundledGrader, loadGrader } from "#engine";
import { sampleBytes } from "../support/samples.ts";

const engine = createEngine({ processes: 1 });
afterAll(() => engine.close());

it.each([
  ["pa2", "checks-every-pair.ts", 0],
  ["pa3-road", "large-table.ts", 0],
  ["pa4", "long-loop-in-yield.c", 3],
])("%s: %s loses %i points under a short CPU limit", async (name, fileName, lost) => {
  const { files, manifest } = await loadBundledGrader(name);
  const shorter = {
    ...manifest,
    rubric: manifest.rubric.filter(({ visibility }) => visibility === "public"),
    limits: { ...manifest.limits, cpuMilliseconds: 100 },
  };
  const grader = loadGrader({ ...files, "grader.json": JSON.stringify(shorter) });
  const bytes = sampleBytes(`${name}/slow/${fileName}`);
  const report = await engine.grade({ grader, seed: "a secret", fileName, bytes });
  expect(report.maxScore - report.score).toBe(lost);
});
