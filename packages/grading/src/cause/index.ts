/**
 * Finds the line that causes each failure, for every kind and both languages.
 *
 * 1. The lines that the smallest failure ran are ranked (clues.ts).
 * 2. Small edits of those lines are made from the file's own words (edits/).
 * 3. Hundreds of edits are compiled as one file (schema.ts), and tried on a few short runs (screening.ts).
 * 4. The likeliest that is left goes through all the tests (repair.ts). If it passes, its line is proven.
 */
import type { Diagnosis } from "#protocol";
import type { Outcome } from "../judge.ts";
import { Budget } from "./budget.ts";
import { gatherClues, suspicionOf, suspicionOfCell, type Clues } from "./clues.ts";
import { Proposer, type Suspicion } from "./edits/propose.ts";
import { Vocabulary } from "./edits/vocabulary.ts";
import { Memo } from "./memo.ts";
import { Repairer, type Repair } from "./repair.ts";
import { emptySlice } from "./slice.ts";
import { withRepair, withSuspects } from "./telling.ts";
import { goalOf, type Goal } from "./trial.ts";
import { Workshop, type SearchSetting } from "./workshop.ts";

const STEPS_FOR_A_MISTAKE = 32_000_000;
const STEPS_FOR_A_FILE = 64_000_000;
/**
 * A slot is a part of the file that an edit can replace. A file with more slots than this gets only
 * suspected lines and no proven one, because the work of listing edits grows with the square of its
 * size.
 */
const MOST_SLOTS = 1500;

interface Lead {
  goal: Goal;
  clues: Clues;
}

function proposerFor({ outline, setting }: Workshop): Proposer | null {
  if (outline.slots.length > MOST_SLOTS) return null;
  return new Proposer(new Vocabulary(outline, setting.judge.kind));
}

function suspicionFrom({ goal, clues }: Lead): Suspicion {
  const withoutSlice = { ...clues, slice: emptySlice() };
  return {
    ofLines: (lines) => Math.max(0, ...lines.map((line) => suspicionOf(clues, goal, line))),
    ofGap: (lines) => Math.max(0, ...lines.map((line) => suspicionOf(withoutSlice, goal, line))),
    ofCell: (name) => suspicionOfCell(clues, name),
    ofSizes: clues.hasStrayIndex ? 2 : 0.1,
  };
}

const isMendedBy = ({ outcomes }: Repair, { test }: Diagnosis): boolean =>
  outcomes.some(({ name, status }) => name === test && status === "passed") ||
  outcomes.every(({ status }) => status === "passed");

/**
 * Returns `diagnosis` with the policies of `alike` added. One edit mends them all, so they are
 * reported as one mistake.
 */
function merged(diagnosis: Diagnosis, alike: readonly Diagnosis[]): Diagnosis {
  const policies = new Set([diagnosis, ...alike].flatMap((one) => one.policies ?? []));
  return diagnosis.policies ? { ...diagnosis, policies: [...policies] } : diagnosis;
}

function leadsOf(
  workshop: Workshop,
  outcomes: readonly Outcome[],
  diagnoses: readonly Diagnosis[],
): Promise<Lead[]> {
  const { judge, file } = workshop.setting;
  const goals = diagnoses.flatMap(
    (diagnosis) => goalOf(judge, outcomes, diagnosis, diagnoses) ?? [],
  );
  return workshop.withOriginal(async ({ session }) => {
    const leads: Lead[] = [];
    for (const goal of goals)
      leads.push({ goal, clues: await gatherClues(session, goal, file.name) });
    return leads;
  });
}

/**
 * Returns the diagnoses, each with a proven line or with suspects. Diagnoses that one edit mends
 * are merged into one.
 */
export async function findCauses(
  setting: SearchSetting,
  outcomes: readonly Outcome[],
  diagnoses: readonly Diagnosis[],
): Promise<Diagnosis[]> {
  const workshop = new Workshop(setting);
  const proposer = proposerFor(workshop);
  const whole = new Budget(STEPS_FOR_A_FILE);
  const leads = await leadsOf(workshop, outcomes, diagnoses);
  const repairers = new Memo<Lead, Repairer>();
  const repairerOf = (lead: Lead): Repairer =>
    repairers.get(lead, () => {
      const edits = proposer === null || whole.isSpent ? [] : proposer.propose(suspicionFrom(lead));
      return new Repairer(workshop, lead.goal, edits, new Budget(STEPS_FOR_A_MISTAKE, whole));
    });
  const told = new Map(diagnoses.map((diagnosis) => [diagnosis, diagnosis]));
  const isUnproven = (one: Diagnosis): boolean =>
    told.has(one) && told.get(one)?.repair === undefined;

  // The mistakes take turns, a batch each. Otherwise one that no small edit mends, such as an
  // unwritten policy, would use up the steps of the others.
  const turns = [...leads];
  for (let lead = turns.shift(); lead !== undefined; lead = turns.shift()) {
    const { diagnosis } = lead.goal;
    if (!isUnproven(diagnosis) || !repairerOf(lead).canGoOn) continue;
    const repair = await repairerOf(lead).tryMore();
    if (repair === null) {
      turns.push(lead);
      continue;
    }
    const isAlike = (one: Diagnosis): boolean =>
      one === diagnosis || (isUnproven(one) && isMendedBy(repair, one));
    const [gravest = diagnosis, ...others] = [...told.keys()].filter(isAlike);
    for (const other of others) told.delete(other);
    told.set(gravest, withRepair(merged(gravest, others), setting.file.text, repair, lead.clues));
  }
  for (const lead of leads.filter(({ goal }) => isUnproven(goal.diagnosis))) {
    const { nearMisses } = repairerOf(lead);
    told.set(
      lead.goal.diagnosis,
      withSuspects(lead.goal, setting.file.text, lead.clues, nearMisses),
    );
  }
  return [...told.values()];
}
