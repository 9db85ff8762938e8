/**
 * Tries many edits of a student's file on a few short runs, so that only the promising ones go
 * through all the tests. Each such run is called a trial (see trial.ts). A schema (as in mutant
 * schemata) is a copy of the file with many edits compiled in. Each run enables one edit, by its
 * number (see schema.ts).
 */
import { DEFAULT_SOURCE_LIMITS, UNFAIRNESS, isLimit, traceLength } from "#umix";
import type { Run, RunOutcome, Session, SessionResult } from "#umix";
import { estimatedStepsOf, type Budget } from "./budget.ts";
import type { Effect } from "./edit-queue.ts";
import { applyEdit, type Edit } from "./edits/edit.ts";
import { canCompileInBatch, schemaOf } from "./schema.ts";
import { updateCost, passesTrial, stepLimitFor, type Goal, type CostedTrial } from "./trial.ts";
import type { FileUnderRepair } from "./file-under-repair.ts";

/** An edit that has been tried. */
export interface Candidate {
  edit: Edit;
  /** What the edit did to the first of the trials. */
  effect: Effect;
  /** How many failing trials the edit makes pass. */
  fixedTrialCount: number;
  /** Whether the edit has passed every "must-pass" trial that it was tried on. */
  isViable: boolean;
}

interface NumberedCandidate extends Candidate {
  /** The number that selects the edit in its schema. */
  number: number;
}

/**
 * The compiler's limits are raised, because a schema is longer and more deeply nested than the file
 * that it is made from.
 */
const SOURCE_LIMITS = {
  bytes: 4 * DEFAULT_SOURCE_LIMITS.bytes,
  nesting: 2 * DEFAULT_SOURCE_LIMITS.nesting,
  errors: 1000,
};
/** How many times a batch is compiled, each time without the edits that caused errors. */
const MAX_COMPILE_ATTEMPTS = 5;
/**
 * The step budget for running all viable edits on one trial. It does not apply to the first trial.
 * If the budget is too small, only the likeliest edits are run.
 */
const MAX_STEPS_PER_TRIAL = 1_000_000;
/** No further trial is begun once the trials after the first have taken this many steps together. */
const MAX_STEPS_FOR_LATER_TRIALS = 4_000_000;

/**
 * Returns a summary of how the run ended. An edit that leaves the summary unchanged probably had no
 * effect on the run.
 */
function summaryOfEnding(run: RunOutcome | undefined): string {
  if (run?.status !== "ran") return "";
  const { violation, halt, trace }: Run = run;
  return [violation?.at, violation?.actual, halt.cause, traceLength(trace)].join();
}

export class Screener {
  readonly #studentFile: FileUnderRepair;
  readonly #goal: Goal;
  readonly #budget: Budget;

  constructor(studentFile: FileUnderRepair, goal: Goal, budget: Budget) {
    this.#studentFile = studentFile;
    this.#goal = goal;
    this.#budget = budget;
  }

  /**
   * Tries the edits, and returns those that compiled. Those that fixed the most trials come first,
   * and among them the likeliest.
   */
  async try(edits: readonly Edit[], trials: readonly CostedTrial[]): Promise<Candidate[]> {
    const { outline } = this.#studentFile;
    const together = edits.filter(canCompileInBatch);
    const candidates = await this.#tryTogether(together, trials);
    for (const edit of edits.filter((one) => !canCompileInBatch(one))) {
      const result = await this.#tryText(applyEdit(edit, outline), [edit], trials);
      if (result.status === "done") candidates.push(...result.value);
    }
    return candidates.sort(likeliestFirst);
  }

  /**
   * Tries the edits in one schema. Edits are made without knowing types, so some may not compile.
   * Those on the lines of the compiler's errors are dropped, and the rest are compiled again.
   */
  async #tryTogether(edits: readonly Edit[], trials: readonly CostedTrial[]): Promise<Candidate[]> {
    let left = edits;
    for (let attempt = 0; attempt < MAX_COMPILE_ATTEMPTS && left.length > 0; attempt++) {
      const schema = schemaOf(this.#studentFile.outline, left);
      const result = await this.#tryText(schema.text, schema.edits, trials);
      if (result.status === "done") return result.value;
      const lines = result.errors.map(({ position }) => position?.line ?? 0);
      const uncompilableEdits = new Set(
        lines.flatMap((line) => schema.editsOnLine.get(line) ?? []),
      );
      left =
        uncompilableEdits.size > 0
          ? left.filter((edit) => !uncompilableEdits.has(edit))
          : left.slice(0, left.length / 2);
    }
    return [];
  }

