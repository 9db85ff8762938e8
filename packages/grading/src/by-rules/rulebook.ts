/**
 * The interface for a kind of assignment whose runs are checked against rules, and not compared
 * with an expected run. A workload is a scripted list of operations, each written as one word.
 */
import type { Chart, Diagnosis } from "#protocol";
import type { Grammar, Kind, Language, Random, Run, Violation } from "#umix";
import type * as z from "zod";
import type { WrittenProgram } from "../explaining/program-writer.ts";
import type { Narrator } from "../judge.ts";
import type { KitValue } from "../kit/template.ts";
import type { Situation } from "../practice/situations.ts";
import type { Allowances } from "../rules/rules.ts";
import type { Evidence, Prober, FailingRun } from "./evidence.ts";

export interface Mistake {
  title: string;
  hint: string;
}

/** The mistake that was identified from a failure. `id` is a key of `Rulebook.mistakes`. */
export interface Recognition<Id extends string = string> {
  id: Id;
  /** True if the id only says which rule broke, because no check confirmed a mistake behind it. */
  isUnsure?: boolean | undefined;
  /**
   * A hint that replaces the one in `Rulebook.mistakes`, for when the evidence allows a more
   * precise one.
   */
  hint?: string | undefined;
  /**
   * Whole sentences that replace the violation's description of what happened, for when the
   * evidence allows a clearer one.
   */
  symptom?: string | undefined;
  /** A sentence with further facts, which is shown after the violation's description. */
  detail?: string | undefined;
  /** The line to look at, if that is not the violation's own. */
  line?: number | null | undefined;
  /** If `line` is known to be the cause, this sentence gives the evidence for that. */
  proof?: string | undefined;
  /**
   * If there is no `proof`, this lists up to three lines that may be the cause, the likeliest
   * first.
   */
  suspects?: Diagnosis["suspects"];
}

/**
 * A failure whose workload has been shrunk, with the id and the line of the mistake that was
 * recognised in it.
 */
export interface DiagnosedFailure<
  Operation,
  KindViolation extends Violation = Violation,
> extends FailingRun<Operation, KindViolation> {
  id: string;
  line: number | null;
  isUnsure: boolean;
}

/**
 * Two failures of one file, which may have the same cause. The inherited `Prober` runs probes
 * (extra workloads) with the options of the test in which `candidate` happened.
 */
export interface FailurePair<Operation, KindViolation extends Violation> extends Prober<
  Operation,
  KindViolation
> {
  /** The failure whose mistake will be reported. */
  diagnosed: DiagnosedFailure<Operation, KindViolation>;
  /** The failure that is merged into `diagnosed` if both have the same cause. */
  candidate: DiagnosedFailure<Operation, KindViolation>;
}

/**
 * An operation that would have no effect, or not the effect that its text in the workload
 * describes.
 */
export interface IneffectiveOperation {
  index: number;
  /** Why the operation does not run as written, in a whole sentence. */
  reason: string;
}

/** A student's passing test, run again with its kernel events recorded. */
export interface RecordedTest<Operation> {
  run: Run;
  /** The operations of the test's workload. It is empty if the test is a program. */
  operations: Operation[];
  settings: Record<string, unknown>;
}

/** `KindViolation` is the kind's type of violation, and `Id` the names of its mistakes. */
export interface Rulebook<
  Operation = unknown,
  KindViolation extends Violation = Violation,
  Id extends string = string,
