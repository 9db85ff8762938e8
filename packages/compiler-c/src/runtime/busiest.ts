import type { Position } from "#umix";
import { COUNTERS_ADDRESS, type CModule, type Site } from "../module.ts";

/**
 * Returns the position in the solution that took the most steps. A site is a numbered place in the
 * code. Its steps are those in `stepsBySite`, plus those in its counter in `memory` if it has one.
 */
export function busiestPosition(
  { sites, solutionSites }: CModule,
  stepsBySite: Uint32Array,
  memory: Int32Array,
): Position | null {
  let busiest: { position: Position | null; steps: number } = { position: null, steps: 0 };
  for (let index = 0; index < solutionSites; index++) {
    const site = sites[index] as Site;
    const counter = "counter" in site ? site.counter : null;
    const counted = counter === null ? 0 : (memory[COUNTERS_ADDRESS / 4 + counter] ?? 0);
    const steps = (stepsBySite[index] ?? 0) + counted;
    if (steps > busiest.steps) busiest = { position: site.position, steps };
  }
  return busiest.position;
}
