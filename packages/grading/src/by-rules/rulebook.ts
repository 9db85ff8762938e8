/**
 * What a kind of assignment must supply if its runs are judged by rules, which are checked as a
 * workload is played.
 */
import type { Chart, Diagnosis } from "#protocol";
import type { Grammar, Kind, Language, Random, Run, Violation } from "#umix";
import type * as z from "zod";
import type { WrittenProgram } from "../explaining/program-writer.ts";
import type { Narrator } from "../judge.ts";
import type { KitValue } from "../kit/template.ts";
import type { Situation } from "../practice/situations.ts";
import type { Allowances } from "../rules/rules.ts";
import type { Evidence, Prober, Sighting } from "./evidence.ts";

export interface Mistake {
  title: string;
  hint: string;
}

export interface Recognition<Id extends string = string> {
  id: Id;
  /** True if the id only says which rule broke, because no check confirmed a mistake behind it. */
  isUnsure?: boolean | undefined;
  /** A hint that replaces the catalogue's, for when the evidence allows a more precise one. */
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
  /** Without proof, up to three lines that may be the cause, the likeliest first. */
  suspects?: Diagnosis["suspects"];
}

/**
 * A failure whose workload has been shrunk, with the id and the line of the mistake that was
 * recognised in it.
 */
export interface Suspected<Operation, Broken extends Violation = Violation> extends Sighting<
  Operation,
  Broken
> {
  id: string;
  line: number | null;
  isUnsure: boolean;
}

/**
 * Two failures of one file, which may have the same cause. Probes, which are extra workloads, use
 * the options of the test in which `further` happened.
 */
export interface FailurePair<Operation, Broken extends Violation> extends Prober<
  Operation,
  Broken
> {
  known: Suspected<Operation, Broken>;
  further: Suspected<Operation, Broken>;
}

/**
 * An operation of a workload that would have no effect, or a different effect from what its word
 * says.
 */
export interface DeadOperation {
  index: number;
  /** Why the operation is not played as written, in a whole sentence. */
  reason: string;
}

/** A student's test that passed, run again with its kernel events. */
export interface Trial<Operation> {
  run: Run;
  /** The operations of the test's workload. It is empty if the test is a program. */
  operations: Operation[];
  settings: Record<string, unknown>;
}

/** `Broken` is the kind's type of violation, and `Id` the names of its mistakes. */
export interface Rulebook<
  Operation = unknown,
  Broken extends Violation = Violation,
  Id extends string = string,
