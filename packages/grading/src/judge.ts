/**
 * The interfaces that a kind of assignment implements so that it can be graded. A grader's `terms`
 * are the rules and limits in its manifest that students may see.
 */
import type { Chart, Entry, Explanation, PublicTest, Recording } from "#protocol";
import { DEFAULT_SOURCE_LIMITS, languageOf } from "#umix";
import type { Diagnostic, Halt, KernelFacts, Kind, Run, RunOptions, Runner } from "#umix";
import type { RunRequest, Session, SessionOptions, SourceFile } from "#umix";
import type * as z from "zod";
import type { GradingTerms } from "./grader/terms.ts";
import type { Situation } from "./practice/situations.ts";
import type { CodeRules } from "./rules/rules.ts";

export interface TestDefinition {
  name: string;
  heading: string;
  visibility: "public" | "hidden";
  points: number;
  source: { file: SourceFile } | { workloads: string[] } | { generator: { kind: string } };
}

/** The part of a grader from which a judge makes a suite. */
export interface Rubric {
  /** In the manifest's order. */
  tests: TestDefinition[];
  terms: GradingTerms;
  /** The whole manifest, from which a judge reads the fields of its `privateShape`. */
  manifest: object;
}

export type { Explanation };

/**
 * The reason that a report gives for a skipped test. Once a file has exceeded the limit on CPU time
 * or memory, the sandbox runs none of its further tests.
 */
export const SKIPPED_AFTER_RESOURCE_LIMIT =
  "A test is skipped once an earlier one has used too much time or memory.";

export interface Outcome extends PublicTest {
  /** The fraction of the test's points that the file earns, from 0 to 1. */
  fractionEarned: number;
  /**
   * The test's run. It is null if the test was skipped, or is a watch that passed. A watch is a
   * test that only judges the runs of the other tests.
   */
  run: Run | null;
}

/**
 * A test run that the cause search repeats with each edited copy of the student's file, to see
 * whether the edit fixes the failure.
 */
export interface EditTrial {
  request: RunRequest;
  /**
   * Returns whether the run broke a rule that ended it. The caller separately judges lapses, which
   * are broken rules that a run continued after.
   */
  isFailingRun(run: Run): boolean;
}

/**
 * The student's file under test: an open session with the file loaded, what the compiler found out
 * about it, and its text.
 */
export interface FileUnderTest {
  session: Session;
  facts: KernelFacts;
  source: string;
}

/** The grading of one file against a suite. The methods are called once each, in this order. */
export interface TestExecution {
  runPublic(): Promise<Outcome[]>;
  /** Runs the hidden tests, and returns the outcomes of all tests, including the public ones. */
  runHidden(): Promise<Outcome[]>;
  explain(): Promise<Explanation>;
}

export interface Coverage {
  /** Lines for `grader check` to print, which say what the tests cover. */
  lines: string[];
  /** Warnings about what no test covers. */
  gaps: string[];
  /** The same facts as data, for `grader check --json`. */
  details: object;
}

/**
 * A grader's tests, prepared for one seed. One suite serves every file that is graded under that
 * seed.
 */
export interface Suite {
  examine(fileUnderTest: FileUnderTest): TestExecution;
  coverage(): Coverage;
  /**
   * Returns whether a file that passed the suite also passes further generated tests, which are not
   * in the rubric.
   */
  passesExtraTests(fileUnderTest: FileUnderTest): Promise<boolean>;
}

/**
 * A student's test program that is unusable, because it does not compile (`errors`) or does not
 * finish even with a correct solution (`halt`).
 */
export interface BrokenProgram {
  file: SourceFile;
  errors: Diagnostic[];
  halt: Halt | null;
}

