/**
 * A chart shows part of a run as a grid. Each lane is a row, such as for one process, and time runs
 * along the columns. It can be drawn without knowing the kind of assignment.
 */
import * as z from "zod";

const variableSchema = z.object({ name: z.string(), value: z.string() });

/** A span is a bar across some columns of one lane. */
const spanSchema = z.object({
  lane: z.int(),
  /** The span covers the columns from `from` up to, but not including, `to`. */
  from: z.int(),
  to: z.int(),
  /**
   * The style in which the span is drawn: `active`, `waiting` or `fault`. An unknown value is drawn
   * as `active`.
   */
  tone: z.string(),
  /** One or two characters to write inside the span, such as a car's position. */
  label: z.string().optional(),
});

/** A step is one event of the run, with its description and the variables' values at that time. */
const stepSchema = z.object({
  lane: z.int(),
  column: z.int(),
  text: z.string(),
  /**
   * How prominently the step is shown: `plain`, `notable`, `marked` or `fault`. The command-line
   * report lists all steps except the plain ones. Only `marked` and `fault` steps get a mark in the
   * chart.
   */
  tone: z.string(),
  /** The line in the student's file. */
  line: z.int().nullable(),
  variables: z.array(variableSchema),
});

export const chartSchema = z.object({
  title: z.string(),
  /** The text that explains the chart's marks. */
  legend: z.string(),
  lanes: z.array(z.string()),
  /** A label for each column, from left to right. There are at most a few hundred. */
  columns: z.array(z.string()),
  spans: z.array(spanSchema),
  /** The steps are in the order in which they happened. */
  steps: z.array(stepSchema),
});

export type Chart = z.infer<typeof chartSchema>;
export type ChartSpan = z.infer<typeof spanSchema>;
export type ChartStep = z.infer<typeof stepSchema>;
