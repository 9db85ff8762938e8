/**
 * The options and the results of a run. All of them are plain data, so they can cross into and out
 * of the sandbox.
 */
import type { RecordingWindow, ScheduleSearch, RawRecording } from "#protocol";
import type { LibraryCall, Position } from "./compilation.ts";
import type { Halt } from "./halt.ts";
import type { StaticSize, Variable } from "./machine.ts";
import type { Trace } from "./trace.ts";

/**
 * A test that is given as data and not as a program. Its format depends on the kind of assignment:
 * either an array of encoded system calls, or text with one workload (a list of actions) on each
 * line.
 */
export type Script = Int8Array | string;

/**
 * The identifier through which compiled code reads `RunOptions.chosenEdit`. It names a global in
 * TypeScript, and a function in C.
 */
export const CHOSEN_EDIT_IDENTIFIER = "__umix_chosen_edit";

export interface RunOptions {
  /**
   * The maximum number of kernel events to keep, starting at the time `kernelEventsFrom`. By
   * default none is kept.
   */
  kernelEvents?: number;
  kernelEventsFrom?: number;
  /** Record this window of the run's time, statement by statement, and end the run after it. */
  record?: RecordingWindow;
  /** Measure line coverage of the student's file. This cannot be combined with `record`. */
  measuresCoverage?: boolean;
  /**
   * The number of the trial edit that is active in this run. To find a failure's cause, the grader
   * compiles many small edits of the student's code into one file, and each edit takes effect only
   * if this is its number.
   */
  chosenEdit?: number;
  /**
   * Lowers every step limit to this number, so that an edit which loops for ever is stopped early.
   */
  maxSteps?: number;
  /** Keep the text that DPrintf and console.log print. */
  debugOutput?: boolean;
  /**
   * Measure the size of the static variables after loading, after 64, 256, 1,024… calls, and at the
   * halt.
   */
  measureStatics?: boolean;
  /**
   * Numbers of kernel calls, in rising order. A snapshot of the kernel is taken after each. The
   * first snapshot is compared with the second, the third with the fourth, and so on.
   */
  compareStateAfter?: number[];
  /**
   * The lapses that do not end the run. A lapse is a broken rule after which a run can continue
   * (see lapse.ts). The default is STRAY_INDEX alone.
   */
  nonFatalLapses?: string[];
  /**
   * A lapse that ends this run although `nonFatalLapses` lists it. The grader sets this while it
   * shrinks and shows a workload that has this lapse.
   */
  fatalLapse?: string | undefined;
  /**
   * Settings that only the simulation for this kind of assignment reads, such as the thresholds of
   * its rules.
   */
  settings?: Record<string, unknown>;
}

/**
 * The progress of a search of every schedule. It has stored `states` states, and will stop at
 * `maxStates`.
 */
export interface SearchProgress {
  states: number;
  maxStates: number;
}

/**
 * An event that is kept to explain a run to the student. Unlike the trace, it never decides a test.
 */
export interface KernelEvent {
  /** The type of the event. Each kind of assignment defines its own types. */
  kind: string;
  /** The time of the event, in the unit that the kind of assignment uses, such as ticks. */
  at: number;
  pid: number;
  /** A value that is not an integer is stored as text. */
  value: number | string;
  position: Position | null;
  locals: Variable[];
  statics: Variable[];
}

/**
 * A warning at run time about something suspicious that the code did, which did not stop the run.
 */
export interface Remark {
  name: string;
  message: string;
  position: Position | null;
  /** The index that was used, if the remark is about an index outside an array of known size. */
  index?: number | undefined;
}

/**
 * A stray index is an index outside a C array. This is the name of its remark, its rule and its
 * lapse.
 */
export const STRAY_INDEX = "stray-index";

export function findStrayIndexRemark({ usage }: Run): Remark | undefined {
  return usage.remarks.find(({ name }) => name === STRAY_INDEX);
}

export interface Usage {
  /** The number of calls of the student's entry points. */
  calls: number;
  /** The steps taken in those calls, not counting the steps of debug output. */
  steps: number;
  /** For each unit of work, such as "tick", how many there were and how many steps they took. */
  costs: Record<string, { count: number; steps: number }>;
  /** The steps taken by the module-level code. */
  loadSteps: number;
  /** Whether some pair of snapshots from `compareStateAfter` differed, or could not be taken. */
  stateChanged: boolean;
  /** The source position at which the most steps were taken. */
  busiestPosition: Position | null;
  libraryCalls: LibraryCall[];
  /**
   * One sample for each time that the static variables were measured. It has their sizes, and the
   * number of calls that had been made by then.
   */
  staticSamples: { calls: number; sizes: StaticSize[] }[];
  remarks: Remark[];
}

/**
 * The name of a rule that was broken, with the facts that a diagnosis needs. Each kind of
 * assignment defines a union with one member for each of its rules.
 *
 * The types build on each other. A Breach is a BrokenRule with its description for the student, and
 * a Violation is a Breach with the point in the run at which it happened.
 */
export interface BrokenRule {
  rule: string;
  facts?: object;
}

/** The rule that every kind of assignment has: the student's code must not halt the system. */
export interface NoHaltRule {
  rule: "halts";
}

/** A broken rule, with the text that tells the student what was expected and what happened. */
export type Breach<Rule extends BrokenRule = BrokenRule> = Rule & {
  expected: string;
  actual: string;
  /** The line in the student's file, if one is known. */
  line?: number | null | undefined;
  /**
   * This is set if the breach is a lapse, which means that a run can continue after it. The value
   * is the lapse's name. A Violation has this field only if the run did continue.
   */
  lapse?: string | undefined;
};

/** How far a run has come. */
export interface Progress<State extends object = object> {
  /** The current time, in the same unit as `KernelEvent.at`. */
  at: number;
  /**
   * The prefix of the workload that reproduces the run up to this point. It is empty for a program.
   */
  workload: string;
  /** What the assignment's diagnoses need to know about the run so far. */
  state: State;
}

/** A breach, together with how far the run had come when it happened. */
export type Violation<Rule extends BrokenRule = BrokenRule, State extends object = object> = Breach<
  Rule | NoHaltRule
> &
  Progress<State> & { line: number | null };

export interface Run<Broken extends Violation = Violation> {
  trace: Trace;
  halt: Halt;
  /**
   * The most serious violation, or the first of several that are equally serious. In every kind, a
   * halt in the kernel is a violation. For a script, `halt` and `kernelEvents` are reported as if
   * the run had ended at this violation.
   */
  violation: Broken | null;
  /**
   * The violations after which the run continued. Of those with the same rule and lapse, only the
   * first is kept.
   */
  lapses: Broken[];
  usage: Usage;
  kernelEvents: KernelEvent[];
  /** How far the search came, if the script asked for a search of every schedule. */
  search?: ScheduleSearch | undefined;
  /** The raw recording of each statement, if the option `record` asked for one. */
  tape?: RawRecording | undefined;
  /**
   * Line coverage, if `measuresCoverage` is set: the lines at which a statement begins, split by
   * whether they ran. Both lists are in rising order.
   */
  lines?: { run: number[]; notRun: number[] } | undefined;
  /** The pieces of debug output. `at` is the number of trace events that came before a piece. */
  debugOutput: { at: number; kernelEventsBefore: number; text: string }[];
}