> {
  kind: Kind;
  /**
   * The schema of the rules' numeric parameters, with their defaults. The kind's system, which is
   * the code that plays its workloads, gets them as its settings.
   */
  parametersSchema?: z.ZodObject;
  /**
   * Returns the numbers in the kit's worked examples, calculated from the manifest's `parameters`.
   */
  examplesUnder?(parameters: Record<string, unknown>): Record<string, KitValue>;
  /**
   * The settings that `umix run` accepts besides the parameters. `hint` is shown for a value that
   * does not match.
   */
  runSettings?: Record<string, { pattern: RegExp; hint: string }>;
  /**
   * The default limits on steps, memory and library functions, beyond which a file loses points. It
   * is null if none apply.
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
   * The slips, which are small mistakes after which the kind's system can continue a run. An index
   * outside an array is always one, and is not listed. For each slip a rubric can have a watch,
   * which is a test that fails if any run has that slip.
   */
  slips?: string[];
  /** The rules that count as a crash, besides "halts". */
  crashRules?: Broken["rule"][];

  grammar: Grammar<Operation>;
  /** Tells someone who has mistyped a workload which words it may have. */
  grammarHelp: string;
  /**
   * Returns the first operation that would not be played as written, or null. A kind that always
   * plays every word leaves it out.
   */
  findDeadOperation?(operations: readonly Operation[]): DeadOperation | null;
  /**
   * The generators of workloads, by name. `variant` comes from the manifest, and is empty if that
   * gives none.
   */
  generators: Record<string, (random: Random, variant: string) => string[]>;
  /**
   * The generators that newer ones have replaced. A manifest may still name them, but `umix test
   * --random` leaves them out.
   */
  supersededGenerators?: string[];
  /**
   * For each generator, the variants that `umix test --random` plays. By default it plays only the
   * empty variant.
   */
  practiceVariants?: Record<string, string[]>;
  /**
   * Generators that only `umix test --random` uses. They cover the cases for which a rubric has
   * written tests.
   */
  practiceGenerators?: Record<string, (random: Random) => string[]>;
  /**
   * Expands one workload into those that `umix test` plays, for example to add preemptions. By
   * default it is played as written.
   */
  expandForPractice?(operations: readonly Operation[]): Operation[][];
  /**
   * Returns every situation (a case that a solution must handle) that the kind knows, and whether
   * these tests reach it. Without this method, `umix test` lists only the lines that no test ran.
   */
  situationsIn?(trials: readonly Trial<Operation>[]): Situation[];
  /**
   * This is called after a file has run out of steps during set-up, in the run that `violation`
   * describes. Returns whether it would also do so for the workload `operations`. The default is
   * true, since set-up code usually cannot see the workload.
   */
  wouldAlsoLoopInSetUp?(violation: Broken, operations: readonly Operation[]): boolean;
  /**
   * Returns settings that keep the same rules in force, such as the same policy, when a failing
   * program is run again. Without them, an edit of the student's file could seem to fix the failure
   * only because it selects easier rules.
   */
  settingsOfFailure?(violation: Broken): Record<string, unknown>;

  /** Yields smaller workloads that might fail in the same way, the smallest first. */
  smaller(operations: readonly Operation[]): Generator<Operation[]>;
  /**
   * Yields short workloads that resemble this one. They are tried if shrinking leaves a workload
   * that is too long to read.
   */
  shortWorkloadsLike?(operations: readonly Operation[]): Generator<string>;
  /** Returns the workload's size, which shrinking tries to minimise. */
  sizeOf(operations: readonly Operation[]): number;
  /**
   * The steps that shrinking's budget is charged for a call that never returns, which a run's usage
   * does not count. Set it if the kind allows one call many steps.
   */
  stepsOfAnEndlessCall?: number;
  /** Returns whether the workload forces a preemption. The default is false. */
  isPreempted?(operations: readonly Operation[]): boolean;
  /**
   * Returns the name of a failure's group, such as its policy. Groups may have different mistakes,
   * so they are examined separately.
   */
  groupOf?(operations: readonly Operation[], rule: string): string;
  /** Returns whether one mistake accounts for both failures. By default their ids must be equal. */
  hasSameCause?(pair: FailurePair<Operation, Broken>): boolean | Promise<boolean>;
  /** Returns the policy that a workload tests, if it names one. */
  policyIn?(operations: readonly Operation[]): string | undefined;
  /**
   * Writes the failure as a program. The run in `evidence` was made with the setting `onlyEvents`,
   * which leaves routine entries, such as which process runs at each tick, out of its kernel
   * events.
   */
  programOf?(
    evidence: Sighting<Operation, Broken>,
    comment: string[],
    language: Language,
  ): WrittenProgram;
  mistakes: Record<Id, Mistake>;
  /**
   * Returns the mistake that the evidence confirms. If none is confirmed, it returns null, or a
   * result with `isUnsure` set.
   */
  recognise(
    evidence: Evidence<Operation, Broken>,
  ): Recognition<Id> | null | Promise<Recognition<Id> | null>;
  narrator: Narrator;
  /** How much time before a violation its chart shows. By default it is 30. */
  chartLength?: number;
  /** Returns the charts that a report shows of a failure. By default it has none. */
  charts?(run: Run<Broken>, from: number, length: number): Chart[];
}
