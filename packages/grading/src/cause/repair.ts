/**
 * Searches for an edit of the student's file that fixes one mistake and breaks nothing. Edits are
 * first screened, which means tried on a few short runs (see screening.ts). An edit that passes
 * screening is then validated, by running all the tests on it. If they pass, the edit's line is
 * taken to be the cause. An edit's weight is an estimate of how likely it is to be the fix. The
 * budget limits the total number of execution steps that the search may use.
 */
import type { Outcome } from "../judge.ts";
import { estimatedStepsOf, type Budget } from "./budget.ts";
import { EditQueue } from "./edit-queue.ts";
import { applyEdit, isSlot, type Replacement, type Edit } from "./edits/edit.ts";
import { canCompileInBatch } from "./schema.ts";
import { Screener, likeliestFirst, type Candidate } from "./screening.ts";
import type { SourceFunction } from "./source/outline.ts";
import { costedTrialsOf, type Goal } from "./trial.ts";
import type { Retest, FileUnderRepair } from "./file-under-repair.ts";

export interface Repair extends Retest {
  edit: Edit;
  /** The file with the edit made. */
  text: string;
  /** Edits on other lines that are about as likely, and that also passed screening. */
  alternativeFixes: Edit[];
}

/**
 * Most edits are compiled together, as a batch. After each batch, at most this many edits are tried
 * that must be compiled separately.
 */
const MAX_SEPARATELY_COMPILED_EDITS = 4;
/** Before an edit is validated, at most this many likelier edits on other lines are tried. */
const MAX_LIKELIER_EDITS = 150;
/**
 * The first batch is small, since the repair is usually among the likeliest edits. Each later batch
 * is twice as large as the one before.
 */
const EDITS_IN_THE_FIRST_BATCH = 200;
/**
 * A batch is made smaller if running the shrunk failing test once for each of its edits would take
 * more steps than this.
 */
const MAX_STEPS_PER_BATCH = 8_000_000;
const MIN_BATCH_SIZE = 16;
/**
 * The steps of a validation are divided by this before they are charged to the budget. Its runs are
 * long enough for the JIT compiler to optimise the code, so each step takes less time.
 */
const JIT_SPEEDUP = 4;
/**
 * Validation may exceed the budget by this many steps, because an edit that has passed screening is
 * likely to be the fix.
 */
const MAX_STEPS_OVER_BUDGET = 10_000_000;
/**
 * Another edit is reported as an alternative fix if it has at least this fraction of the validated
 * edit's weight.
 */
const MIN_ALTERNATIVE_WEIGHT_RATIO = 0.4;
/**
 * Two positions for an inserted statement count as equally good if one has at least this fraction
 * of the other's weight.
 */
const MIN_TIE_WEIGHT_RATIO = 0.9;

/**
 * Returns whether `other` inserts the same statement that the edit `one` produces, in the same
 * function. The two then count as one repair.
 */
function isSameInsertion(one: Edit, other: Edit): boolean {
  const [mine] = one.replacements;
  const [theirs] = other.replacements;
  if (other.category !== "insertion" || !mine || !theirs) return false;
  return mine.text === theirs.text && routineOf(mine) === routineOf(theirs);
}

const routineOf = ({ at }: Replacement): SourceFunction | null =>
  isSlot(at) ? at.enclosingFunction : null;

/**
 * If inserting a statement fixes the failure, this chooses among the edits that produce that
 * statement. It prefers one that rewrites an existing statement, since the old statement was then
 * the mistake. Otherwise it takes the last of the equally good positions, since people tend to
 * write a statement after the checks that it depends on.
 */
function bestFormOf({ edit, fixedTrialCount }: Candidate, others: readonly Candidate[]): Edit {
  if (edit.category !== "insertion") return edit;
  const alike = others
    .filter(
      (other) => other.fixedTrialCount >= fixedTrialCount && isSameInsertion(other.edit, edit),
    )
    .map((other) => other.edit);
  const rewrite = alike.find(({ category }) => category === "rewrite");
  const places = alike.filter(({ weight }) => weight >= MIN_TIE_WEIGHT_RATIO * edit.weight);
  return (
    rewrite ?? places.reduce((latest, other) => (other.line > latest.line ? other : latest), edit)
  );
}

function isAlternativeFix(validated: Edit, other: Edit): boolean {
  const isElsewhere =
    Math.abs(other.line - validated.line) > 1 && !isSameInsertion(validated, other);
  return isElsewhere && other.weight >= MIN_ALTERNATIVE_WEIGHT_RATIO * validated.weight;
}

const bestOf = (candidates: readonly Candidate[]): Edit | undefined =>
  candidates.toSorted(likeliestFirst).find(({ isViable }) => isViable)?.edit;

export class Repairer {
  /** The edits that fixed the shrunk failing test, whatever else they broke. */
  readonly nearMisses: Candidate[] = [];
  readonly #studentFile: FileUnderRepair;
  readonly #goal: Goal;
  readonly #budget: Budget;
  readonly #screener: Screener;
  readonly #queue: EditQueue;
  /** The untried edits that need a compilation of their own, the likeliest first. */
  readonly #separateEdits: Edit[];
  #batchSize = EDITS_IN_THE_FIRST_BATCH;

