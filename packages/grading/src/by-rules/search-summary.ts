/**
 * Summarises a search of all schedules for the report. It claims that every schedule was tried only
 * if the search finished.
 */
import type { CutOffReason } from "#protocol";
import { formatWithCommas, type Run } from "#umix";
import { safeLine } from "../text.ts";

const CUT_OFFS: Record<CutOffReason, string> = {
  states: "reached its limit of states",
  memory: "reached its limit of memory",
  steps: "reached its limit of steps",
  model: "reached code that it cannot analyse",
};

/**
 * Returns null if the run made no search of schedules. The run must have broken no rule, apart from
 * lapses, which are minor mistakes that a run can continue after.
 */
export function summaryOfSearch({ search, lapses }: Run): string | null {
  if (search === undefined) return null;
  const { scenarios, finished, states, sampledRuns, cutOff } = search;
  const noRule = lapses.length > 0 ? "Apart from a minor mistake, no rule" : "No rule";
  if (cutOff === null) {
    const cars = scenarios === 1 ? "these cars" : `these ${formatWithCommas(scenarios)} scenarios`;
    return `Every schedule of ${cars} was checked. ${noRule} was broken. The search visited ${formatWithCommas(states)} states.`;
  }
  const limit = CUT_OFFS[cutOff.reason];
  const sampled = `${noRule} was broken in ${formatWithCommas(sampledRuns)} sampled schedules, but a schedule that was not tried may still break a rule.`;
  if (scenarios === 1)
    return `The search was cut off after ${formatWithCommas(states)} states, because it ${limit}. ${sampled}`;
  const unfinished = `${formatWithCommas(scenarios - finished)} of ${formatWithCommas(scenarios)} scenarios`;
  return `The search was cut off in ${unfinished}. In the first of them, "${safeLine(cutOff.workload)}", the search ${limit}. ${sampled}`;
}
