import type { Position } from "#umix";
import { COUNTERS_ADDRESS, type CModule, type Site } from "../module.ts";

/**
 * Returns the source position in the student's file that executed the most steps (calls and loop
 * iterations). A site is a numbered place in the code. Its steps are the sum of its entry in
 * `stepsBySite` and, if it has one, its counter in `memory`.
 */
export function busiestPosition(
  { sites, solutionSiteCount }: CModule,
  stepsBySite: Uint32Array,
  memory: Int32Array,
): Position | null {
  let busiest: { position: Position | null; steps: number } = { position: null, steps: 0 };
  for (let index = 0; index < solutionSiteCount; index++) {
    const site = sites[index] as Site;
    const counter = "counter" in site ? site.counter : null;
    const counted = counter === null ? 0 : (memory[COUNTERS_ADDRESS / 4 + counter] ?? 0);
    const steps = (stepsBySite[index] ?? 0) + counted;
    if (steps > busiest.steps) busiest = { position: site.position, steps };
  }
  return busiest.position;
}
