/**
 * Finds the line that causes each failure, for every kind of assignment, in TypeScript and C.
 *
 * 1. The lines that ran in the shrunk failing test are ranked by suspicion (clues.ts).
 * 2. Small edits of those lines are made from names and code found in the file (edits/).
 * 3. Hundreds of edits are compiled as one file (schema.ts), and tried on a few short runs
 *    (screening.ts).
 * 4. The likeliest edit that is left goes through all the tests (repair.ts). If it passes, its line
 *    is called proven, and is reported as the cause. Otherwise only suspected lines are reported.
 */
import type { Diagnosis } from "#protocol";
import type { Outcome } from "../judge.ts";
import { Budget } from "./budget.ts";
import { gatherClues, suspicionOf, suspicionOfVariable, type Clues } from "./clues.ts";
import { Proposer, type Suspicion } from "./edits/propose.ts";
import { Vocabulary } from "./edits/vocabulary.ts";
import { Memo } from "./memo.ts";
import { Repairer, type Repair } from "./repair.ts";
import { emptySlice } from "./slice.ts";
import { withRepair, withSuspects } from "./reporting.ts";
import { goalOf, type Goal } from "./trial.ts";
import { FileUnderRepair, type CauseSearchContext } from "./file-under-repair.ts";

/** The search's budgets, in steps, for one mistake and for all of a file's mistakes together. */
const STEPS_FOR_A_MISTAKE = 44_000_000;
const STEPS_FOR_A_FILE = 72_000_000;
/**
 * A slot is a part of the file that an edit can replace. No edits are tried on a file with more
 * slots than this, because the work of listing them grows with the square of the file's size. Its
 * diagnoses get only suspected lines.
 */
const MAX_SLOTS = 1500;

/** One mistake: what an edit must achieve to fix it, and the evidence of where it is. */
interface Investigation {
  goal: Goal;
  clues: Clues;
}

function proposerFor({ outline, context }: FileUnderRepair): Proposer | null {
  if (outline.slots.length > MAX_SLOTS) return null;
  return new Proposer(new Vocabulary(outline, context.judge.kind));
}

function suspicionFrom({ goal, clues }: Investigation): Suspicion {
  const withoutSlice = { ...clues, slice: emptySlice() };
  return {
    ofLines: (lines) => Math.max(0, ...lines.map((line) => suspicionOf(clues, goal, line))),
    ofGap: (lines) => Math.max(0, ...lines.map((line) => suspicionOf(withoutSlice, goal, line))),
    ofVariable: (name) => suspicionOfVariable(clues, name),
    arraySizeFactor: clues.hasOutOfBoundsIndex ? 2 : 0.1,
  };
}

/** Returns whether the edited file passes the test that showed this mistake, or all tests. */
const isFixedBy = ({ outcomes }: Repair, { test }: Diagnosis): boolean =>
  outcomes.some(({ name, status }) => name === test && status === "passed") ||
  outcomes.every(({ status }) => status === "passed");

/**
 * Returns `diagnosis` with the scheduling policies of the diagnoses in `alsoFixed` added. One edit
 * fixes them all, so they are reported as one mistake.
 */
function merged(diagnosis: Diagnosis, alsoFixed: readonly Diagnosis[]): Diagnosis {
  const policies = new Set([diagnosis, ...alsoFixed].flatMap((one) => one.policies ?? []));
  return diagnosis.policies ? { ...diagnosis, policies: [...policies] } : diagnosis;
}

function investigationsOf(
  studentFile: FileUnderRepair,
  outcomes: readonly Outcome[],
  diagnoses: readonly Diagnosis[],
): Promise<Investigation[]> {
  const { judge, file } = studentFile.context;
  const goals = diagnoses.flatMap(
    (diagnosis) => goalOf(judge, outcomes, diagnosis, diagnoses) ?? [],
  );
  return studentFile.withOriginal(async ({ session }) => {
    const investigations: Investigation[] = [];
    for (const goal of goals)
      investigations.push({ goal, clues: await gatherClues(session, goal, file.name) });
    return investigations;
  });
}

/**
 * Returns the diagnoses, each with a proven line or with suspects. Diagnoses that one edit fixes
 * are merged into one. `diagnoses` must have the most severe first.
 */
export async function findCauses(
  context: CauseSearchContext,
  outcomes: readonly Outcome[],
  diagnoses: readonly Diagnosis[],
): Promise<Diagnosis[]> {
  const studentFile = new FileUnderRepair(context);
  const proposer = proposerFor(studentFile);
  const fileBudget = new Budget(STEPS_FOR_A_FILE);
  const investigations = await investigationsOf(studentFile, outcomes, diagnoses);
  const repairers = new Memo<Investigation, Repairer>();
  const repairerOf = (investigation: Investigation): Repairer =>
    repairers.get(investigation, () => {
      const edits =
        proposer === null || fileBudget.isSpent
          ? []
          : proposer.propose(suspicionFrom(investigation));
      return new Repairer(
        studentFile,
        investigation.goal,
        edits,
        new Budget(STEPS_FOR_A_MISTAKE, fileBudget),
      );
    });
  const reported = new Map(diagnoses.map((diagnosis) => [diagnosis, diagnosis]));
  const isUnproven = (one: Diagnosis): boolean =>
    reported.has(one) && reported.get(one)?.repair === undefined;

  // The mistakes take turns, a batch of edits each. Otherwise a mistake that no small edit fixes,
  // such as a scheduling policy that was never written, would use up the budget of the others.
  const queue = [...investigations];
  for (
    let investigation = queue.shift();
    investigation !== undefined;
    investigation = queue.shift()
  ) {
    const { diagnosis } = investigation.goal;
    if (!isUnproven(diagnosis) || !repairerOf(investigation).canTryMore) continue;
    const repair = await repairerOf(investigation).tryNextBatch();
    if (repair === null) {
      queue.push(investigation);
      continue;
    }
    const isFixedBySameEdit = (one: Diagnosis): boolean =>
      one === diagnosis || (isUnproven(one) && isFixedBy(repair, one));
    const [mostSevere = diagnosis, ...others] = [...reported.keys()].filter(isFixedBySameEdit);
    for (const other of others) reported.delete(other);
    reported.set(
      mostSevere,
      withRepair(merged(mostSevere, others), context.file.text, repair, investigation.clues),
    );
  }
  for (const investigation of investigations.filter(({ goal }) => isUnproven(goal.diagnosis))) {
    const { nearMisses } = repairerOf(investigation);
    reported.set(
      investigation.goal.diagnosis,
      withSuspects(investigation.goal, context.file.text, investigation.clues, nearMisses),
    );
  }
  return [...reported.values()];
}
