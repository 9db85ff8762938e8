/** What is asked of a run, and what comes of it. All of it is plain data. */
import type { RecordingWindow, ScheduleSearch, Tape } from "#protocol";
import type { LibraryCall, Position } from "./compilation.ts";
import type { Halt } from "./halt.ts";
import type { StaticSize, Variable } from "./machine.ts";
import type { Trace } from "./trace.ts";

/** A test as data, which only its kind can read: packed calls, or workloads on lines of text. */
export type Script = Int8Array | string;

/** The name by which compiled code reads `chosenEdit`: a global in TypeScript, and a function in C. */
export const CHOSEN_EDIT = "__umix_chosen_edit";

export interface RunOptions {
  /** How many kernel events to record, from the moment `kernelEventsFrom` on. Default none. */
  kernelEvents?: number;
  kernelEventsFrom?: number;
  /** Record this window, and end the run after it. */
  record?: RecordingWindow;
  /** Note which lines of the student's file run. This cannot be combined with `record`. */
  notesLines?: boolean;
  /** What CHOSEN_EDIT gives. The search for a cause compiles many edits into one file, and picks one so. */
  chosenEdit?: number;
  /** Lowers each limit on steps to this, so that an edit which loops for ever is soon given up. */
  mostSteps?: number;
  /** Keep what DPrintf and console.log print. */
  debugOutput?: boolean;
  /** Measure the statics after loading, after 64, 256, 1,024… calls, and at the halt. */
  measureStatics?: boolean;
  /** Counts of calls, in rising order and in pairs, after which to compare the kernel's state. */
  compareStateAfter?: number[];
  /** The lapses that do not end the run. By default that is only a stray index. */
  goesOnPast?: string[];
  /** One of those that ends this run all the same, so that it can be shrunk and shown. */
  stopsAt?: string | undefined;
  /** For the kind's own system, such as the numbers of its rules. */
  settings?: Record<string, unknown>;
}

/** How many states a search of every schedule has stored, and at how many it will be cut off. */
export interface SearchProgress {
  states: number;
  mostStates: number;
}

/** A moment in a run. It explains the run, and is never compared. */
export interface KernelEvent {
  /** Each kind of assignment has its own. */
  kind: string;
  /** When, as the kind counts time. */
  at: number;
  pid: number;
  /** What is no integer is given as its description. */
  value: number | string;
  position: Position | null;
  locals: Variable[];
  statics: Variable[];
}

/** Something odd that did not stop the run. */
export interface Remark {
  name: string;
  message: string;
  position: Position | null;
  /** For a stray index into an array that the source names, this is the index. */
  index?: number | undefined;
}

/** The name of the remark, the rule and the lapse for an index outside a C array. */
export const STRAY_INDEX = "stray-index";

export function strayIndexIn({ usage }: Run): Remark | undefined {
  return usage.remarks.find(({ name }) => name === STRAY_INDEX);
}

export interface Usage {
  /** Of the student's entry points. */
  calls: number;
  /** Without those of debug output. */
  steps: number;
  /** The same by what they were for, such as "tick". */
  costs: Record<string, { count: number; steps: number }>;
  loadSteps: number;
  /** The kernel's state differed, or could not be seen, at some pair of `compareStateAfter`. */
  stateChanged: boolean;
  busiestPosition: Position | null;
  libraryCalls: LibraryCall[];
  staticSamples: { calls: number; sizes: StaticSize[] }[];
  remarks: Remark[];
}

/** Each kind has a union of these, with a member for each rule and what a diagnosis needs of it. */
export interface BrokenRule {
  rule: string;
  facts?: object;
}

/** The rule that every kind has: the student's code must not halt the system. */
export interface Halts {
  rule: "halts";
}

/** A broken rule, with the words in which the student is told of it. */
export type Breach<Rule extends BrokenRule = BrokenRule> = Rule & {
  expected: string;
  actual: string;
  /** The line in the student's file, if one is known. */
  line?: number | null | undefined;
  /** The sort of lapse, if the run can go on. A violation has it only if the run did go on. */
  lapse?: string | undefined;
};

/** How far a run has come. */
export interface Progress<State extends object = object> {
  /** The time, as the kind counts it in kernel events. */
  at: number;
  /** The prefix of the workload that brings a run this far. It is empty for a program. */
  workload: string;
  /** What the kind's diagnoses need to know of the run so far. */
  state: State;
}

export type Violation<Rule extends BrokenRule = BrokenRule, State extends object = object> = Breach<
  Rule | Halts
> &
  Progress<State> & { line: number | null };

export interface Run<Broken extends Violation = Violation> {
  trace: Trace;
  halt: Halt;
  /**
   * The gravest rule that was broken, and the first of equally grave ones. A halt in the kernel breaks
   * one in every kind. A script's `halt` and `kernelEvents` are as if its run had ended there.
   */
  violation: Broken | null;
  /** What the run went on past, with the first breach of each rule. */
  lapses: Broken[];
  usage: Usage;
  kernelEvents: KernelEvent[];
  /** It is there if the script asked for every schedule. It says how far that search came. */
  search?: ScheduleSearch | undefined;
  /** It is there if the run was recorded. */
  tape?: Tape | undefined;
  /** It is there if the run noted lines. It has the lines at which a statement begins, in rising order. */
  lines?: { run: number[]; notRun: number[] } | undefined;
  /** Each piece with the number of trace events, and of kernel events, before it. */
  debugOutput: { at: number; kernelEventsBefore: number; text: string }[];
}
