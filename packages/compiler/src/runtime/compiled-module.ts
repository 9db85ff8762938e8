/** What the compiler hands to the runtime. It is plain data, and crosses into an isolate. */

export interface CompiledModule {
  file: string;
  side: "kernel" | "program";
  /** Whether it has the hooks of a recording. */
  isRecorded: boolean;
  /** The lines that a run can note. Only a solution with hooks has any. */
  statementLines: number[];
  /** The body of a function of `$`, the Runtime. It gives the entry points. */
  code: string;
  sites: Site[];
  functions: FunctionInfo[];
  /** The entry points that are always the same plain function, and so always run to their end. */
  plainEntryPoints: string[];
}

/** A place in the source where execution can be. */
export interface Site {
  line: number;
  column: number;
  offset: number;
  /** Within the arguments of debug output or Panic, or the operand of a `throw`. */
  forMessage: boolean;
  /** For a call, how the source spells what is called. */
  callee: string;
}

export interface FunctionInfo {
  name: string;
  /** Where it begins. */
  site: number;
  /** The length of its compiled code, which bounds the work of a call that no further step counts. */
  characters: number;
  /** For each label inside a `try`, the label that an exception goes to. */
  handlers: (number | undefined)[];
  /** In the order in which the function's body gives their values at the label INSPECT. */
  variables: VariableInfo[];
  /**
   * For each label, the indexes of the values at STATE that may still be read from there on. Only a
   * program that can be preempted has it.
   */
  liveAt?: number[][];
}

export interface VariableInfo {
  name: string;
  /** Unlike the name, this is unique in its function. */
  key: string;
  line: number;
  /** The offsets between which it has a value worth showing. */
  from: number;
  to: number;
}

export const INSPECT = -1;
/** At this label a body returns two lists: what is always live, and what `liveAt` chooses from. */
export const STATE = -2;

/** The name of every large function's state machine, by which V8 is told not to optimise it. */
export const LARGE_BODY_NAME = "$large";