  #tryText(
    text: string,
    edits: readonly Edit[],
    trials: readonly CostedTrial[],
  ): Promise<SessionResult<Candidate[]>> {
    const { language } = this.#studentFile.outline;
    // Every attempt is charged the base cost of compiling, since a rejected file is only parsed. A
    // file that compiles is also charged the full cost, below.
    this.#budget.spendOnCompiling(language, "");
    return this.#studentFile.withEditedText(
      text,
      { sourceLimits: SOURCE_LIMITS },
      ({ session }) => {
        this.#budget.spendOnCompiling(language, text);
        return this.#tryInSession(session, edits, trials);
      },
    );
  }

  /**
   * Runs the trial once for each edit's number. An edit's number is its index plus one, and 0
   * selects the unchanged file.
   */
  async #run(
    session: Session,
    trial: CostedTrial,
    numbers: readonly number[],
  ): Promise<RunOutcome[]> {
    const maxSteps = stepLimitFor(trial);
    // Unfair scheduling fails a trial, so the run stops there. A normal run would continue.
    const { fatalLapse = UNFAIRNESS } = trial.request;
    const runs = await session.run(
      numbers.map((chosenEdit) => ({
        ...trial.request,
        fatalLapse,
        maxSteps,
        chosenEdit,
      })),
    );
    for (const run of runs) {
      // A run's usage may leave out the steps of a call that never returned, so they are added
      // here.
      if (run.status === "ran")
        this.#budget.spend(estimatedStepsOf(run) + (isLimit(run.halt) ? maxSteps : 0));
    }
    return runs;
  }

  #passes(trial: CostedTrial, run: RunOutcome | undefined): boolean {
    return run?.status === "ran" && passesTrial(trial, run, this.#goal);
  }

  async #tryInSession(
    session: Session,
    edits: readonly Edit[],
    [first, ...rest]: readonly CostedTrial[],
  ): Promise<Candidate[]> {
    if (first === undefined) throw new Error("Screening needs at least one trial");
    const [unchanged, ...runs] = await this.#run(session, first, [
      0,
      ...edits.map((_, index) => index + 1),
    ]);
    const candidates = edits.map((edit, index): NumberedCandidate => {
      const isViable = this.#passes(first, runs[index]);
      const isChanged = summaryOfEnding(runs[index]) !== summaryOfEnding(unchanged);
      const effect: Effect = isViable ? "fixed" : isChanged ? "changed" : "none";
      return { edit, effect, fixedTrialCount: Number(isViable), isViable, number: index + 1 };
    });

    const budgetFloor = this.#budget.left - MAX_STEPS_FOR_LATER_TRIALS;
    for (const trial of rest) {
      const viable = candidates.filter(({ isViable }) => isViable).sort(likeliestFirst);
      if (viable.length === 0 || this.#budget.left < budgetFloor) break;
      await this.#tryFurther(session, trial, viable);
    }
    return candidates;
  }

  /** Runs the trial on as many viable edits as fit in MAX_STEPS_PER_TRIAL, the likeliest first. */
  async #tryFurther(
    session: Session,
    trial: CostedTrial,
    viable: NumberedCandidate[],
  ): Promise<void> {
    const results = new Map<Candidate, boolean>();
    const tryOn = async (candidates: NumberedCandidate[]): Promise<void> => {
      const runs = await this.#run(
        session,
        trial,
        candidates.map(({ number }) => number),
      );
      for (const [index, candidate] of candidates.entries()) {
        const run = runs[index];
        const passes = this.#passes(trial, run);
        results.set(candidate, passes);
        if (passes && !trial.isCostKnown && run?.status === "ran") updateCost(trial, run);
      }
    };
    const affordable = (): number => Math.floor(MAX_STEPS_PER_TRIAL / trial.cost);
    // A run that an edit has fixed may last far longer than the failing one did. So edits are run
    // one at a time until one passes, which shows the trial's real cost.
    while (!trial.isCostKnown && results.size < Math.min(viable.length, affordable() + 1))
      await tryOn(viable.slice(results.size, results.size + 1));
    await tryOn(viable.slice(results.size, affordable()));
    for (const [candidate, passes] of results) {
      // A pass is counted only if every viable edit ran the trial, so that the counts are comparable.
      if (passes && trial.failedBeforeEdit && results.size === viable.length)
        candidate.fixedTrialCount++;
      if (!passes && trial.requirement === "must-pass") candidate.isViable = false;
    }
  }
}

export function likeliestFirst(one: Candidate, other: Candidate): number {
  return other.fixedTrialCount - one.fixedTrialCount || other.edit.weight - one.edit.weight;
}
