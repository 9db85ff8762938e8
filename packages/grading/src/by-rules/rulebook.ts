/** What a kind must supply if its system checks rules as it plays a workload. */
import type { Chart } from "#protocol";
import type { Kind, Random, Run, Violation } from "#umix";
import type * as z from "zod";
import type { Allowances } from "../rules/rules.ts";

export interface Mistake {
  title: string;
  hint: string;
}

/** What a failing file was seen to do. */
export interface Evidence {
  /** In the smallest workload that breaks the rule, whose words these are. */
  violation: Violation;
  words: string[];
  /** With its kernel events. */
  run: Run;
  source: string;
}

export interface Recognition<Id extends string = string> {
  id: Id;
  /** What the violation does not say already. */
  detail?: string | undefined;
  /** If that of the violation is not the one to look at. */
  line?: number | null | undefined;
}

export interface Rulebook<Id extends string = string> {
  kind: Kind;
  /** The rules' numbers, with defaults. The kind's system gets them as its settings. */
  parametersSchema?: z.ZodObject;
  /** What `umix run` may set besides, each with the values that it takes. */
  runSettings?: Record<string, RegExp>;
  /** The defaults of the rules of the code. Null if none apply. */
  codeRules: {
    /** By the units under which the kind's system counts steps. */
    freeSteps: Record<string, number>;
    typescript?: Partial<Allowances>;
    c?: Partial<Allowances>;
  } | null;
  /** Matches each word that a workload may have. */
  word: RegExp;
  /** Says what those are. */
  grammar: string;
  /** Each gives workloads. `variant` is as in the manifest, or empty. */
  generators: Record<string, (random: Random, variant: string) => string[]>;
  /** What `umix test` makes of a workload. */
  practise?(workload: string): string;
  /** Smaller workloads that might fail in the same way, the smallest first. */
  smaller(words: readonly string[]): Iterable<string[]>;
  /** Shrinking lowers this. By default it is `sizeOfWords`. */
  sizeOf?(words: readonly string[]): number;
  /** Failures of different groups may come from different mistakes, and are examined apart. */
  groupOf?(words: readonly string[], rule: string): string;
  /** The same failure as a program, from a run with its kernel events and the setting `onlyEvents`. */
  programOf?(run: Run, comment: string[]): { fileName: string; source: string; excerpt: string };
  mistakes: Record<Id, Mistake>;
  recognise(evidence: Evidence): Recognition<Id> | null;
  /** How much time before a violation its chart shows. By default 30. */
  chartLength?: number;
  charts(run: Run, from: number, length: number): Chart[];
}
