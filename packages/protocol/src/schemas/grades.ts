import * as z from "zod";
import { assignmentSchema } from "./assignments.ts";
import { markSchema } from "./marks.ts";
import { newsItemSchema } from "./news.ts";
import { personSchema } from "./people.ts";
import { submissionSummarySchema } from "./submissions.ts";
import { instantSchema, warningsSchema } from "./values.ts";

export const extensionSchema = z.object({
  dueAt: instantSchema,
  /**
   * The last time at which a late turn-in by this student is accepted. If this is null, the closing
   * time follows from the assignment's policy.
   */
  closesAt: instantSchema.nullable(),
  comment: z.string().optional(),
});
export type Extension = z.infer<typeof extensionSchema>;

/** One student's deadline and closing time, with their extension applied. */
const deadlineSchema = z.object({
  dueAt: instantSchema.nullable(),
  closesAt: instantSchema.nullable(),
  extended: z.boolean(),
});
export type Deadline = z.infer<typeof deadlineSchema>;

/** What staff decided for one student on one assignment. All of it survives regrades. */
const adjustmentsSchema = z.object({
  extension: extensionSchema.nullable(),
  /** Staff's choice of the turn-in that counts. */
  pin: z
    .object({
      submissionId: z.string(),
      comment: z.string().nullable(),
      /**
       * The number of the student's latest turn-in when the pin was set. If it is absent, the
       * pinned turn-in's number is assumed.
       */
      latestNumber: z.int().optional(),
    })
    .nullable(),
  /** A grade that staff set by hand, in place of the computed one. */
  override: z.object({ score: z.number(), comment: z.string() }).nullable(),
  /** A waived rule costs nothing in any of the student's turn-ins. */
  waivers: z.array(z.object({ rule: z.string(), comment: z.string() })),
  /** Points that staff gave by hand, which are added to the computed grade. */
  marks: z.array(markSchema).default([]),
  /** This is set if staff excused the student, so that the assignment does not count for them. */
  excusal: z.object({ comment: z.string() }).nullable().default(null),
});
export type Adjustments = z.infer<typeof adjustmentsSchema>;

export const gradeSchema = z.object({
  /**
   * The status is `pending` or `error` while a turn-in that could change the grade has no report.
   */
  status: z.enum(["graded", "missing", "pending", "error"]),
  /**
   * The score after the late penalty, any points that staff gave by hand, and any override. It is
   * null unless the status is `graded`.
   */
  score: z.number().nullable(),
  /** The turn-in that counts. */
  submissionId: z.string().nullable(),
  /** Sentences that say why that turn-in counts, and what its lateness cost. */
  reason: z.string(),
  /** How many days late the turn-in that counts was. A part of a day counts as a whole day. */
  lateDays: z.int(),
  /**
   * How many of the `lateDays` were paid for from the student's allowance, and so carry no penalty.
   */
  freeLateDays: z.int().default(0),
  penaltyPercent: z.number(),
  overridden: z.boolean(),
  /**
   * True if staff excused the student, so that the assignment does not count for them. The status
   * is then `missing`, because the command-line tools of earlier releases reject a status that they
   * do not know.
   */
  excused: z.literal(true).optional(),
  /**
   * True if the status is `missing` but the student's deadline is still ahead. Only the grade book,
   * the list of students and a student's standing have this field.
   */
  notDue: z.literal(true).optional(),
  /**
   * The points that staff's marks (points given by hand) added to the score, or took from it. It is
   * absent if no mark counts.
   */
  markedPoints: z.number().optional(),
  /**
   * The earlier assignments that must be graded before this grade can be computed, because they may
   * use up the student's late days.
   */
  waitsFor: z.array(z.string()).optional(),
});
export type Grade = z.infer<typeof gradeSchema>;

export type ShownGradeStatus = Grade["status"] | "excused" | "not due";

/** Returns the status to show to people. Excused work and work that is not due are not missing. */
export function statusOfGrade({
  status,
  excused,
  notDue,
}: Pick<Grade, "status" | "excused" | "notDue">): ShownGradeStatus {
  if (excused) return "excused";
  return notDue ? "not due" : status;
}

/**
 * One student's deadline, turn-ins and grade in one assignment, which the API calls a standing.
 * Students get `grade`, `adjustments` and `otherComments` only once grades are published.
 */
