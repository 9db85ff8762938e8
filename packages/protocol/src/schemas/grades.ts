import * as z from "zod";
import { assignmentSchema } from "./assignments.ts";
import { markSchema } from "./marks.ts";
import { newsItemSchema } from "./news.ts";
import { personSchema } from "./people.ts";
import { submissionSummarySchema } from "./submissions.ts";
import { instantSchema, warningsSchema } from "./values.ts";

export const extensionSchema = z.object({
  dueAt: instantSchema,
  /** Null leaves it to the policy. */
  closesAt: instantSchema.nullable(),
  comment: z.string().optional(),
});
export type Extension = z.infer<typeof extensionSchema>;

/** One student's times, with their extension. */
const deadlineSchema = z.object({
  dueAt: instantSchema.nullable(),
  closesAt: instantSchema.nullable(),
  extended: z.boolean(),
});
export type Deadline = z.infer<typeof deadlineSchema>;

/** What staff decided for one student on one assignment. All of it survives regrades. */
const adjustmentsSchema = z.object({
  extension: extensionSchema.nullable(),
  pin: z
    .object({
      submissionId: z.string(),
      comment: z.string().nullable(),
      /** The student's latest turn-in when it was set. Without it, the pinned one is assumed. */
      latestNumber: z.int().optional(),
    })
    .nullable(),
  override: z.object({ score: z.number(), comment: z.string() }).nullable(),
  /** A waived rule costs nothing in any of the student's turn-ins. */
  waivers: z.array(z.object({ rule: z.string(), comment: z.string() })),
  marks: z.array(markSchema).default([]),
  excusal: z.object({ comment: z.string() }).nullable().default(null),
});
export type Adjustments = z.infer<typeof adjustmentsSchema>;

export const gradeSchema = z.object({
  /** `pending` and `error`: a turn-in that could change the grade has no report. */
  status: z.enum(["graded", "missing", "pending", "error"]),
  /** After the late penalty, marks by hand and any override. Null unless `graded`. */
  score: z.number().nullable(),
  /** The turn-in that counts. */
  submissionId: z.string().nullable(),
  /** Why that one counts, and what it was charged, in sentences. */
  reason: z.string(),
  lateDays: z.int(),
  /** How many of those the student's late days cover. */
  freeLateDays: z.int().default(0),
  penaltyPercent: z.number(),
  overridden: z.boolean(),
  /** The assignment does not count for this student. Released tools know no other status, so it is `missing`. */
  excused: z.literal(true).optional(),
  /** What marks by hand added to the score, or took from it. It is absent if none counts. */
  markedPoints: z.number().optional(),
  /** For a grade that is pending because earlier assignments may take its late days: their names. */
  waitsFor: z.array(z.string()).optional(),
});
export type Grade = z.infer<typeof gradeSchema>;

/** The status as people are told it, where an excused grade is not missing. */
export function statusOfGrade({
  status,
  excused,
}: Pick<Grade, "status" | "excused">): Grade["status"] | "excused" {
  return excused ? "excused" : status;
}

/** One student on one assignment. Students get the optional fields once grades are published. */
export const standingSchema = z.object({
  person: personSchema,
  assignment: assignmentSchema,
  deadline: deadlineSchema,
  /** Why a turn-in by the student would be refused now. Null while it is open. */
  closedBecause: z.string().nullable(),
  /** The most that one now could cost, to any assignment. Null unless it is open and would be late. */
  lateCost: z.string().nullable().default(null),
  /** For the term. While a late turn-in's score is unknown to the viewer, the most that it can take is held. */
  lateDays: z.object({ allowed: z.int(), left: z.int() }).default({ allowed: 0, left: 0 }),
  /** By how many days each of the student's deadlines is extended. `deadline` has it, and `adjustments` has not. */
  standingExtensionDays: z.int().default(0),
  /** What late days can do for this assignment, in sentences. Null for someone who has none. */
  lateDayRule: z.string().nullable().default(null),
  /** Until when the student can ask about the grade. */
  requestsCloseAt: instantSchema.nullable().default(null),
  /** Newest first, without the withdrawn ones. */
  submissions: z.array(submissionSummarySchema),
  grade: gradeSchema.optional(),
  adjustments: adjustmentsSchema.optional(),
  /** The turn-ins that do not count and have comments of their own, which are easily missed. */
  otherComments: z.array(z.object({ id: z.string(), number: z.int(), count: z.int() })).optional(),
  /** For the student alone: what they have not been shown yet. */
  news: z.array(newsItemSchema).optional(),
  /** These two are for staff alone. */
  withdrawn: z.array(submissionSummarySchema).optional(),
  warnings: z.array(z.string()).optional(),
});
export type Standing = z.infer<typeof standingSchema>;

export const studentRowSchema = personSchema.omit({ role: true, active: true }).extend({
  grade: gradeSchema,
  submissionCount: z.int(),
  lastReceivedAt: instantSchema.nullable(),
  extended: z.boolean(),
  pinned: z.boolean().default(false),
  /** How many turn-ins came after the pin was set. They cannot count. */
  turnInsAfterPin: z.int().default(0),
  /** The items that still need a mark. */
  unmarked: z.array(z.string()).default([]),
  /** These two are of the turn-in that counts. */
  rejected: z.boolean(),
  diagnosis: z.object({ id: z.string(), title: z.string() }).nullable(),
});
export type StudentRow = z.infer<typeof studentRowSchema>;

/** Active students only. Tests and diagnoses are those of the turn-ins that count. */
export const overviewSchema = z.object({
  assignment: assignmentSchema,
  counts: z.object({
    students: z.int(),
    turnedIn: z.int(),
    missing: z.int(),
    late: z.int(),
    pending: z.int(),
    error: z.int(),
    /** The file that counts was rejected. */
    rejected: z.int(),
    submissions: z.int(),
  }),
  mean: z.number().nullable(),
  median: z.number().nullable(),
  /** Ten bins from 0 to the most points. The last includes its end, and anything above. */
  histogram: z.array(z.object({ from: z.number(), to: z.number(), count: z.int() })),
  /** Oldest first. Spans without a turn-in are left out. */
  turnIns: z.array(z.object({ from: instantSchema, to: instantSchema, count: z.int() })),
  tests: z.array(
    z.object({
      name: z.string(),
      heading: z.string(),
      visibility: z.enum(["public", "hidden"]),
      passed: z.int(),
      total: z.int(),
    }),
  ),
  /** Largest first. */
  diagnoses: z.array(z.object({ id: z.string(), title: z.string(), count: z.int() })),
  /** More than one means that the class is on several versions. */
  graderVersions: z.array(z.object({ version: z.string(), submissions: z.int() })),
  warnings: warningsSchema,
});
export type Overview = z.infer<typeof overviewSchema>;

export const gradeExportSchema = z.object({
  fileName: z.string(),
  csv: z.string(),
  /** The whole course's export for Canvas has these if one file cannot hold every grade. */
  furtherFiles: z.array(z.object({ fileName: z.string(), csv: z.string() })).default([]),
  /** Every student with a score that is in none of the files. */
  leftOut: z.array(
    z.object({
      login: z.string(),
      reason: z.enum(["missing", "pending", "error", "excused", "ambiguous", "inactive"]),
    }),
  ),
  /** Those of them who are still to get a grade. */
  unresolved: z.array(z.object({ login: z.string(), status: z.enum(["pending", "error"]) })),
  /** Sentences to show beside the file. They name everyone who is left out. */
  warnings: z.array(z.string()),
});
export type GradeExport = z.infer<typeof gradeExportSchema>;
