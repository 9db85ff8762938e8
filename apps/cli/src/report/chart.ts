/**
 * Draws a run's timeline chart in a terminal. Each lane (such as a process, thread or car) is a
 * row, with time running from left to right. Below the rows is a list of the run's events, which
 * the chart calls `steps`.
 */
import type { Chart, ChartSpan, ChartStep } from "#protocol";
import { escapeLine } from "../terminal/escape.ts";
import { indent } from "../terminal/print.ts";
import { padded, style, widthOf } from "../terminal/style.ts";

const DEFAULT_TERMINAL_WIDTH = 100;
const LABEL_GAP = 3;
const MIN_STEPS_LISTED = 4;

/** Draws one column of a lane: the span that covers it, or blanks if there is none. */
function cellOf(span: ChartSpan | undefined, column: number, width: number): string {
  if (span === undefined) return " ".repeat(width);
  const [fill, paint] =
    span.tone === "waiting"
      ? ["·", style.dim]
      : span.tone === "fault"
        ? ["×", style.red]
        : ["█", style.cyan];
  if (span.label === undefined) return paint(fill.repeat(width));
  return paint(
    column === span.from ? padded(escapeLine(span.label), width) : "─".repeat(width - 1) + " ",
  );
}

/**
 * Draws the time axis. Each label starts at its column, and is left out if it would touch the
 * previous label.
 */
function rulerOf(labels: readonly string[], cellWidth: number): string {
  let line = "";
  labels.forEach((label, index) => {
    const start = index * cellWidth;
    const mayShowLabel = cellWidth > 1 || !/^\d+$/.test(label) || label.endsWith("0");
    if (mayShowLabel && (line === "" || line.length + LABEL_GAP <= start))
      line = line.padEnd(start) + escapeLine(label);
  });
  return line;
}

/** Draws the chart's columns from `from` up to but not including `to`, and returns the lines. */
function drawColumns(
  chart: Chart,
  from: number,
  to: number,
  nameWidth: number,
  cellWidth: number,
): string[] {
  const columns = Array.from({ length: to - from }, (_, index) => from + index);
  const row = (name: string, cells: string): string =>
    `${padded(name, nameWidth)}${cells}`.trimEnd();
  const lanes = chart.lanes.map((name, lane) => {
    const spans = chart.spans.filter(
      (span) => span.lane === lane && span.from < to && span.to > from,
    );
    const cells = columns.map((column) =>
      cellOf(
        spans.findLast((span) => span.from <= column && column < span.to),
        column,
        cellWidth,
      ),
    );
    return row(escapeLine(name), cells.join(""));
  });
  const marks = columns.map((column) => {
    const tones = chart.steps.filter((step) => step.column === column).map(({ tone }) => tone);
    return padded(
      tones.includes("fault") ? style.red("!") : tones.includes("marked") ? style.yellow("^") : "",
      cellWidth,
    );
  });
  const ruler = style.dim(rulerOf(chart.columns.slice(from, to), cellWidth));
  return [row("", ruler), ...lanes, row("", marks.join(""))].filter(Boolean);
}

function formatStep(
  { columns }: Chart,
  step: ChartStep,
  labelWidth: number,
  withVariables: boolean,
): string {
  const label = style.dim(escapeLine(columns[step.column] ?? "").padStart(labelWidth));
  // Drops a prefix such as "tick 12: ", which the label repeats.
  const text = step.text.replace(/^\w+ [\d,]+: /, "");
  const paint = step.tone === "marked" ? style.yellow : String;
  const variables = withVariables
    ? step.variables.map(({ name, value }) => `${name}=${value}`)
    : [];
  const notes = [
    step.line !== null && !step.text.includes("line ") && `line ${step.line}`,
    ...variables,
  ];
  return `${label}  ${paint(escapeLine(text))}  ${style.dim(escapeLine(notes.filter(Boolean).join(" ")))}`.trimEnd();
}

/**
 * Lists at most `maxSteps` of the chart's steps, preferring those nearest to a highlighted step
 * (one whose tone is "marked") or to the end. A line with "…" stands for each gap.
 */
function formatSteps(chart: Chart, maxSteps: number): string[] {
  // The step that reports the failure is left out, because the caller prints that failure.
  const steps = chart.steps.filter(({ tone }) => tone !== "plain" && tone !== "fault");
  const anchors = [
    ...steps.flatMap(({ tone }, index) => (tone === "marked" ? index : [])),
    steps.length,
  ];
  const distance = (index: number): number =>
    anchors.reduce((nearest, anchor) => Math.min(nearest, Math.abs(anchor - index)), Infinity);
  const ranked = steps.map((_, index) => ({
    index,
    distance: maxSteps < steps.length ? distance(index) : 0,
  }));
  const kept = new Set(
    ranked
      .sort((a, b) => a.distance - b.distance || b.index - a.index)
      .slice(0, maxSteps)
      .map(({ index }) => index),
  );
  const labelWidth = chart.columns.reduce((widest, label) => Math.max(widest, label.length), 0);
  return steps.flatMap((step, index) => {
    if (kept.has(index))
      return formatStep(chart, step, labelWidth, maxSteps === Infinity && step.tone === "marked");
    return index === 0 || kept.has(index - 1) ? style.dim("…".padStart(labelWidth)) : [];
  });
}

/**
 * Draws a chart in about `maxLines` lines. If that limit is given, only the last columns are drawn,
 * since a failure is always at the end.
 */
export function formatChart(chart: Chart, maxLines: number = Infinity): string {
  const nameWidth = Math.max(...chart.lanes.map((name) => widthOf(escapeLine(name))), 0) + 2;
  const cellWidth = chart.spans.reduce(
    (widest, { label }) => Math.max(widest, label ? widthOf(label) + 1 : 1),
    1,
  );
  const width = (process.stdout.columns || DEFAULT_TERMINAL_WIDTH) - nameWidth - 4;
  const columnsPerRow = Math.max(1, Math.floor(width / cellWidth));
  const { length } = chart.columns;
  const drawsAllColumns = maxLines === Infinity;
  const drawing: string[] = [];
  for (
    let from = drawsAllColumns ? 0 : Math.max(0, length - columnsPerRow);
    from < length;
    from += columnsPerRow
  ) {
    drawing.push(
      ...drawColumns(chart, from, Math.min(length, from + columnsPerRow), nameWidth, cellWidth),
    );
  }

  const steps = formatSteps(chart, Math.max(MIN_STEPS_LISTED, maxLines - drawing.length - 6));
  const truncationNote =
    !drawsAllColumns && length > columnsPerRow
      ? ` Only the last ${columnsPerRow} columns fit here.`
      : "";
  const lines = [style.dim(escapeLine(chart.legend + truncationNote)), ...drawing, ...steps];
  return `${style.bold(escapeLine(chart.title))}\n${indent(lines.join("\n"))}`;
}