  constructor(studentFile: FileUnderRepair, goal: Goal, edits: readonly Edit[], budget: Budget) {
    this.#studentFile = studentFile;
    this.#goal = goal;
    this.#budget = budget;
    this.#screener = new Screener(studentFile, goal, budget);
    this.#queue = new EditQueue(edits.filter(canCompileInBatch), studentFile.outline);
    this.#separateEdits = edits.filter((edit) => !canCompileInBatch(edit));
  }

  /** Whether there are untried edits, and steps left to try them with. */
  get canTryMore(): boolean {
    const hasEdits = this.#queue.greatestWeight > 0 || this.#separateEdits.length > 0;
    return hasEdits && !this.#budget.isSpent;
  }

  /** Tries the next batch of edits. Returns null unless one of them passes validation. */
  async tryNextBatch(): Promise<Repair | null> {
    const [smallest] = this.#goal.trials;
    const affordable = Math.max(MIN_BATCH_SIZE, MAX_STEPS_PER_BATCH / smallest.cost);
    const tried = await this.#tryBatch(Math.min(this.#batchSize, affordable));
    this.#batchSize *= 2;
    return this.#firstValidated(tried.filter(({ isViable }) => isViable));
  }

  async #tryBatch(size: number): Promise<Candidate[]> {
    const tried = await this.#try(this.#queue.takeBatch(size));
    const best = bestOf(tried);
    if (best !== undefined) {
      // A likelier edit on another line may fix the failure too, and so may a rewrite that yields
      // the inserted statement. Both are tried before validation.
      const mayBeLikelier = (other: Edit): boolean =>
        (Math.abs(other.line - best.line) > 1 && other.weight > best.weight) ||
        (other.category === "rewrite" && isSameInsertion(other, best));
      const likelierEdits = this.#queue.takeWhere(
        mayBeLikelier,
        Math.min(size, MAX_LIKELIER_EDITS),
      );
      tried.push(...(await this.#try(likelierEdits)));
    }
    const weightToBeat = bestOf(tried)?.weight ?? this.#queue.greatestWeight;
    const likelier = this.#separateEdits.filter(({ weight }) => weight > weightToBeat).length;
    const separate = this.#separateEdits.splice(
      0,
      Math.min(likelier, MAX_SEPARATELY_COMPILED_EDITS),
    );
    tried.push(...(await this.#try(separate)));
    return tried;
  }

  async #try(edits: readonly Edit[]): Promise<Candidate[]> {
    const tried = await this.#screener.try(edits, this.#goal.trials);
    const effects = new Map(tried.map(({ edit, effect }) => [edit, effect]));
    // An edit that did not compile has no result, and counts as having no effect.
    for (const edit of edits) this.#queue.recordEffect(edit, effects.get(edit) ?? "none");
    this.nearMisses.push(...tried.filter(({ effect }) => effect === "fixed"));
    return tried;
  }

  /**
   * Puts the candidates through all the tests, the likeliest first, and returns the first that
   * passes. A required test that one candidate fails is added to the screening of the other
   * candidates, and of all later batches.
   */
  async #firstValidated(candidates: readonly Candidate[]): Promise<Repair | null> {
    let waiting = candidates.toSorted(likeliestFirst);
    for (let best = waiting.shift(); best !== undefined; best = waiting.shift()) {
      const { fixedTrialCount } = best;
      const edit = bestFormOf(best, waiting);
      waiting = [best, ...waiting].filter((other) => other.edit !== edit);
      const text = applyEdit(edit, this.#studentFile.outline);
      const retest = await this.#retest(text);
      const refuting = retest?.outcomes.filter((outcome) => this.#refutes(outcome)) ?? [];
      if (retest && refuting.length === 0) {
        const equallyGood = waiting
          .filter((other) => other.fixedTrialCount >= fixedTrialCount)
          .map((other) => other.edit);
        return {
          ...retest,
          edit,
          text,
          alternativeFixes: equallyGood.filter((other) => isAlternativeFix(edit, other)),
        };
      }
      if (this.#budget.left < -MAX_STEPS_OVER_BUDGET) break;

      const trials = refuting
        .flatMap((outcome) => costedTrialsOf(this.#studentFile.context.judge, outcome, "must-pass"))
        .sort((one, other) => one.cost - other.cost);
      if (trials.length === 0) continue;
      this.#goal.trials.splice(1, 0, ...trials.slice(0, 2));
      const again = await this.#screener.try(
        waiting.map((other) => other.edit),
        trials,
      );
      const viable = new Set(again.filter(({ isViable }) => isViable).map((other) => other.edit));
      waiting = waiting.filter((other) => viable.has(other.edit));
    }
    return null;
  }

  #refutes({ name, status }: Outcome): boolean {
    return this.#goal.required.has(name) && status !== "passed";
  }

  async #retest(text: string): Promise<Retest | null> {
    const { context, outline } = this.#studentFile;
    this.#budget.spendOnCompiling(outline.language, text);
    const result = await this.#studentFile.withEditedText(text, {}, (fileUnderTest) =>
      context.retest(fileUnderTest),
    );
    const retest = result.status === "done" ? result.value : null;
    for (const { run } of retest?.outcomes ?? [])
      if (run) this.#budget.spend(estimatedStepsOf(run) / JIT_SPEEDUP);
    return retest;
  }
}
