/** Searches for an edit that mends one mistake and breaks nothing. Such an edit proves its line. */
import type { Outcome } from "../judge.ts";
import { stepsOf, type Budget } from "./budget.ts";
import { EditQueue } from "./edit-queue.ts";
import { applied, isSlot, type Edit } from "./edits/edit.ts";
import { fitsSchema } from "./schema.ts";
import { Screen, likeliestFirst, type Candidate } from "./screening.ts";
import { weighedTrialsOf, type Goal, type WeighedTrial } from "./trial.ts";
import type { Retest, Workshop } from "./workshop.ts";

export interface Repair extends Retest {
  edit: Edit;
  /** The file with the edit made. */
  text: string;
  /** Edits on other lines that are about as likely, and that also passed screening. */
  rivals: Edit[];
}

export interface RepairSearch {
  repair: Repair | null;
  /** The edits that mended the smallest failure, whatever else they broke. */
  nearMisses: Candidate[];
}

/** After each batch, at most this many edits are tried that need a compilation of their own. */
const LONE_EDITS = 6;
/**
 * A batch has as many edits as can run the smallest failure in this many steps, but at least
 * FEWEST_EDITS.
 */
const STEPS_FOR_A_BATCH = 8_000_000;
const FEWEST_EDITS = 40;
/**
 * The steps of a whole suite are divided by this, since the compiler warms up in its long runs and
 * each step takes less time.
 */
const CHEAPER_WHEN_WARM = 4;
/** An edit is a rival of the proven one if it has at least this fraction of its weight. */
const RIVALRY = 0.6;

/**
 * Returns whether both edits insert the same statement into the same function. They then count as
 * one repair.
 */
function isSameInsertion(one: Edit, other: Edit): boolean {
  const [mine] = one.changes;
  const [theirs] = other.changes;
  if (one.sort !== "insertion" || other.sort !== "insertion" || !mine || !theirs) return false;
  return mine.text === theirs.text && routineOf(mine) === routineOf(theirs);
}

const routineOf = ({ at }: Edit["changes"][number]): unknown => isSlot(at) && at.routine;

/**
 * If the same statement mends the failure in several places, this returns the last of them. People
 * tend to write a statement as late as possible, after the checks that it depends on.
 */
function latestOf({ edit, mended }: Candidate, others: readonly Candidate[]): Edit {
  const alike = others
    .filter((other) => other.mended >= mended && isSameInsertion(edit, other.edit))
    .map((other) => other.edit)
    .filter(({ weight }) => weight >= RIVALRY * edit.weight);
  return alike.reduce((latest, other) => (other.line > latest.line ? other : latest), edit);
}

function isRival(proven: Edit, other: Edit): boolean {
  const isElsewhere = Math.abs(other.line - proven.line) > 1 && !isSameInsertion(proven, other);
  return isElsewhere && other.weight >= RIVALRY * proven.weight;
}

class Repairer {
  readonly nearMisses: Candidate[] = [];
  readonly #workshop: Workshop;
  readonly #goal: Goal;
  readonly #budget: Budget;
  readonly #screen: Screen;

  constructor(workshop: Workshop, goal: Goal, budget: Budget) {
    this.#workshop = workshop;
    this.#goal = goal;
    this.#budget = budget;
    this.#screen = new Screen(workshop, goal, budget);
  }

  async search(edits: readonly Edit[]): Promise<Repair | null> {
    const { outline } = this.#workshop;
    const together = edits.filter((edit) => fitsSchema(edit, outline));
    const alone = edits.filter((edit) => !fitsSchema(edit, outline));
    const queue = new EditQueue(together, outline);
    const size = Math.max(
      FEWEST_EDITS,
      STEPS_FOR_A_BATCH / (this.#goal.trials[0] as WeighedTrial).cost,
    );
    while (!this.#budget.isSpent && queue.greatestWeight + alone.length > 0) {
      const batch = queue.takeBatch(size);
      const tried = await this.#screen.try(batch, this.#goal.trials);
      const effects = new Map(tried.map(({ edit, effect }) => [edit, effect]));
      // An edit that did not compile has no result, and counts as having no effect.
      for (const edit of batch) queue.learn(edit, effects.get(edit) ?? "none");
      const toBeat =
        tried.find(({ isViable }) => isViable)?.edit.weight ?? queue.greatestWeight / 2;
      const lone = alone.filter(({ weight }) => weight > toBeat).slice(0, LONE_EDITS);
      alone.splice(0, lone.length);
      tried.push(...(await this.#screen.try(lone, this.#goal.trials)));
      this.nearMisses.push(...tried.filter(({ effect }) => effect === "mended"));
      const repair = await this.#firstProven(tried.filter(({ isViable }) => isViable));
      if (repair) return repair;
    }
    return null;
  }

  /**
   * Puts the candidates through all the tests, the likeliest first, and returns the first that
   * passes. A test that refutes one candidate is added to the screening of the others, and of all
   * later batches.
   */
  async #firstProven(candidates: readonly Candidate[]): Promise<Repair | null> {
    let waiting = candidates.toSorted(likeliestFirst);
    for (let best = waiting.shift(); best !== undefined; best = waiting.shift()) {
      const { mended } = best;
      const edit = latestOf(best, waiting);
      waiting = [best, ...waiting].filter((other) => other.edit !== edit);
      const text = applied(edit, this.#workshop.outline);
      const retest = await this.#retest(text);
      const refuting = retest?.outcomes.filter((outcome) => this.#refutes(outcome)) ?? [];
      if (retest && refuting.length === 0) {
        const equals = waiting.filter((other) => other.mended >= mended).map((other) => other.edit);
        return { ...retest, edit, text, rivals: equals.filter((other) => isRival(edit, other)) };
      }
      if (this.#budget.isSpent) break;

      const trials = refuting
        .flatMap((outcome) => weighedTrialsOf(this.#workshop.setting.judge, outcome, "must-pass"))
        .sort((one, other) => one.cost - other.cost);
      if (trials.length === 0) continue;
      this.#goal.trials.splice(1, 0, ...trials.slice(0, 2));
      const again = await this.#screen.try(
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
    const { setting, outline } = this.#workshop;
    this.#budget.spendOnCompiling(outline.language, text);
    const result = await this.#workshop.withEditedText(text, {}, (subject) =>
      setting.retest(subject),
    );
    const retest = result.status === "done" ? result.value : null;
    for (const { run } of retest?.outcomes ?? [])
      if (run) this.#budget.spend(stepsOf(run) / CHEAPER_WHEN_WARM);
    return retest;
  }
}

export async function searchForRepair(
  workshop: Workshop,
  goal: Goal,
  edits: readonly Edit[],
  budget: Budget,
): Promise<RepairSearch> {
  const repairer = new Repairer(workshop, goal, budget);
  const repair = await repairer.search(edits);
  return { repair, nearMisses: repairer.nearMisses };
}
