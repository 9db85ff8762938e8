/**
 * Measures what it costs to check every schedule of a road, and whether any secret lets a wrong
 * road pass.
 */
import { readFileSync, readdirSync } from "node:fs";
import { createEngine, loadBundledGrader } from "#engine";
import { buildRelease, RELEASES } from "../test/releases/support/releases.ts";
import { samplePath } from "../test/support/samples.ts";
import { ms, range, type Benchmark, type Figure, type Setting } from "./benchmark.ts";
import { compare, pinToOneCore } from "./grading.ts";
import { copiesOf } from "./kernels.ts";

const SECRETS = 20;

/** The last release that tried only a sample of a road's schedules. */
const SAMPLING_RELEASE = "1.1.0";

async function besideSampling({ scaled }: Setting): Promise<Figure[]> {
  const release = RELEASES.find(({ version }) => version === SAMPLING_RELEASE);
  if (release === undefined) throw new Error(`There is no release ${SAMPLING_RELEASE}`);
  const root = await buildRelease(release);
  using started = new DisposableStack();
  started.defer(pinToOneCore());
  const figures: Figure[] = [];
  for (const ending of ["ts", "c"]) {
    const sample = `pa3-road/correct/dispatcher-lets-cars-in.${ending}`;
    const { released, today } = await compare(copiesOf(sample), root, { few: 1, more: scaled(4) });
    figures.push({
      what: sample,
      measured: ms(today),
      baseline: `release ${SAMPLING_RELEASE}, ${ms(released)}`,
      target: "no slower than the release",
      holds: today <= released,
    });
  }
  return figures;
}

async function underManySecrets({ scaled, started }: Setting): Promise<Figure> {
  const engine = createEngine({ processes: 1 });
  started.defer(() => engine.close());
  const grader = await loadBundledGrader("pa3-road");
  const folder = samplePath("pa3-road/wrong");
  const fileNames = readdirSync(folder);
  const seeds = range(scaled(SECRETS)).map((secret) => `secret ${secret}`);
  const passes: string[] = [];
  for (const fileName of fileNames) {
    const bytes = readFileSync(`${folder}/${fileName}`);
    for (const seed of seeds) {
      const { score, maxScore } = await engine.grade({ grader, fileName, bytes, seed });
      if (score === maxScore) passes.push(`${fileName} under "${seed}"`);
    }
  }
  return {
    what: "Gradings in which a wrong road gets full marks",
    measured: passes.join(", ") || "none",
    baseline: `${fileNames.length} roads, each under ${seeds.length} secrets`,
    target: "none",
    holds: passes.length === 0,
  };
}

export const schedules: Benchmark = async (setting) => [
  ...(await besideSampling(setting)),
  await underManySecrets(setting),
];