export const studentAssignmentSchema = z.object({
  person: personSchema,
  assignment: assignmentSchema,
  deadline: deadlineSchema,
  /** Why a turn-in by the student would be refused now, or null if it would be accepted. */
  closedBecause: z.string().nullable(),
  /**
   * A sentence that gives the maximum cost, in late days and penalty, of turning in now. It
   * includes the effect on other assignments that would lose the late days used here. It is null
   * unless the assignment is open and the turn-in would be late.
   */
  lateCost: z.string().nullable().default(null),
  /**
   * The student's allowance of late days for the term. Only the turn-in that counts spends late
   * days, and scores decide which one counts. So while a late turn-in's score is hidden from the
   * caller, `left` assumes that the turn-in uses as many days as it could.
   */
  lateDays: z.object({ allowed: z.int(), left: z.int() }).default({ allowed: 0, left: 0 }),
  /**
   * The student's course-wide extension: the number of days added to every one of their deadlines.
   * `deadline` includes this extension, and `adjustments` does not.
   */
  standingExtensionDays: z.int().default(0),
  /**
   * Sentences that say how late days apply to this assignment. This is null for a student who has
   * no allowance of late days.
   */
  lateDayRule: z.string().nullable().default(null),
  /** The last time at which the student can open a regrade request. */
  requestsCloseAt: instantSchema.nullable().default(null),
  /** The submissions come newest first, without the withdrawn ones. */
  submissions: z.array(submissionSummarySchema),
  grade: gradeSchema.optional(),
  adjustments: adjustmentsSchema.optional(),
  /**
   * The turn-ins, other than the one that counts, on which staff commented. `count` is the number
   * of comments.
   */
  otherComments: z.array(z.object({ id: z.string(), number: z.int(), count: z.int() })).optional(),
  /**
   * The grades, comments and replies that the student has not been shown yet. Only the student gets
   * this field.
   */
  news: z.array(newsItemSchema).optional(),
  /** Only staff get `withdrawn` and `warnings`. */
  withdrawn: z.array(submissionSummarySchema).optional(),
  warnings: z.array(z.string()).optional(),
});
export type StudentAssignment = z.infer<typeof studentAssignmentSchema>;

export const studentRowSchema = personSchema.omit({ role: true, active: true }).extend({
  grade: gradeSchema,
  submissionCount: z.int(),
  lastReceivedAt: instantSchema.nullable(),
  extended: z.boolean(),
  pinned: z.boolean().default(false),
  /** How many turn-ins came after the pin was set. They cannot count. */
  turnInsAfterPin: z.int().default(0),
  /**
   * True if the class's grades are published, but this student's is withheld until their extension
   * ends.
   */
  withheld: z.boolean().default(false),
  /** The names of the items that are graded by hand and have no points yet. */
  unmarked: z.array(z.string()).default([]),
  /** `rejected` and `diagnosis` describe the turn-in that counts. */
  rejected: z.boolean(),
  diagnosis: z.object({ id: z.string(), title: z.string() }).nullable(),
});
export type StudentRow = z.infer<typeof studentRowSchema>;

/**
 * The overview covers only active students. Its tests and diagnoses are those of the turn-ins that
 * count.
 */
export const overviewSchema = z.object({
  assignment: assignmentSchema,
  counts: z.object({
    students: z.int(),
    turnedIn: z.int(),
    missing: z.int(),
    /** How many of the `missing` students have a deadline that is still ahead. */
    notDue: z.int().default(0),
    late: z.int(),
    pending: z.int(),
    error: z.int(),
    /** The number of students whose grade is based on a rejected turn-in. */
    rejected: z.int(),
    submissions: z.int(),
  }),
  mean: z.number().nullable(),
  median: z.number().nullable(),
  /** Ten bins from 0 to full marks. The last bin also has the scores at or above full marks. */
  histogram: z.array(z.object({ from: z.number(), to: z.number(), count: z.int() })),
  /**
   * The number of turn-ins in each interval of time, oldest first. Intervals without a turn-in are
   * left out.
   */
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
  /** The commonest diagnosis comes first. */
  diagnoses: z.array(z.object({ id: z.string(), title: z.string(), count: z.int() })),
  /**
   * The grader versions of the class's turn-ins. There are several only after a regrade of some
   * students.
   */
  graderVersions: z.array(z.object({ version: z.string(), submissions: z.int() })),
  warnings: warningsSchema,
});
export type Overview = z.infer<typeof overviewSchema>;

export const gradeExportSchema = z.object({
  fileName: z.string(),
  csv: z.string(),
  /**
   * An export of the whole course for Canvas has further files if one file cannot hold every grade.
   */
  furtherFiles: z.array(z.object({ fileName: z.string(), csv: z.string() })).default([]),
  /**
   * The students whose score is in none of the files, each with the reason. `ambiguous` means that
   * the export cannot identify the student uniquely to Canvas.
   */
  leftOut: z.array(
    z.object({
      login: z.string(),
      reason: z.enum(["missing", "pending", "error", "excused", "ambiguous", "inactive"]),
    }),
  ),
  /** The students in `leftOut` whose grade is pending or in error. */
  unresolved: z.array(z.object({ login: z.string(), status: z.enum(["pending", "error"]) })),
  /** Sentences to show beside the file. They name everyone who is left out. */
  warnings: z.array(z.string()),
});
export type GradeExport = z.infer<typeof gradeExportSchema>;
