/**
 * The compiler's output, which the runtime executes. It is plain data, so it can be copied into an
 * isolate.
 */

export interface CompiledModule {
  file: string;
  side: "kernel" | "program";
  /** Whether the code was compiled with the hooks for recording. */
  isRecorded: boolean;
  /**
   * The source lines that are instrumented for line coverage. It is empty unless this is a solution
   * compiled for recording.
   */
  statementLines: number[];
  /**
   * The body of a JavaScript function whose parameter `$` is the Runtime. The function returns the
   * entry points.
   */
  code: string;
  sites: Site[];
  functions: FunctionInfo[];
  /**
   * The entry points that are plain functions and are never reassigned. A plain function is
   * compiled without a state machine (see lowering/function.ts), and a call of one is never
   * suspended.
   */
  plainEntryPoints: string[];
}

/**
 * A source position that execution can reach. Compiled code refers to a site by its index in
 * `sites`.
 */
export interface Site {
  line: number;
  column: number;
  offset: number;
  /**
   * Whether the site is inside the arguments of debug output or Panic, or the operand of a `throw`.
   */
  isInMessageExpression: boolean;
  /** If the site is a call, this is the source text of the callee, for error messages. */
  callee: string;
}

/**
 * Returns undefined for code that has no source, whose index is negative. That case is tested first,
 * because V8 looks a negative index up as a property name, which is slow.
 */
export function siteAt({ sites }: CompiledModule, index: number): Site | undefined {
  return index < 0 ? undefined : sites[index];
}

export interface FunctionInfo {
  name: string;
  /** The site at which the function begins. */
  site: number;
  /**
   * The length of the function's compiled code. It bounds the work that a call can do between two
   * steps.
   */
  codeLength: number;
  /**
   * For each label inside a `try`, the label that an exception goes to. A label is a numbered point
   * at which the function's state machine can resume.
   */
  handlers: (number | undefined)[];
  /**
   * The function's variables, in the order in which its body returns their values at the label
   * INSPECT.
   */
  variables: VariableInfo[];
  /**
   * For each label, the indexes of the values that are live there, in the second of the two lists
   * that the body returns when it is called with STATE. Only a program that can be preempted has
   * this.
   */
  liveAt?: number[][];
}

export interface VariableInfo {
  name: string;
  /** Unlike the name, the key is unique within the function. */
  key: string;
  line: number;
  /** The variable is shown only while execution is between these two offsets in the source. */
  from: number;
  to: number;
}

/**
 * When a function's body is called with this label, it runs no code and returns the values of its
 * variables.
 */
export const INSPECT = -1;
/**
 * When a function's body is called with this label, it returns two lists of values. Those in the
 * first are always live. `liveAt` says which in the second are live.
 */
export const STATE = -2;

/**
 * The state machine of every large function has this name. The sandbox tells V8 not to optimise
 * functions with this name.
 */
export const LARGE_BODY_NAME = "$large";
