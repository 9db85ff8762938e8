/** One mistake often breaks several rules, in several policies. This tells it once. */
import { STRAY_INDEX, type Session } from "#umix";
import type { Examined } from "../explaining/explain.ts";
import { proberOf } from "./evidence.ts";
import { GRAVITY, gravityIn, groupIn, type Failure } from "./failure.ts";
import type { Naming } from "./naming.ts";
import type { Rulebook, Suspected } from "./rulebook.ts";

type Case = Examined<Failure, Naming>;
/** Cases that are put down to one mistake. The first is the one that is told. */
type Cluster = [Case, ...Case[]];

function suspectedOf({ failure, smallest, mistake }: Case): Suspected<unknown> {
  const { id, line } = mistake.diagnosis;
  return { ...(smallest ?? failure), id, line, isUnsure: mistake.isUnsure };
}

/** Returns whether `further` adds nothing to `known`, because the same mistake accounts for both. */
async function accountsFor(
  rulebook: Rulebook,
  session: Session,
  known: Case,
  further: Case,
): Promise<boolean> {
  const one = suspectedOf(known);
  const other = suspectedOf(further);
  const isSameGroup = groupIn(rulebook, known.failure) === groupIn(rulebook, further.failure);
  const knownGravity = gravityIn(rulebook, known.failure);
  const furtherGravity = gravityIn(rulebook, further.failure);
  const isSameLine = one.line !== null && one.line === other.line;

  if (one.id === other.id && (isSameGroup || (isSameLine && knownGravity === GRAVITY.crash)))
    return true;
  // A slip needs no second telling where a graver failure has led to it.
  if (other.id === STRAY_INDEX && other.line !== null && other.line === known.mistake.strayLine)
    return true;
  if (furtherGravity < GRAVITY.unfairness && one.id === other.id) return true;
  if (isSameGroup && other.isUnsure && furtherGravity < GRAVITY.crash) return true;
  const prober = proberOf(rulebook.grammar, session, further.failure.test);
  return (
    (await rulebook.hasSameCause?.({ ...prober, known: one, further: other })) ??
    one.id === other.id
  );
}

/** Joins each cluster to the first earlier one in which some case accounts for one of its own. */
async function joined(
  clusters: readonly Cluster[],
  accounts: (known: Case, further: Case) => false | Promise<boolean>,
): Promise<Cluster[]> {
  const kept: Cluster[] = [];
  async function homeOf(cluster: Cluster): Promise<Cluster | null> {
    for (const home of kept) {
      const pairs = home.flatMap((known) => cluster.map((further) => ({ known, further })));
      for (const { known, further } of pairs) if (await accounts(known, further)) return home;
    }
    return null;
  }
  for (const cluster of clusters) {
    const home = await homeOf(cluster);
    if (home === null) kept.push([...cluster]);
    else home.push(...cluster);
  }
  return kept;
}

/** Returns the case that is told, with the policies of its whole cluster. */
function toldCaseOf(cluster: Cluster): Case {
  const [told] = cluster;
  const { diagnosis } = told.mistake;
  if (diagnosis.policies === undefined) return told;
  const policies = new Set(cluster.flatMap(({ mistake }) => mistake.diagnosis.policies ?? []));
  const widened = { ...diagnosis, policies: [...policies] };
  return { ...told, mistake: { ...told.mistake, diagnosis: widened } };
}

/**
 * Keeps one case for each mistake. `cases` has the gravest first, and so has the result. A confirmed
 * mistake stands for the failures that it accounts for, so the confirmed ones are placed first.
 */
export async function distinctMistakes(
  rulebook: Rulebook,
  session: Session,
  cases: readonly Case[],
): Promise<Case[]> {
  function standing({ failure, mistake }: Case): number {
    if (gravityIn(rulebook, failure) < GRAVITY.unfairness) return 2;
    return mistake.isUnsure ? 1 : 0;
  }
  const hasSameId = (one: Case, other: Case): boolean =>
    one.mistake.diagnosis.id === other.mistake.diagnosis.id;
  const alone = cases.toSorted((a, b) => standing(a) - standing(b)).map((one): Cluster => [one]);
  const byId = await joined(
    alone,
    (known, further) => hasSameId(known, further) && accountsFor(rulebook, session, known, further),
  );
  const byCause = await joined(
    byId,
    (known, further) =>
      !hasSameId(known, further) && accountsFor(rulebook, session, known, further),
  );
  const placeOf = (cluster: Cluster): number =>
    Math.min(...cluster.map((one) => cases.indexOf(one)));
  return byCause.toSorted((a, b) => placeOf(a) - placeOf(b)).map(toldCaseOf);
}
