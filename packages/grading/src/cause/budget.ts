/**
 * The search for a failure's cause counts its work in steps and not in time, so that it gives the
 * same result on every machine. Work other than running the student's code is charged at about ten
 * million steps for each second that it typically takes.
 */
import { withoutComments, type Language, type Run } from "#umix";
import { estimatedCallSteps } from "../run-cost.ts";

/** Setting a run up and reporting on it takes about as long as this many steps. */
export const OVERHEAD_STEPS_PER_RUN = 9000;
/** Visiting one state in a search of every schedule takes about as long as this many steps. */
const STEPS_PER_SEARCH_STATE = 30;

/**
 * Compiling takes about as long as `start` steps, plus `perCharacter` steps for each character of
 * code.
 */
const COMPILE_COST: Record<Language, { start: number; perCharacter: number }> = {
  c: { start: 400_000, perCharacter: 280 },
  typescript: { start: 300_000, perCharacter: 50 },
};

/** Returns what a run costs the budget: the steps that it executed, plus the overhead. */
export function estimatedStepsOf({ usage, search }: Run): number {
  const searching = search === undefined ? 0 : search.states * STEPS_PER_SEARCH_STATE;
  return OVERHEAD_STEPS_PER_RUN + usage.loadSteps + estimatedCallSteps(usage) + searching;
}

export class Budget {
  #left: number;
  readonly #parent: Budget | undefined;

  /** Steps that are spent from this budget are also spent from the enclosing budget `parent`. */
  constructor(steps: number, parent?: Budget) {
    this.#left = steps;
    this.#parent = parent;
  }

  get left(): number {
    return Math.min(this.#left, this.#parent?.left ?? Infinity);
  }

  get isSpent(): boolean {
    return this.left <= 0;
  }

  spend(steps: number): void {
    this.#left -= steps;
    this.#parent?.spend(steps);
  }

  spendOnCompiling(language: Language, text: string): void {
    const { start, perCharacter } = COMPILE_COST[language];
    this.spend(start + perCharacter * withoutComments(text).length);
  }
}