/** What a student asks `umix test` to try. */
export interface OwnTests {
  programs: readonly SourceFile[];
  workloads: readonly string[];
  withPublicTests: boolean;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

/** A student's own tests and the public ones, prepared for `umix test`. */
export interface PracticeSuite {
  /**
   * In the execution that this returns, `runHidden` may add runs that only measure efficiency. No
   * report lists them as tests.
   */
  examine(fileUnderTest: FileUnderTest): TestExecution;
  /** This list is complete only after the execution that `examine` returns has run the tests. */
  brokenPrograms: BrokenProgram[];
  /**
   * The situations (cases that a solution must handle), and whether the tests cover each. If the
   * coverage depends on the student's file, the list is empty and `findSituations` gives it.
   */
  situations: Situation[];
  /**
   * Runs the tests again to find which situations they reach. The file must have passed every test.
   */
  findSituations?(session: Session): Promise<Situation[]>;
  /**
   * The runs that the tests make, for measuring line coverage. The quickest come first, if the kind
   * knows which they are.
   */
  requests: RunRequest[];
}

/**
 * What `umix run` needs in order to validate, configure and chart the workloads of one kind of
 * assignment.
 */
export interface WorkloadTools {
  /** The settings that `umix run` accepts. `hint` is shown for a value that does not match. */
  settings: Record<string, { pattern: RegExp; hint: string }>;
  /** Returns a message that says why the workload cannot be run, or null if it can. */
  errorIn(workload: string): string | null;
  /** Returns a warning if a valid workload does not test what it seems to, and otherwise null. */
  warningAbout(workload: string): string | null;
  /** Returns the options of a run that is judged by these terms, with `settings` added. */
  runOptionsFor(terms: GradingTerms, settings: Record<string, string>): RunOptions;
  /** Returns charts of `length` units of the run's time, starting at the time `from`. */
  charts(run: Run, from: number, length: number): Chart[];
}

/** One of Umix's events, with the pid of the process that was running. */
export interface NarratedEvent {
  kind: string;
  value: number | string;
  pid: number;
}

/** How a kind puts a recording into words. */
export interface Narrator {
  /** Returns the unit of a run's time in the singular, such as "tick". */
  unitOf(run: "program" | "workload"): string;
  /** The kind's word for what runs: "process", "car" or "thread". */
  actor: string;
  /**
   * Describes one of the kind's own events, in a sentence with no capital and no full stop. If the
   * event is part of a recording, `entries` are all of that recording's entries.
   */
  describe(event: NarratedEvent, entries?: readonly Entry[]): string;
  /**
   * Returns a function that adds the expected run to a recording, for comparison. Only a kind whose
   * programs have exactly one correct run has this method.
   */
  comparerFor?(
    runner: Runner,
    program: SourceFile,
  ): Promise<((recording: Recording, actual: Run) => Recording) | undefined>;
}

/**
 * A deliberate change to a correct solution's source, which `grader check` uses to see whether the
 * tests catch mistakes.
 */
export interface Mutation {
  line: number;
  description: string;
  text: string;
}

export interface Judge<KindTerms extends GradingTerms = GradingTerms> {
  kind: Kind;
  /** The fields of a manifest that students may know. */
  termsSchema: z.ZodObject & z.ZodType<KindTerms>;
  /** The fields of a manifest that students may not know. */
  privateShape?: z.ZodRawShape;
  generatorSchema: z.ZodType<{ kind: string }>;
  /**
   * The names of the watches, which are tests that only judge the runs of the other tests. A
   * manifest asks for a watch by giving its name in a test's `generator` field.
   */
  watches?: string[];
  /**
   * Returns the limits on steps, memory and library calls beyond which a file loses points, or null
   * if the kind has no deductions.
   */
  codeRules(terms: KindTerms, facts: Pick<KernelFacts, "language" | "edition">): CodeRules | null;
  /**
   * Returns further values for the templates of the students' kit (their starter files), such as
   * the numbers in the assignment's rules.
   */
  kitValues?(terms: KindTerms): object;
  /** Returns the version of the assignment's C interface that the manifest asks for, if any. */
  requiredEditionOf?(terms: KindTerms): string | undefined;
  /** Prepares the rubric's tests for one seed. Throws a GraderError if a test is unusable. */
  prepare(runner: Runner, rubric: Rubric, seed: string): Promise<Suite>;
  /** Prepares the public tests and the student's own for `umix test`. */
  preparePractice(runner: Runner, terms: KindTerms, tests: OwnTests): Promise<PracticeSuite>;
  /**
   * Prepares the tests of `umix test --random`. They depend only on the kind and the terms, and not
   * on a rubric.
   */
  prepareGenerated(runner: Runner, terms: KindTerms, seed: string): Promise<Suite>;
  /**
   * Returns the runs that repeat one of this judge's outcomes, the quickest first. For a failed
   * outcome, they end where the failure happened. `smallest` is the workload that the failure has
   * been shrunk to, if there is one.
   */
  trialsOf(outcome: Outcome, shrunkWorkload?: string): EditTrial[];
  /**
   * Returns a key, such as the scheduling policy, for failures that probably share a cause.
   * Failures with different keys may come from different mistakes.
   */
  groupOf?(failure: Outcome): string | undefined;
  /** Returns mutants that imitate the design mistakes which students make in this assignment. */
  mutationsOf?(solution: SourceFile): Mutation[];
  /** This is null for a kind whose tests are programs, and never workloads. */
  workloadTools: WorkloadTools | null;
  narrator: Narrator;
}

/** Returns the options of a sandbox session that runs `kernel` within the limits of `terms`. */
export function sessionOptionsForTerms(
  judge: Judge,
  terms: GradingTerms,
  kernel: SourceFile | null,
): SessionOptions {
  const { sourceNesting: nesting = DEFAULT_SOURCE_LIMITS.nesting, ...limits } = terms.limits;
  const edition =
    kernel && languageOf(kernel.name) === "c" ? judge.requiredEditionOf?.(terms) : undefined;
  return {
    kind: judge.kind.name,
    kernel,
    edition,
    limits,
    sourceLimits: { nesting },
    allowBuiltin: false,
  };
}
