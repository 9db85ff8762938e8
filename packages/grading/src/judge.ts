/** What grading asks of a kind of assignment. */
import type { Chart, PublicTest, Recording, Report } from "#protocol";
import { DEFAULT_SOURCE_LIMITS, languageOf } from "#umix";
import type { Diagnostic, Halt, KernelFacts, Kind, Run, RunOptions, Runner } from "#umix";
import type { RunRequest, Session, SessionOptions, SourceFile } from "#umix";
import type * as z from "zod";
import type { Terms } from "./grader/terms.ts";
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
  terms: Terms;
  /** For the fields of `privateShape`. */
  manifest: object;
}

export type Explanation = Pick<
  Report,
  "diagnosis" | "furtherDiagnoses" | "smallestFailingProgram" | "timeline" | "charts"
>;

/** The sandbox runs nothing more of a file once that has met a backstop. */
export const SKIPPED_AFTER_BACKSTOP =
  "A test is skipped once an earlier one has used too much time or memory.";

export interface Outcome extends PublicTest {
  /** The part of the test's points that it earns. */
  share: number;
  /** Null if it was skipped, or has no run of its own. */
  run: Run | null;
}

/** One run on which the search for a cause tries its edits. */
export interface EditTrial {
  request: RunRequest;
  /** A lapse that the run went on past does not count here. */
  isFailedBy(run: Run): boolean;
}

/** A session with the student's file loaded. */
export interface Subject {
  session: Session;
  facts: KernelFacts;
  source: string;
}

/** The grading of one file against a suite. The methods are called once each, in this order. */
export interface Examination {
  runPublic(): Promise<Outcome[]>;
  /** Gives the outcomes of all tests, the public ones too. */
  runHidden(): Promise<Outcome[]>;
  explain(): Promise<Explanation>;
}

export interface Coverage {
  /** What the tests put a file through. */
  lines: string[];
  gaps: string[];
  /** For `grader check --json`. */
  details: object;
}

/** A grader's tests made ready for one seed: all that is the same for every file. */
export interface Suite {
  examine(subject: Subject): Examination;
  coverage(): Coverage;
  /** Tries a file that passed against tests from outside the grader. */
  passesSecondOpinion(subject: Subject): Promise<boolean>;
}

/** A program that can test nothing: it does not compile, or never finishes under any solution. */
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

export interface Practice {
  /** Its `runHidden` adds runs that only measure, and which no report lists. */
  examine(subject: Subject): Examination;
  /** Complete once the examination has run. */
  brokenPrograms: BrokenProgram[];
  /** Those that are known without the student's file. It is empty if the kind has `findSituations`. */
  situations: Situation[];
  /** For a file that has passed every test. */
  findSituations?(session: Session): Promise<Situation[]>;
  /** The runs that the tests make, the quickest first where the kind can tell. */
  requests: RunRequest[];
}

/** How a kind that is judged by rules lets `umix run` play and draw its workloads. */
export interface Player {
  /** What a run may be told, each with the values that it takes. */
  settings: Record<string, RegExp>;
  /** Says why a workload cannot be played, or returns null if it can. */
  problemWith(workload: string): string | null;
  /** Says why a workload that can be played does not test what it seems to, or returns null. */
  flawIn(workload: string): string | null;
  optionsUnder(terms: Terms, settings: Record<string, string>): RunOptions;
  charts(run: Run, from: number, length: number): Chart[];
}

/** One of Umix's events, with who was running. */
export interface NarratedEvent {
  kind: string;
  value: number | string;
  pid: number;
}

/** How a kind puts a recording into words. */
export interface Narrator {
  /** Returns what the time of a run counts, in the singular. */
  unitOf(run: "program" | "workload"): string;
  /** What runs: "process", "car" or "thread". */
  actor: string;
  /** Returns a sentence with no capital and no full stop, for any event of the kind's own. */
  describe(event: NarratedEvent): string;
  /** For a kind that has one right run: returns a function that sets that run beside a recording. */
  comparerFor?(
    runner: Runner,
    program: SourceFile,
  ): Promise<((recording: Recording, actual: Run) => Recording) | undefined>;
}

/** A change to a right solution's source, for `grader check`. */
export interface Mutation {
  line: number;
  description: string;
  text: string;
}

export interface Judge<Own extends Terms = Terms> {
  kind: Kind;
  /** The fields of a manifest that students may know. */
  termsSchema: z.ZodObject & z.ZodType<Own>;
  /** A manifest's further fields. */
  privateShape?: z.ZodRawShape;
  generatorSchema: z.ZodType<{ kind: string }>;
  /** The generators that play nothing, and judge the runs of the other tests. */
  watches?: string[];
  /** Null where no deductions apply. */
  codeRules(terms: Own, facts: Pick<KernelFacts, "language" | "edition">): CodeRules | null;
  /** Further values for the text of a kit, such as the numbers in the rules. */
  kitValues?(terms: Own): object;
  editionUnder?(terms: Own): string | undefined;
  /** Throws a GraderError if a test can judge nothing. */
  prepare(runner: Runner, rubric: Rubric, seed: string): Promise<Suite>;
  practise(runner: Runner, terms: Own, tests: OwnTests): Promise<Practice>;
  /** The tests of `umix test --random`. They depend on the kind and the terms, and on no rubric. */
  prepareGenerated(runner: Runner, terms: Own, seed: string): Promise<Suite>;
  /**
   * Returns the runs that repeat one of this judge's outcomes, the quickest first. Those of a failure
   * end where it showed. `smallest` is a workload that the failure has been shrunk to.
   */
  trialsOf(outcome: Outcome, smallest?: string): EditTrial[];
  /** Failures of different groups, such as a scheduler's policies, may come from different mistakes. */
  groupOf?(failure: Outcome): string | undefined;
  /** Mutants that imitate the design mistakes which students make in this assignment. */
  mutationsOf?(solution: SourceFile): Mutation[];
  /** Null where tests are programs alone. */
  player: Player | null;
  narrator: Narrator;
}

export function sessionOptionsUnder(
  judge: Judge,
  terms: Terms,
  kernel: SourceFile | null,
): SessionOptions {
  const { sourceNesting: nesting = DEFAULT_SOURCE_LIMITS.nesting, ...limits } = terms.limits;
  const edition =
    kernel && languageOf(kernel.name) === "c" ? judge.editionUnder?.(terms) : undefined;
  return {
    kind: judge.kind.name,
    kernel,
    edition,
    limits,
    sourceLimits: { nesting },
    allowBuiltin: false,
  };
}
