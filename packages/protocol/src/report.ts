/**
 * What grading says about one file. Reports are stored for ever, so fields are only ever added.
 * Their text holds no control character but newlines, and no lone surrogate: those are escaped.
 */
import * as z from "zod";
import { chartSchema } from "./report-chart.ts";
import { timelineSchema } from "./report-timeline.ts";

export const REPORT_FORMAT = 1;

export const languageSchema = z.enum(["typescript", "c"]);

export const findingSchema = z.object({
  /** Such as `library-routine` or `syntax-error`. Staff waive a rule, wherever it was broken. */
  rule: z.string(),
  /** `zero` rejects the file. Only a `deduction` comes off the score, and only that can be waived. */
  consequence: z.enum(["zero", "deduction", "warning", "advice"]),
  /** What the rule costs, once however many findings name it. A warning's are those of the test that it fails. */
  points: z.number(),
  line: z.int().nullable(),
  column: z.int().nullable(),
  /** How many characters to underline. */
  length: z.int(),
  message: z.string(),
  hint: z.string().nullable(),
});
export type Finding = z.infer<typeof findingSchema>;

/** The first thing that went wrong in a test, in words. */
export const differenceSchema = z.object({
  kind: z.enum(["return-value", "wrong-process", "output", "panic", "limit"]),
  /** The rule that was broken, in an assignment that is judged by rules. */
  rule: z.string().optional(),
  /** How many events, ticks or calls came before it. */
  at: z.int(),
  /** The last few of those, oldest first. */
  leadUp: z.array(z.string()),
  expected: z.string(),
  actual: z.string(),
  /** Where the kernel halted, if it did. */
  line: z.int().nullable(),
});
export type Difference = z.infer<typeof differenceSchema>;

/** How far a test's search of every schedule came. */
const scheduleSearchSchema = z.object({
  scenarios: z.int(),
  /** How many of them were tried under every schedule. The others were sampled. */
  finished: z.int(),
  states: z.int(),
  sampledRuns: z.int(),
  /**
   * The first scenario that was not finished, and the limit that it met. With `model`, its cars did
   * something that the search cannot follow.
   */
  cutOff: z
    .object({ workload: z.string(), reason: z.enum(["states", "memory", "steps", "model"]) })
    .nullable(),
});
export type ScheduleSearch = z.infer<typeof scheduleSearchSchema>;
export type CutOffReason = NonNullable<ScheduleSearch["cutOff"]>["reason"];

export const publicTestSchema = z.object({
  /** Unique in a grader. */
  name: z.string(),
  /** `skipped`: not run, because an earlier test showed a runaway. It earns nothing. */
  status: z.enum(["passed", "failed", "skipped"]),
  /** A sentence on why it was skipped. The reports of release 1.1.0 and before lack it. */
  skippedBecause: z.string().optional(),
  /** Null unless it failed. */
  difference: differenceSchema.nullable(),
  /** For a test that passed a search of every schedule, with sentences on what that has shown. */
  search: scheduleSearchSchema.extend({ summary: z.string() }).optional(),
});
export type PublicTest = z.infer<typeof publicTestSchema>;

export const testSchema = publicTestSchema.extend({
  /** The title of its rubric heading. */
  heading: z.string(),
  visibility: z.enum(["public", "hidden"]),
  /** A failed test earns a part when every switch was right and only return values were wrong. */
  score: z.number(),
  maxScore: z.number(),
});
export type TestResult = z.infer<typeof testSchema>;

/** A program, or a workload, that `umix run` replays with the same fault. */
const failingProgramSchema = z.object({
  fileName: z.string(),
  source: z.string(),
  /** The part of the source that is particular to this failure. Older reports lack it. */
  excerpt: z.string().optional(),
  /** The same failure for `umix run --workload`. */
  workload: z.string().optional(),
  systemCalls: z.int(),
  difference: differenceSchema,
});

/** An edit that mended a failure and broke nothing. It gives the answer away, so only staff see it. */
export const repairSchema = z.object({
  /** A unified diff of the file, without a header, and with one line of context. */
  diff: z.string(),
  /** What the edited file would earn. It is null if only the public tests were run. */
  score: z.number().nullable(),
});
export type Repair = z.infer<typeof repairSchema>;

