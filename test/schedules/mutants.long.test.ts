/** On mutants of right roads, the checker finds all that running many schedules one by one finds. */
import { describe, expect, it } from "vitest";
import { hasFatalViolation, type Run } from "#umix";
import { mutantsOf } from "../../packages/grading/src/checking/mutants.ts";
import { judge } from "../../packages/kinds/road/judge/index.ts";
import { sampleSource } from "../support/samples.ts";
import { countDeviations, play, roadOrNull } from "./roads.ts";

/** MUTANTS=all is the thorough check, which also samples more schedules. */
const IS_THOROUGH = process.env.MUTANTS === "all";
const SAMPLING = IS_THOROUGH ? "explore:300 random:100@1" : "explore:60 random:10@1";

const SCENARIOS = ["0W60 0W60", "0W60 0E60", "0E60 150E120", "0W60 0E60 600W60"];

/** Lapses are compared only where nothing ends a run, since a search stops at that. */
const faultsOf = (run: Run): (string | undefined)[] =>
  hasFatalViolation(run) ? ["the end"] : run.lapses.map(({ lapse }) => lapse);

/** A removed or misplaced Wait or Signal is what most often makes a race. */
function chosenAmong<Mutant extends { description: string }>(mutants: Mutant[]): Mutant[] {
  if (IS_THOROUGH) return mutants;
  const racy = mutants.filter(({ description }) =>
    /^(Wait|Signal).* (removed|swapped)/.test(description),
  );
  return racy.filter((_, index) => index % 2 === 0);
}

const ROADS = ["dispatcher-lets-cars-in.ts", "doors-and-a-turnstile.c"];

describe.each(IS_THOROUGH ? [...ROADS, "dispatcher-lets-cars-in.c"] : ROADS)("%s", (name) => {
  it("has no mutant with a failure that the checker misses, or finds with more deviations", () => {
    const right = sampleSource(`pa3-road/correct/${name}`);
    let races = 0;
    for (const { text, line, description } of chosenAmong(mutantsOf(right, judge))) {
      const road = roadOrNull({ name, text });
      if (road === null) continue;
      for (const cars of SCENARIOS) {
        const which = `${cars}, at line ${line}: ${description}`;
        const checked = play(road, `${cars} explore:all`);
        const sampled = play(road, `${cars} ${SAMPLING}`);
        if (!hasFatalViolation(checked)) {
          expect(checked.search.cutOff, which).toBeNull();
          expect(faultsOf(checked), which).toEqual(expect.arrayContaining(faultsOf(sampled)));
        } else if (hasFatalViolation(sampled)) {
          const deviations = countDeviations(checked.violation.workload);
          expect(deviations, which).toBeLessThanOrEqual(
            countDeviations(sampled.violation.workload),
          );
          if (deviations > 0) races++;
        }
      }
    }
    expect(races).toBeGreaterThan(0);
  });
});
