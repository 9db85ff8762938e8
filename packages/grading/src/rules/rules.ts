/** The handout's notes on grading: what a solution's code may cost and use. */

export type DeductedRule =
  "library-routine" | "dynamic-memory" | "slow-switch" | "large-statics" | "floating-point";

/** In the lists of routines, `*` stands for any text. */
export interface Allowances {
  freeStaticBytes: number;
  freeRoutines: string[];
  /** Free at boot, where they declare a table. */
  freeRoutinesAtLoad: string[];
  /** Calling one counts as dynamic memory, and not as a library routine. */
  allocators: string[];
}

/** Those that apply to one file. */
export interface CodeRules extends Allowances {
  /** A rule that is absent does not apply. */
  deductions: Partial<Record<DeductedRule, number>>;
  /** On average, for each unit of work such as a tick. The first is the one that a report shows. */
  freeSteps: Record<string, number>;
  /** Data may grow up to this size, as when a table fills. */
  freeGrowthBytes: number;
  /** What messages call the calls of its entry points. */
  callsNoun: string;
}

export const USUAL_DEDUCTIONS = {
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
