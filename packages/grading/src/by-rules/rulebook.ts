/** What a kind must supply if its system checks rules as it plays a workload. */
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
  /** It takes the place of the catalogue's hint, where the evidence allows a sharper one. */
  hint?: string | undefined;
  /** Whole sentences that take the place of the violation's own account, where the evidence gives a clearer one. */
  symptom?: string | undefined;
  /** A sentence on what the violation does not say already. */
  detail?: string | undefined;
  /** The line to look at, if that is not the violation's own. */
  line?: number | null | undefined;
  /** If `line` has been shown to be the one to change, this sentence says how. */
  proof?: string | undefined;
  /** Without proof, up to three lines that may be the cause, the likeliest first. */
  suspects?: Diagnosis["suspects"];
}

/** A smallest failure, with what it was put down to. */
export interface Suspected<Operation, Broken extends Violation = Violation> extends Sighting<
  Operation,
  Broken
> {
  id: string;
  line: number | null;
  isUnsure: boolean;
}

/** Two failures of one file. Probes have the options of the test in which `further` showed. */
export interface FailurePair<Operation, Broken extends Violation> extends Prober<
  Operation,
  Broken
> {
  known: Suspected<Operation, Broken>;
  further: Suspected<Operation, Broken>;
}

/** An operation that a workload does not play as it is written. */
export interface DeadOperation {
  index: number;
  /** A whole sentence. */
  reason: string;
}

/** A student's test that passed, run again with its kernel events. */
export interface Trial<Operation> {
  run: Run;
  /** It is empty for a program. */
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
  /** The rules' numbers, with defaults. The kind's system gets them as its settings. */
  parametersSchema?: z.ZodObject;
  /** Returns the numbers of a kit's worked examples, which follow from the rules' own. */
  examplesUnder?(parameters: Record<string, unknown>): Record<string, KitValue>;
  /** What `umix run` may set besides, each with the values that it takes. */
  runSettings?: Record<string, RegExp>;
  /** The defaults of the rules of the code. It is null if none apply. */
  codeRules: {
    /** The keys are the units under which the kind's system counts steps. */
    freeSteps: Record<string, number>;
    typescript?: Partial<Allowances>;
    c?: Partial<Allowances>;
  } | null;

  /** The slips that the kind's system can go on past, besides a stray index. Each is also a watch. */
  slips?: string[];
  /** The rules that count as a crash, besides "halts". */
  crashRules?: Broken["rule"][];

  grammar: Grammar<Operation>;
  /** Tells someone who has mistyped a workload which words it may have. */
  grammarHelp: string;
  /** Finds the first operation that would have no effect, or another than its word says. */
  findDeadOperation(operations: readonly Operation[]): DeadOperation | null;
  /** Each returns workloads. `variant` is as in the manifest, or empty. */
  generators: Record<string, (random: Random, variant: string) => string[]>;
  /** Better ones have replaced these generators. A manifest may still name them, and practice leaves them out. */
  supersededGenerators?: string[];
  /** The variants with which `umix test --random` plays a generator. By default it has only "". */
  practiceVariants?: Record<string, string[]>;
  /** More generators for `umix test --random`, for what a rubric leaves to its written tests. */
  practiceGenerators?: Record<string, (random: Random) => string[]>;
  /** Returns the workloads that `umix test` plays for one that is given. By default it plays that one. */
  practiceForms?(operations: readonly Operation[]): Operation[][];
  /** Returns every situation that the kind knows, and whether these tests reach it. */
  situationsIn(trials: readonly Trial<Operation>[]): Situation[];
  /**
   * A file ran away while it was set up, as `violation` tells. Returns whether it must do the same
   * in the workload `operations`. By default it must, since setting up sees nothing of a workload.
   */
  startsAlike?(violation: Broken, operations: readonly Operation[]): boolean;

  /** Yields smaller workloads that might fail in the same way, the smallest first. */
  smaller(operations: readonly Operation[]): Generator<Operation[]>;
  /** Yields short workloads like this one, which are tried if it cannot be shrunk to a readable length. */
  shortWorkloadsLike?(operations: readonly Operation[]): Generator<string>;
  /** Shrinking lowers this number. */
  sizeOf(operations: readonly Operation[]): number;
  /** A run's usage leaves out a call that never ends. Where that call's budget is large, shrinking pays this for it. */
  stepsOfAnEndlessCall?: number;
  /** Returns whether the workload departs from the usual schedule. By default it does not. */
  isPreempted?(operations: readonly Operation[]): boolean;
  /** Failures of different groups may come from different mistakes, and are examined apart. */
  groupOf?(operations: readonly Operation[], rule: string): string;
  /** Returns whether one mistake accounts for both failures. By default their ids must be equal. */
  hasSameCause?(pair: FailurePair<Operation, Broken>): boolean | Promise<boolean>;
  /** Returns the policy that a workload tests, if it names one. */
  policyIn?(operations: readonly Operation[]): string | undefined;
  /** Writes the failure as a program. Its run was made with the setting `onlyEvents`. */
  programOf?(
    evidence: Sighting<Operation, Broken>,
    comment: string[],
    language: Language,
  ): WrittenProgram;
  mistakes: Record<Id, Mistake>;
  /** Names a mistake only if the evidence confirms it. Otherwise it is unsure, or returns null. */
  recognise(
    evidence: Evidence<Operation, Broken>,
  ): Recognition<Id> | null | Promise<Recognition<Id> | null>;
  narrator: Narrator;
  /** How much time before a violation its chart shows. By default it is 30. */
  chartLength?: number;
  charts(run: Run<Broken>, from: number, length: number): Chart[];
}