> {
  kind: Kind;
  /**
   * The schema of the rules' numeric parameters, with their defaults. The kind's system, which is
   * the code that runs its workloads, gets them as its settings.
   */
  parametersSchema?: z.ZodObject;
  /**
   * Returns the numbers in the kit's worked examples, calculated from the manifest's `parameters`.
   */
  exampleValuesFor?(parameters: Record<string, unknown>): Record<string, KitValue>;
  /**
   * The settings that `umix run` accepts besides the parameters. `hint` is shown for a value that
   * does not match.
   */
  runSettings?: Record<string, { pattern: RegExp; hint: string }>;
  /**
   * The default limits on steps, memory and library functions, beyond which a file loses points. It
   * is null if the kind has no such limits.
   */
  codeRules: {
    /**
     * The average steps that a file may take for each unit of work without a deduction. The keys
     * are the units under which the kind's system counts steps.
     */
    freeSteps: Record<string, number>;
    typescript?: Partial<Allowances>;
    c?: Partial<Allowances>;
  } | null;

  /**
   * The names of the slips, which are minor violations after which the run can continue. An
   * out-of-bounds index always counts as a slip, and is not listed. For each slip, a rubric can
   * have a test that fails if any run has that slip (see watches.ts).
   */
  slips?: string[];
  /** The rules whose violation counts as a crash. The rule named "halts" always does. */
  crashRules?: KindViolation["rule"][];

  grammar: Grammar<Operation>;
  /** Tells someone who has mistyped a workload which words it may have. */
  grammarHelp: string;
  /**
   * Returns the first operation that would not run as written, or null. A kind whose operations
   * always run as written omits this method.
   */
  findIneffectiveOperation?(operations: readonly Operation[]): IneffectiveOperation | null;
  /**
   * The generators of workloads, by name. `variant` comes from the manifest, and is empty if the
   * manifest specifies none.
   */
  generators: Record<string, (random: Random, variant: string) => string[]>;
  /**
   * The generators that newer ones have replaced. A manifest may still name them, but `umix test
   * --random` leaves them out.
   */
  supersededGenerators?: string[];
  /**
   * For each generator, the variants that `umix test --random` runs. By default it runs only the
   * empty variant.
   */
  practiceVariants?: Record<string, string[]>;
  /**
   * Generators that only `umix test --random` uses. They cover the cases that a rubric checks with
   * hand-written workloads.
   */
  practiceGenerators?: Record<string, (random: Random) => string[]>;
  /**
   * Expands one workload into the variants that `umix test` runs, for example to add preemptions.
   * The search for causes uses them too. By default the workload runs only as written.
   */
  expandForPractice?(operations: readonly Operation[]): Operation[][];
  /**
   * Returns every situation (a case that a solution must handle) that the kind knows, and whether
   * these tests reach it. Without this method, `umix test` lists only the lines that no test ran.
   */
  situationsIn?(recordedTests: readonly RecordedTest<Operation>[]): Situation[];
  /**
   * This is called after a file has run out of steps during set-up, in the run that `violation`
   * describes. Returns whether it would also do so for the workload `operations`. The default is
   * true, since set-up code usually cannot see the workload.
   */
  wouldAlsoLoopInSetUp?(violation: KindViolation, operations: readonly Operation[]): boolean;
  /**
   * Returns settings that keep the same rules in force, such as the same policy, when a failing
   * program is run again. Without them, an edit of the student's file could seem to fix the failure
   * only because it selects easier rules.
   */
  settingsOfFailure?(violation: KindViolation): Record<string, unknown>;

  /** Yields smaller workloads that might fail in the same way, the smallest first. */
  shrinkCandidates(operations: readonly Operation[]): Generator<Operation[]>;
  /**
   * Yields short workloads that resemble this one. They are tried if shrinking leaves a workload
   * that is too long to read.
   */
  shortWorkloadsLike?(operations: readonly Operation[]): Generator<string>;
  /** Returns the workload's size, which shrinking tries to minimise. */
  sizeOf(operations: readonly Operation[]): number;
  /**
   * Shrinking has a budget of steps. A run's usage leaves out a call that hit the step limit, so
   * this many steps are charged for that call. Set it if the kind's step limit for one call is
   * high.
   */
  shrinkCostOfEndlessCall?: number;
  /** Returns whether the workload forces a preemption. The default is false. */
  isPreempted?(operations: readonly Operation[]): boolean;
  /**
   * Returns the name of a failure's group, such as its policy. Groups may have different mistakes,
   * so they are examined separately.
   */
  groupOf?(operations: readonly Operation[], rule: string): string;
  /** Returns whether one mistake accounts for both failures. By default their ids must be equal. */
  hasSameCause?(pair: FailurePair<Operation, KindViolation>): boolean | Promise<boolean>;
  /** Returns the policy that a workload tests, if it names one. */
  policyIn?(operations: readonly Operation[]): string | undefined;
  /**
   * Writes the failure as a program. The run in `evidence` was made with the setting `onlyEvents`,
   * which leaves routine entries, such as which process runs at each tick, out of its kernel
   * events.
   */
  programOf?(
    evidence: FailingRun<Operation, KindViolation>,
    comment: string[],
    language: Language,
  ): WrittenProgram;
  mistakes: Record<Id, Mistake>;
  /**
   * Returns the mistake that the evidence confirms. If none is confirmed, it returns null, or a
   * result with `isUnsure` set.
   */
  recognise(
    evidence: Evidence<Operation, KindViolation>,
  ): Recognition<Id> | null | Promise<Recognition<Id> | null>;
  narrator: Narrator;
  /**
   * How many units of the kind's time (such as ticks) a chart shows before the violation. The
   * default is 30.
   */
  chartLength?: number;
  /** Returns the charts that a report shows of a failure. By default it has none. */
  charts?(run: Run<KindViolation>, from: number, length: number): Chart[];
}
