/** What spans the assignments, or follows their grading. */
import * as z from "zod";
import { COURSE_SETTINGS, shapeOf } from "../settings.ts";
import { gradeSchema } from "./grades.ts";
import { instantSchema, lineSchema, storableTextSchema } from "./values.ts";

export const courseSettingsSchema = z.object(shapeOf(COURSE_SETTINGS));
export type CourseSettings = z.infer<typeof courseSettingsSchema>;

export const gradeBookSchema = z.object({
  /** In order of deadline. */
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
      /** One for each assignment. */
      grades: z.array(gradeSchema),
      lateDays: z.object({
        allowed: z.int(),
        left: z.int(),
        /**
         * For each assignment, the days that it took, or holds while its grade is not known. Days
         * that parts share are listed once, so these add up to `allowed - left`.
         */
        spent: z.array(z.int()).default([]),
      }),
      /** Null while a grade is pending or in error. A missing or excused one adds nothing. */
      total: z.number().nullable(),
      /** The weighted mean of the grades that have a number. Null if none with any weight has. */
      percent: z.number().nullable().default(null),
    }),
  ),
});
export type GradeBook = z.infer<typeof gradeBookSchema>;

export const requestChangeSchema = z.enum(["resolve", "reopen"]);

export const requestMessageSchema = z.object({
  id: z.int(),
  /** A name. Null for someone since erased. */
  author: z.string().nullable(),
  byStaff: z.boolean(),
  text: z.string(),
  change: requestChangeSchema.nullable(),
  at: instantSchema,
});
export type RequestMessage = z.infer<typeof requestMessageSchema>;

export const regradeRequestSchema = z.object({
  id: z.int(),
  assignment: z.string(),
  login: z.string(),
  name: z.string(),
  /** False for a student who has left the course, and so cannot read an answer. */
  active: z.boolean().default(true),
  /** The turn-in that counted when they asked. */
  submissionId: z.string().nullable(),
  /** The name of a test, or a finding's rule. */
  topic: z.string().nullable(),
  isOpen: z.boolean(),
  /** Oldest first. */
  messages: z.array(requestMessageSchema),
});
export type RegradeRequest = z.infer<typeof regradeRequestSchema>;

/** Whose turn it is, for lists. */
export function stateOfRequest({ isOpen, messages }: RegradeRequest): string {
  return !isOpen ? "Resolved" : messages.at(-1)?.byStaff ? "Answered" : "Waits for staff";
}

const linesSchema = z.array(z.tuple([z.int(), z.int()]));

/** `aLines` and `bLines` are the shared passages, each from its first line to its last. */
const pairSchema = z.object({
  a: z.string(),
  b: z.string(),
  similarity: z.number(),
  aLines: linesSchema,
  bLines: linesSchema,
});

const similaritySchema = z.object({
  /** The most alike first. Two students are paired once at most. */
  pairs: z.array(pairSchema),
  /** Why there are none, or not more, where that needs saying. */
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
  active: z.boolean(),
  /** It is the turn-in from which its student's grade comes. */
  counts: z.boolean(),
});
export type ComparedTurnIn = z.infer<typeof comparedTurnInSchema>;

export const MOST_KNOWN_SOLUTIONS = 2000;

/** A solution from outside the class, such as one that was published. Two may have the same name. */
export const knownSolutionSchema = z.strictObject({
  name: lineSchema(500).min(1),
  text: storableTextSchema.max(2 ** 18),
});
export type KnownSolution = z.infer<typeof knownSolutionSchema>;

/** A pair has two logins, and the numbers of their turn-ins, which `turnIns` describes. */
export const turnInSimilaritySchema = similaritySchema.extend({
  pairs: z.array(pairSchema.extend({ aTurnIn: z.int(), bTurnIn: z.int() })),
  /** Here `a` is a login, `b` is the name of a known solution, and `bText` is its text. */
  knownPairs: z.array(pairSchema.extend({ aTurnIn: z.int(), bText: z.string() })).default([]),
  turnIns: z.array(comparedTurnInSchema),
  /** Sentences that say what was compared. */
  scope: z.array(z.string()),
});
