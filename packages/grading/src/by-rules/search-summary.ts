/**
 * Summarises a search of all schedules for the report. It claims that every schedule was tried only
 * if the search finished.
 */
import type { CutOffReason } from "#protocol";
import { grouped, type Run } from "#umix";
import { safeLine } from "../text.ts";

const CUT_OFFS: Record<CutOffReason, string> = {
  states: "reached its limit of states",
  memory: "reached its limit of memory",
  steps: "reached its limit of steps",
  model: "met code that it cannot follow",
};

/**
 * Returns null if the run made no search of schedules. The run must have broken no rule, apart from
 * slips, which are small mistakes that a run can continue after.
 */
export function summaryOfSearch({ search, lapses }: Run): string | null {
  if (search === undefined) return null;
  const { scenarios, finished, states, sampledRuns, cutOff } = search;
  const noRule = lapses.length > 0 ? "Apart from a slip, no rule" : "No rule";
  if (cutOff === null) {
    const cars = scenarios === 1 ? "these cars" : `these ${grouped(scenarios)} scenarios`;
    return `${noRule} breaks under every schedule of ${cars}. The search visited ${grouped(states)} states.`;
  }
  const limit = CUT_OFFS[cutOff.reason];
  const sampled = `${noRule} broke in ${grouped(sampledRuns)} sampled schedules, but one may break in another.`;
  if (scenarios === 1)
    return `The search was cut off after ${grouped(states)} states, where it ${limit}. ${sampled}`;
  const unfinished = `${grouped(scenarios - finished)} of ${grouped(scenarios)} scenarios`;
  return `The search was cut off in ${unfinished}. The first was "${safeLine(cutOff.workload)}", where it ${limit}. ${sampled}`;
}