export const diagnosisSchema = z.object({
  /** Such as `pid-in-a-local`, or `unrecognised`. */
  id: z.string(),
  /** The same for every kernel with this id: "Keeps the pid in a local". */
  title: z.string(),
  /** What this kernel was seen to do. */
  evidence: z.string(),
  hint: z.string(),
  line: z.int().nullable(),
  /**
   * True if `line` has been shown to be the one to change, and false if it is only where the run
   * went wrong. The reports of release 1.1.0 and before lack it.
   */
  isCause: z.boolean().optional(),
  /** A sentence on how `line` was shown to be the cause. It does not give the edit away. */
  reason: z.string().optional(),
  /** Without proof, up to three lines that may be the cause, the likeliest first. */
  suspects: z.array(z.object({ line: z.int(), reason: z.string() })).optional(),
  /** Without proof, where the values that the failing code read were last written. */
  lastWrites: z.array(z.object({ name: z.string(), value: z.string(), line: z.int() })).optional(),
  repair: repairSchema.optional(),
  /** The rule that was broken, in an assignment that is judged by rules. */
  rule: z.string().optional(),
  /** The scheduling policies under which the mistake shows, such as "FIFO". */
  policies: z.array(z.string()).optional(),
  /** The name of the failed test in which the mistake was found. */
  test: z.string().optional(),
  /** This mistake's own smallest failure. The reports of release 1.1.0 and before lack it. */
  replay: failingProgramSchema.optional(),
});
export type Diagnosis = z.infer<typeof diagnosisSchema>;

const efficiencySchema = z.object({
  /** These points are earned whole or not at all. Waste is a finding, with a deduction. */
  maxScore: z.number(),
  /** The percentage of the tests' points that earns them. If it is absent, every test must pass. */
  needsPercent: z.number().optional(),
  /** It is measured on the tests that passed, and is null unless the points were earned. */
  measured: z
    .object({
      /** What the steps are counted for, such as "tick", where that is no switch. */
      unit: z.string().optional(),
      stepsPerSwitch: z.number(),
      freeStepsPerSwitch: z.number(),
      staticBytes: z.int(),
      freeStaticBytes: z.int(),
    })
    .nullable(),
});
export type Efficiency = z.infer<typeof efficiencySchema>;

/** The first phase alone: compiling, the rules, and the public tests. Students may always see it. */
export const publicReportSchema = z.object({
  format: z.literal(REPORT_FORMAT),
  /** `rejected` is the student's fault: a `zero` finding says why, and there are no tests. */
  status: z.enum(["graded", "rejected"]),
  language: languageSchema,
  graderVersion: z.string(),
  engineVersion: z.string(),
  findings: z.array(findingSchema),
  tests: z.array(publicTestSchema),
});
export type PublicReport = z.infer<typeof publicReportSchema>;

/** Both phases. If only the second finds a reason to reject, the tests are kept, and earn nothing. */
export const reportSchema = publicReportSchema.extend({
  /** With nothing waived. `scoreOf` computes it from the rest. */
  score: z.number(),
  maxScore: z.number(),
  /** The most that all deductions together cost. */
  maxDeduction: z.number(),
  /** In the rubric's order. */
  tests: z.array(testSchema),
  efficiency: efficiencySchema,
  /** Null when no test failed. */
  diagnosis: diagnosisSchema.nullable(),
  /** Mistakes that show besides the one in `diagnosis`. Absent when there are none. */
  furtherDiagnoses: z.array(diagnosisSchema).optional(),
  /** The smallest failure of `diagnosis`. */
  smallestFailingProgram: failingProgramSchema.nullable(),
  /** Of the smallest failure, or of a short program if none failed. Null if nothing could run. */
  timeline: timelineSchema.nullable(),
  /** In place of a timeline, where no single run is right. */
  charts: z.array(chartSchema).optional(),
});
export type Report = z.infer<typeof reportSchema>;

/** What a report says about why tests failed. */
export type Explanation = Pick<
  Report,
  "diagnosis" | "furtherDiagnoses" | "smallestFailingProgram" | "timeline" | "charts"
>;

/** The tests that a search for the cause may use. */
export type SearchScope = "public" | "all";

/** Every mistake that a report names, the first one first. */
export function diagnosesOf({
  diagnosis,
  furtherDiagnoses = [],
}: Partial<Pick<Report, "diagnosis" | "furtherDiagnoses">>): Diagnosis[] {
  return diagnosis ? [diagnosis, ...furtherDiagnoses] : [];
}

/** Returns the results as a student may see them: with each line and reason, but without the edits. */
export function withoutRepairs<Results extends Pick<Report, "diagnosis" | "furtherDiagnoses">>(
  results: Results,
): Results {
  const [diagnosis = null, ...further] = diagnosesOf(results).map((one) => ({
    ...one,
    repair: undefined,
  }));
  return { ...results, diagnosis, ...(further.length > 0 && { furtherDiagnoses: further }) };
}
