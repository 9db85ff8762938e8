/**
 * The single-valued settings of an assignment and of the course, such as the deadline. Each is
 * declared here once. A request's schema, a command's flag, a form's field, and the setting's name
 * in messages and in the audit log are all derived from that declaration.
 */
import * as z from "zod";
import { lineSchema, timeInputSchema } from "./schemas/values.ts";

export interface Setting {
  schema: z.ZodType;
  /** The sort of input that forms and commands offer for the setting. `whole` is a whole number. */
  type: "text" | "time" | "whole" | "decimal" | "percent" | "choice";
  /** For a choice, the label of each value. */
  choices?: Record<string, string>;
  /** The setting's name in forms and in the audit log. */
  label: string;
  /** A form shows this below the field. */
  hint?: string;
  /** The setting's name in messages, where it follows "The". */
  noun: string;
  flag: string;
  /** A command's help shows this beside the flag. */
  help: string;
  /**
   * The word that sets the value to null on a command line, if it may be null. In a form, an empty
   * field does that.
   */
  nullKeyword?: string;
  /**
   * The field's name in the API's responses and in the audit log, where that differs from its name
   * in a request.
   */
  storedAs?: string;
}

export type SettingTable = Record<string, Setting>;

export const daysSchema = z.int().min(0).max(365);
export const countingSchema = z.enum(["last", "best"]);

const time = { schema: timeInputSchema.nullable(), type: "time", nullKeyword: "none" } as const;

export const ASSIGNMENT_SETTINGS = {
  title: {
    schema: lineSchema(200).min(1),
    type: "text",
    label: "Title",
    noun: "title",
    flag: "--title <text>",
    help: "the title that is shown beside the assignment's name",
  },
  opens: {
    ...time,
    storedAs: "opensAt",
    label: "Opens",
    hint: "Leave empty to open now.",
    noun: "opening time",
    flag: "--opens <time>",
    help: "when turn-ins begin",
  },
  due: {
    ...time,
    storedAs: "dueAt",
    label: "Due",
    hint: "Leave empty for no deadline.",
    noun: "deadline",
    flag: "--due <time>",
    help: 'the deadline, as in "2027-01-17 22:00"',
  },
  closes: {
    ...time,
    storedAs: "closesAt",
    label: "Closes",
    hint: "Leave empty to close when grades are published.",
    noun: "closing time",
    flag: "--closes <time>",
    help: "the last time at which a late turn-in is accepted",
  },
  timezone: {
    schema: lineSchema(64),
    type: "text",
    label: "Time zone",
    hint: "The times below are in this zone.",
    noun: "time zone",
    flag: "--timezone <zone>",
    help: "the zone of the times and of late days, as in America/Los_Angeles",
  },
  graceMinutes: {
    schema: z.int().min(0).max(100_000),
    type: "whole",
    label: "Grace, in minutes",
    noun: "grace period, in minutes,",
    flag: "--grace <minutes>",
    help: "how long after the deadline is still on time",
  },
  latePenaltyPercent: {
    schema: z.number().min(0).max(100),
    type: "percent",
    label: "Late penalty, in percent",
    hint: "Deducted for each day or part of a day that a turn-in is late.",
    noun: "late penalty, in percent a day,",
    flag: "--late-penalty <percent>",
    help: "percent of the score lost for each day or part of a day late",
  },
  /** The maximum number of late days. */
  mostLateDays: {
    schema: daysSchema.nullable(),
    type: "whole",
    nullKeyword: "all",
    label: "Maximum late days",
    hint: "Leave empty for no limit.",
    noun: "limit on late days",
    flag: "--late-days <max>",
    help: "the maximum late days that a student may spend on the assignment",
  },
  /** The rule for which turn-in counts for the grade. */
  counting: {
    schema: countingSchema,
    type: "choice",
    choices: { last: "The last on-time turn-in", best: "The best on-time turn-in" },
    label: "Which turn-in counts",
    hint: "A late turn-in counts only if, after its penalty, it scores more than the on-time one.",
    noun: "rule for which turn-in counts",
    flag: "--counting <which>",
    help: "which on-time turn-in counts",
  },
  weight: {
    schema: z.number().min(0).max(1_000_000),
    type: "decimal",
    label: "Weight",
    hint: "The assignment's weight in the course's percentage, relative to the other weights.",
    noun: "weight",
    flag: "--weight <n>",
    help: "the assignment's weight in the course's percentage",
  },
} as const satisfies SettingTable;

export const COURSE_SETTINGS = {
  lateDays: {
    schema: daysSchema,
    type: "whole",
    label: "Late days",
    hint: "Each student has this many for the term. A change applies to grades at once.",
    noun: "number of late days",
    flag: "--late-days <n>",
    help: "each student's free late days for the term",
  },
  requestDays: {
    schema: daysSchema,
    type: "whole",
    label: "Days for regrade requests",
    hint: "The period starts when a grade is published or changed. Enter 0 to turn off regrade requests.",
    noun: "number of days for regrade requests",
    flag: "--request-days <n>",
    help: "how long students can ask about a grade after it is published or changed",
  },
} as const satisfies SettingTable;

type Shape<Table extends SettingTable> = { -readonly [Name in keyof Table]: Table[Name]["schema"] };

/** A value for each setting of the table, as a request has it. */
export type ValuesOf<Table extends SettingTable> = z.output<z.ZodObject<Shape<Table>>>;

export function shapeOf<Table extends SettingTable>(table: Table): Shape<Table> {
  const schemas = Object.entries(table).map(([name, { schema }]) => [name, schema]);
  return Object.fromEntries(schemas) as Shape<Table>;
}

/** Finds a setting by its name in a request, or by the name under which it is stored. */
export function findSetting(field: string): Setting | undefined {
  const all = Object.entries<Setting>({ ...ASSIGNMENT_SETTINGS, ...COURSE_SETTINGS });
  return all.find(([name, { storedAs }]) => field === name || field === storedAs)?.[1];
}
