/**
 * The schemas of the course's settings, the grade book, regrade requests and the similarity
 * (plagiarism) check of turn-ins.
 */
import * as z from "zod";
import { COURSE_SETTINGS, shapeOf } from "../settings.ts";
import { gradeSchema } from "./grades.ts";
import { instantSchema, lineSchema, storableTextSchema } from "./values.ts";

export const courseSettingsSchema = z.object(shapeOf(COURSE_SETTINGS));
export type CourseSettings = z.infer<typeof courseSettingsSchema>;

export const gradeBookSchema = z.object({
  /** The assignments are in order of deadline. */
  assignments: z.array(
    z.object({
      name: z.string(),
      title: z.string(),
      maxScore: z.number(),
      weight: z.number().default(1),
    }),
  ),
  students: z.array(
    z.object({
      login: z.string(),
      name: z.string(),
      email: z.string().nullable().default(null),
      studentId: z.string().nullable().default(null),
      section: z.string().nullable().default(null),
      /** There is one grade for each of `assignments`, in the same order. */
      grades: z.array(gradeSchema),
      lateDays: z.object({
        allowed: z.int(),
        left: z.int(),
        /**
         * For each assignment, the late days that it used, or that are reserved for it while its
         * grade is not known. Assignments that are turned in together, such as pa3 and pa3-road,
         * share their late days. Those days are listed under only one of those assignments, so the
         * list adds up to `allowed - left`.
         */
        spent: z.array(z.int()).default([]),
      }),
      /**
       * The sum of the grades. It is null while any grade is pending or in error. A missing or
       * excused grade adds nothing.
       */
      total: z.number().nullable(),
      /**
       * The weighted mean of the scores, each as a percentage of its assignment's maximum. Grades
       * without a score are left out. It is null if the weights add up to 0.
       */
      percent: z.number().nullable().default(null),
    }),
  ),
});
export type GradeBook = z.infer<typeof gradeBookSchema>;

export const regradeRequestTransitionSchema = z.enum(["resolve", "reopen"]);

export const requestMessageSchema = z.object({
  id: z.int(),
  /** The author's name, or null if they have been erased. */
  author: z.string().nullable(),
  byStaff: z.boolean(),
  /** Whether the caller wrote this message. Two people can have the same name. */
  isOwn: z.boolean().default(false),
  text: z.string(),
  /** Whether this message resolved or reopened the regrade request, or null if it did neither. */
  change: regradeRequestTransitionSchema.nullable(),
  at: instantSchema,
});
export type RequestMessage = z.infer<typeof requestMessageSchema>;

export const regradeRequestSchema = z.object({
  id: z.int(),
  assignment: z.string(),
  login: z.string(),
  name: z.string(),
  /** False for a student who has left the course, and so cannot read a reply from staff. */
  active: z.boolean().default(true),
  /** The turn-in that counted when the student opened the request. */
  submissionId: z.string().nullable(),
  /**
   * What the student disputes: the name of a test, or of a rule that cost points. It is null if
   * they named none.
   */
  topic: z.string().nullable(),
  isOpen: z.boolean(),
  /** Oldest first. */
  messages: z.array(requestMessageSchema),
});
export type RegradeRequest = z.infer<typeof regradeRequestSchema>;

/** Returns the request's state as lists show it. */
export function stateOfRequest({ isOpen, messages }: RegradeRequest): string {
  return !isOpen ? "Resolved" : messages.at(-1)?.byStaff ? "Answered" : "Waiting for staff";
}

const lineRangesSchema = z.array(z.tuple([z.int(), z.int()]));

/** `aLines` and `bLines` are the shared passages, each from its first line to its last. */
const pairSchema = z.object({
  a: z.string(),
  b: z.string(),
  similarity: z.number(),
  aLines: lineRangesSchema,
  bLines: lineRangesSchema,
});

const similaritySchema = z.object({
  /** The most similar pair comes first. The same two students are never listed as a pair twice. */
  pairs: z.array(pairSchema),
  /**
   * A sentence that explains why there are no pairs, or why the list was cut short. It is null if
   * neither needs explaining.
   */
  note: z.string().nullable(),
  compared: z.object({ files: z.int(), students: z.int() }),
  /** The files that were not compared. A reason is a sentence without its full stop. */
  leftOut: z.array(z.object({ reason: z.string(), names: z.array(z.string()) })),
});
export type Similarity = z.infer<typeof similaritySchema>;

const comparedTurnInSchema = z.object({
  login: z.string(),
  name: z.string(),
  submissionId: z.string(),
  number: z.int(),
  /** False if the student has left the course. */
  active: z.boolean(),
  /** True if the student's grade comes from this turn-in. */
  counts: z.boolean(),
});
export type ComparedTurnIn = z.infer<typeof comparedTurnInSchema>;

export const MAX_KNOWN_SOLUTIONS = 2000;

/** A solution from outside the class, such as one that was published. Names need not be unique. */
export const knownSolutionSchema = z.strictObject({
  name: lineSchema(500).min(1),
  text: storableTextSchema.max(2 ** 18),
});
export type KnownSolution = z.infer<typeof knownSolutionSchema>;

/**
 * In a pair, `a` and `b` are logins, and `aTurnIn` and `bTurnIn` are the numbers of their turn-ins,
 * which are listed in `turnIns`.
 */
export const turnInSimilaritySchema = similaritySchema.extend({
  pairs: z.array(pairSchema.extend({ aTurnIn: z.int(), bTurnIn: z.int() })),
  /** Here `a` is a login, `b` is the name of a known solution, and `bText` is its text. */
  knownPairs: z.array(pairSchema.extend({ aTurnIn: z.int(), bText: z.string() })).default([]),
  turnIns: z.array(comparedTurnInSchema),
  /** Sentences that say what was compared. */
  scope: z.array(z.string()),
});
