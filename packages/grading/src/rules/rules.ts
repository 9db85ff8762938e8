/**
 * The resource rules for a student's code: how many steps, how much memory and which library
 * routines (functions) a solution may use without losing points. In the names below, "free" means
 * allowed without a deduction.
 */

/** "slow-switch" applies to too many steps in any unit of work, not only in a context switch. */
export type DeductedRule =
  "library-routine" | "dynamic-memory" | "slow-switch" | "large-statics" | "floating-point";

/**
 * What a solution may use without losing points. In the lists of routines, `*` stands for any text.
 */
export interface Allowances {
  freeStaticBytes: number;
  freeRoutines: string[];
  /**
   * These routines are allowed only in module-level and initialisation code, where a student needs
   * them to create a fixed-size array or object.
   */
  freeRoutinesAtLoad: string[];
  /** A call of one of these routines counts as dynamic memory, and not as a library routine. */
  allocators: string[];
}

/** The limits and deductions that apply to one file, given its language. */
export interface CodeRules extends Allowances {
  /** The points that each rule costs. A rule that is absent does not apply. */
  deductions: Partial<Record<DeductedRule, number>>;
  /**
   * For each unit of work, such as a tick, the average steps that it may take without a deduction.
   * A report shows the first unit.
   */
  freeSteps: Record<string, number>;
  /** Data may grow up to this size without a deduction, as it does when a table fills. */
  freeGrowthBytes: number;
  /** The plural noun that messages use for calls of the file's entry points, such as "switches". */
  callsNoun: string;
}

export const DEFAULT_DEDUCTIONS = {
  "library-routine": 10,
  "dynamic-memory": 15,
  "slow-switch": 5,
  "large-statics": 5,
};

export const C_ALLOWANCES: Allowances = {
  freeStaticBytes: 1024,
  freeRoutines: [],
  freeRoutinesAtLoad: [],
  allocators: ["malloc", "calloc", "realloc", "free"],
};

export const TYPESCRIPT_ALLOWANCES: Allowances = {
  freeStaticBytes: 2048,
  freeRoutines: ["*Error"],
  freeRoutinesAtLoad: [
    "*Array*",
    "Object.freeze",
    "Object.seal",
    "Object.create",
    "Object.fromEntries",
    "Function.prototype.bind",
    "Symbol",
  ],
  allocators: [],
};
