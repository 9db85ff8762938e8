/**
 * A report shows a failing run as a timeline chart. This file builds the chart's steps, which are
 * the events listed under it.
 */
import type { ChartStep } from "#protocol";
import type { KernelEvent, Violation } from "#umix";

type ChartPosition = Pick<ChartStep, "lane" | "column">;

export function eventStep(
  { position, statics }: KernelEvent,
  text: string,
  { lane, column }: ChartPosition,
): ChartStep {
  return { lane, column, text, tone: "notable", line: position?.line ?? null, variables: statics };
}

/** Returns the step that marks where a rule was broken. */
export function faultStep(
  { actual, line }: Pick<Violation, "actual" | "line">,
  { lane, column }: ChartPosition,
  variables: ChartStep["variables"],
): ChartStep {
  return { lane, column, text: actual, tone: "fault", line, variables };
}
