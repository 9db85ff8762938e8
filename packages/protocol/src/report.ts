/**
 * What grading says about one file. Reports are stored for ever, so fields are only ever added. In
 * a report's text, lone surrogates and all control characters except newline are escaped.
 */
import * as z from "zod";
import { chartSchema } from "./report-chart.ts";
import { timelineSchema } from "./report-timeline.ts";

export const REPORT_FORMAT = 1;

export const languageSchema = z.enum(["typescript", "c"]);

/**
 * A finding is a remark on the student's file, such as a compile error, a broken coding rule or a
 * warning.
 */
export const findingSchema = z.object({
  /**
   * The rule's id, such as `library-routine` or `syntax-error`. A waiver covers all findings with
   * the same rule.
   */
  rule: z.string(),
  /**
   * What the finding does to the score. With `zero`, the file is rejected and scores nothing. Of
   * the other values, only a `deduction` is subtracted from the score, and only that can be waived.
   */
  consequence: z.enum(["zero", "deduction", "warning", "advice"]),
  /**
   * The points that the rule costs. They are subtracted once, however many findings name the rule.
   * For a warning, they are the points of the test that fails because of it.
   */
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
  /** `panic` is any halt before the expected end, except at a limit. */
  kind: z.enum(["return-value", "wrong-process", "output", "panic", "limit"]),
  /**
   * The rule of behaviour that the run broke, if the assignment checks runs against rules and not
   * against one expected run.
   */
  rule: z.string().optional(),
  /** How many events, ticks or calls came before the difference. */
  at: z.int(),
  /** Descriptions of the last few events before the difference, oldest first. */
  leadUp: z.array(z.string()),
  expected: z.string(),
  actual: z.string(),
  /** The line at which the kernel halted, if it did. */
  line: z.int().nullable(),
});
export type Difference = z.infer<typeof differenceSchema>;

/** How much a test that searches all schedules was able to cover. */
const scheduleSearchSchema = z.object({
  /** The number of scenarios (workloads) that were searched. */
  scenarios: z.int(),
  /**
   * How many of the scenarios were tried under every schedule. The others were tried under a sample
   * of schedules.
   */
  finished: z.int(),
  /** The number of states that the search visited. */
  states: z.int(),
  /** The number of runs under sampled schedules. */
  sampledRuns: z.int(),
  /**
   * The first scenario whose search was not finished, and the limit that stopped it. The reason
   * `model` means that the student's code did something that the model checker cannot represent.
   */
  cutOff: z
    .object({ workload: z.string(), reason: z.enum(["states", "memory", "steps", "model"]) })
    .nullable(),
});
export type ScheduleSearch = z.infer<typeof scheduleSearchSchema>;
export type CutOffReason = NonNullable<ScheduleSearch["cutOff"]>["reason"];

export const publicTestSchema = z.object({
  /** The name is unique among a grader's tests. */
  name: z.string(),
  /**
   * A `skipped` test was not run, for example because an earlier test never ended. It earns no
   * points.
   */
  status: z.enum(["passed", "failed", "skipped"]),
  /** A sentence on why it was skipped. The reports of release 1.1.0 and before lack it. */
  skippedBecause: z.string().optional(),
  /** This is null unless the test failed. */
  difference: differenceSchema.nullable(),
  /**
   * This is present if the test passed a search of all schedules. `summary` says in sentences what
   * the search has shown.
   */
  search: scheduleSearchSchema.extend({ summary: z.string() }).optional(),
});
export type PublicTest = z.infer<typeof publicTestSchema>;

export const testSchema = publicTestSchema.extend({
  /** The title of its rubric heading. */
  heading: z.string(),
  visibility: z.enum(["public", "hidden"]),
  /**
   * The points that the test earned. A failed test can earn partial credit, for example when every
   * context switch was right and only return values were wrong.
   */
  score: z.number(),
  maxScore: z.number(),
});
export type TestResult = z.infer<typeof testSchema>;

/** A program or workload that reproduces a test's failure under `umix run`. */
const failingProgramSchema = z.object({
  fileName: z.string(),
  source: z.string(),
  /** The part of the source that is particular to this failure. Older reports lack it. */
  excerpt: z.string().optional(),
  /** The workload with which `umix run --workload` reproduces the same failure. */
  workload: z.string().optional(),
  /** The number of system calls up to the fault or, for a workload, the number of its operations. */
  systemCalls: z.int(),
  difference: differenceSchema,
});

/**
 * An edit to the student's file that fixed a failure and made no other test fail. It gives the
 * answer away, so only staff see it.
 */
export const repairSchema = z.object({
  /** A unified diff of the file, without a header, and with one line of context. */
  diff: z.string(),
  /** What the edited file would earn. It is null if only the public tests were run. */
  score: z.number().nullable(),
});
export type ReportedRepair = z.infer<typeof repairSchema>;

