/** The handout's notes on grading, as numbers and lists that a grader's manifest can change. */
import type { KernelFacts } from "#umix";

export type DeductedRule = "library-routine" | "dynamic-memory" | "slow-switch" | "large-statics";

/** In the lists of routines, `*` stands for any text. */
export interface LanguageRules {
  freeStepsPerSwitch: number;
  freeStaticBytes: number;
  freeRoutines: string[];
  /** Free while the kernel loads, where they declare a table. */
  freeRoutinesAtLoad: string[];
  /** Calling one counts as dynamic memory, and not as a library routine. */
  allocators: string[];
}

export interface Rules {
  deductions: Record<DeductedRule, number>;
  maxDeduction: number;
  typescript: LanguageRules;
  c: LanguageRules;
  /** The edition of C in which the kernel keeps the contexts, and so must copy and store them. */
  cLater: LanguageRules;
}

const C_RULES: LanguageRules = {
  freeStepsPerSwitch: 80,
  freeStaticBytes: 1024,
  freeRoutines: [],
  freeRoutinesAtLoad: [],
  allocators: ["malloc", "calloc", "realloc", "free"],
};

export const DEFAULT_RULES: Rules = {
  deductions: { "library-routine": 10, "dynamic-memory": 15, "slow-switch": 5, "large-statics": 5 },
  maxDeduction: 30,
  typescript: {
    freeStepsPerSwitch: 80,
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
  },
  c: C_RULES,
  cLater: {
    ...C_RULES,
    freeStepsPerSwitch: 180,
    freeStaticBytes: 3072,
    freeRoutines: ["memcpy", "memmove", "bcopy"],
  },
};

export function rulesFor(rules: Rules, { language, edition }: KernelFacts): LanguageRules {
  if (language === "typescript") return rules.typescript;
  return edition === "later" ? rules.cLater : rules.c;
}
