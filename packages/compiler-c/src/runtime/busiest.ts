import type { Position } from "#umix";
import { TURNS_ADDRESS, type CModule } from "../module.ts";

/** Returns the place in the solution that took the most steps. Loops count their own turns in `memory`. */
export function busiestPosition(
  { sites, solutionSites }: CModule,
  stepsBySite: Uint32Array,
  memory: Int32Array,
): Position | null {
  let busiest: { position: Position | null; steps: number } = { position: null, steps: 0 };
  for (const [index, site] of sites.slice(0, solutionSites).entries()) {
    const counter = site.kind === "loop" ? site.counter : null;
    const turns = counter === null ? 0 : (memory[TURNS_ADDRESS / 4 + counter] ?? 0);
    const steps = (stepsBySite[index] ?? 0) + turns;
    if (steps > busiest.steps) busiest = { position: site.position, steps };
  }
  return busiest.position;
}