export const diagnosisSchema = z.object({
  /** The mistake's id, such as `pid-in-a-local`, or `unrecognised`. */
  id: z.string(),
  /**
   * The title is the same for every diagnosis with this id, for example "Keeps the pid in a local
   * variable".
   */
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
  /** If no line was shown to be the cause, up to three lines that may be, the likeliest first. */
  suspects: z.array(z.object({ line: z.int(), reason: z.string() })).optional(),
  /**
   * If no line was shown to be the cause, the lines that last wrote the values which the failing
   * code read.
   */
  lastWrites: z.array(z.object({ name: z.string(), value: z.string(), line: z.int() })).optional(),
  repair: repairSchema.optional(),
  /** The rule of behaviour that the run broke, as in `differenceSchema`. */
  rule: z.string().optional(),
  /** The scheduling policies under which the mistake shows, such as "FIFO". */
  policies: z.array(z.string()).optional(),
  /** The name of the failed test in which the mistake was found. */
  test: z.string().optional(),
  /**
   * The smallest failing program that shows this mistake. The reports of release 1.1.0 and before
   * lack it.
   */
  replay: failingProgramSchema.optional(),
});
export type Diagnosis = z.infer<typeof diagnosisSchema>;

const efficiencySchema = z.object({
  /**
   * The efficiency points, which are earned in full by passing enough tests (see `needsPercent`).
   * Using too many steps or bytes is charged separately, as a finding with a deduction.
   */
  maxScore: z.number(),
  /**
   * The percentage of the tests' points that is needed to earn the efficiency points. If it is
   * absent, every test must pass.
   */
  needsPercent: z.number().optional(),
  /**
   * The steps and memory that the code used in the tests that passed. This is null unless the
   * efficiency points were earned.
   */
  measured: z
    .object({
      /**
       * The unit for which `stepsPerSwitch` counts steps, such as "tick". If it is absent, the unit
       * is a context switch.
       */
      unit: z.string().optional(),
      /** The average number of steps for each `unit`, which need not be a context switch. */
      stepsPerSwitch: z.number(),
      /** The allowance of steps: the average for each `unit` that costs no deduction. */
      freeStepsPerSwitch: z.number(),
      staticBytes: z.int(),
      /** The allowance of static memory: the number of bytes that costs no deduction. */
      freeStaticBytes: z.int(),
    })
    .nullable(),
});
export type Efficiency = z.infer<typeof efficiencySchema>;

/**
 * The result of the first phase of grading: compiling, checking the source against the coding
 * rules, and running the public tests. Students may always see it.
 */
export const publicReportSchema = z.object({
  format: z.literal(REPORT_FORMAT),
  /**
   * `rejected` means that the file could not be graded because of an error in it. A finding with
   * the consequence `zero` then says why, and there are no tests.
   */
  status: z.enum(["graded", "rejected"]),
  language: languageSchema,
  graderVersion: z.string(),
  engineVersion: z.string(),
  findings: z.array(findingSchema),
  tests: z.array(publicTestSchema),
});
export type PublicReport = z.infer<typeof publicReportSchema>;

/**
 * The result of both phases of grading, the second of which runs the hidden tests. If only the
 * second phase finds a reason to reject the file, the tests are still listed, but earn nothing.
 */
export const reportSchema = publicReportSchema.extend({
  /** The score with nothing waived. `scoreOf` computes it from the other fields. */
  score: z.number(),
  maxScore: z.number(),
  /** The cap on the total of all deductions. */
  maxDeduction: z.number(),
  /** The tests are in the rubric's order. */
  tests: z.array(testSchema),
  efficiency: efficiencySchema,
  /** Null when no test failed. */
  diagnosis: diagnosisSchema.nullable(),
  /** Mistakes that show besides the one in `diagnosis`. Absent when there are none. */
  furtherDiagnoses: z.array(diagnosisSchema).optional(),
  /** The smallest failing program that shows the mistake in `diagnosis`. */
  smallestFailingProgram: failingProgramSchema.nullable(),
  /**
   * The timeline of the smallest failing program or, if no test failed, of a short program. It is
   * null if nothing could run.
   */
  timeline: timelineSchema.nullable(),
  /** An assignment in which more than one run is correct has charts in place of a timeline. */
  charts: z.array(chartSchema).optional(),
});
export type Report = z.infer<typeof reportSchema>;

/** What a report says about why tests failed. */
export type Explanation = Pick<
  Report,
  "diagnosis" | "furtherDiagnoses" | "smallestFailingProgram" | "timeline" | "charts"
>;

/** The tests that may be run in the search for the line that causes a failure. */
export type CauseSearchScope = "public" | "all";

/** Returns the report's main diagnosis, followed by its further ones. */
export function diagnosesOf({
  diagnosis,
  furtherDiagnoses = [],
}: Partial<Pick<Report, "diagnosis" | "furtherDiagnoses">>): Diagnosis[] {
  return diagnosis ? [diagnosis, ...furtherDiagnoses] : [];
}

/** Returns the results as a student may see them, without the suggested edits to the code. */
export function withoutSuggestedFixes<
  Results extends Pick<Report, "diagnosis" | "furtherDiagnoses">,
>(results: Results): Results {
  const [diagnosis = null, ...further] = diagnosesOf(results).map((one) => ({
    ...one,
    repair: undefined,
  }));
  return { ...results, diagnosis, ...(further.length > 0 && { furtherDiagnoses: further }) };
}
