/**
 * One mistake often breaks several rules, under several scheduling policies. This file merges such
 * failures, so that the mistake is reported once. A case is one examined failure. Its group is the
 * part of the assignment that it is in, such as a policy. A slip is a violation that is less severe
 * than unfair scheduling, such as an index outside an array (see failure.ts).
 */
import { STRAY_INDEX, type Session } from "#umix";
import type { Examined } from "../explaining/explain.ts";
import { proberOf } from "./evidence.ts";
import {
  FAILURE_SEVERITY,
  severityOfFailure,
  groupOfFailure,
  type TestFailure,
} from "./failure.ts";
import type { MergeableDiagnosis } from "./build-diagnosis.ts";
import type { Rulebook, DiagnosedFailure } from "./rulebook.ts";

type Case = Examined<TestFailure, MergeableDiagnosis>;
/** The cases that one mistake accounts for. Only the first is reported. */
type Cluster = [Case, ...Case[]];

function toDiagnosedFailure({ failure, smallest, mistake }: Case): DiagnosedFailure<unknown> {
  const { id, line } = mistake.diagnosis;
  return { ...(smallest ?? failure), id, line, isUnsure: mistake.isUnsure };
}

/** Returns whether the mistake behind `diagnosed` also accounts for `candidate`. */
async function accountsFor(
  rulebook: Rulebook,
  session: Session,
  diagnosed: Case,
  candidate: Case,
): Promise<boolean> {
  const one = toDiagnosedFailure(diagnosed);
  const other = toDiagnosedFailure(candidate);
  const isSameGroup =
    groupOfFailure(rulebook, diagnosed.failure) === groupOfFailure(rulebook, candidate.failure);
  const diagnosedSeverity = severityOfFailure(rulebook, diagnosed.failure);
  const candidateSeverity = severityOfFailure(rulebook, candidate.failure);
  const isSameLine = one.line !== null && one.line === other.line;

  if (
    one.id === other.id &&
    (isSameGroup || (isSameLine && diagnosedSeverity === FAILURE_SEVERITY.crash))
  )
    return true;
  // An index outside an array is not reported separately if the diagnosed mistake includes the
  // access on that line. Nor is any slip that has the same id as the diagnosed mistake.
  if (
    other.id === STRAY_INDEX &&
    other.line !== null &&
    other.line === diagnosed.mistake.outOfBoundsLine
  )
    return true;
  if (candidateSeverity < FAILURE_SEVERITY.unfairness && one.id === other.id) return true;
  if (isSameGroup && other.isUnsure && candidateSeverity < FAILURE_SEVERITY.crash) return true;
  const prober = proberOf(rulebook.grammar, session, candidate.failure.test);
  return (
    (await rulebook.hasSameCause?.({ ...prober, diagnosed: one, candidate: other })) ??
    one.id === other.id
  );
}

/**
 * Merges each cluster into the first earlier cluster that accounts for it. That is so if any case
 * of the earlier cluster explains any case of the later cluster.
 */
async function mergeClusters(
  clusters: readonly Cluster[],
  explains: (diagnosed: Case, candidate: Case) => false | Promise<boolean>,
): Promise<Cluster[]> {
  const kept: Cluster[] = [];
  async function clusterThatAccountsFor(cluster: Cluster): Promise<Cluster | null> {
    for (const earlier of kept) {
      const pairs = earlier.flatMap((diagnosed) =>
        cluster.map((candidate) => ({ diagnosed, candidate })),
      );
      for (const { diagnosed, candidate } of pairs)
        if (await explains(diagnosed, candidate)) return earlier;
    }
    return null;
  }
  for (const cluster of clusters) {
    const earlier = await clusterThatAccountsFor(cluster);
    if (earlier === null) kept.push([...cluster]);
    else earlier.push(...cluster);
  }
  return kept;
}

/**
 * Returns the cluster's first case, with the policies of all the cluster's cases in its diagnosis.
 */
function reportedCaseOf(cluster: Cluster): Case {
  const [reported] = cluster;
  const { diagnosis } = reported.mistake;
  if (diagnosis.policies === undefined) return reported;
  const policies = new Set(cluster.flatMap(({ mistake }) => mistake.diagnosis.policies ?? []));
  const widened = { ...diagnosis, policies: [...policies] };
  return { ...reported, mistake: { ...reported.mistake, diagnosis: widened } };
}

/**
 * Keeps one case for each mistake. Both `cases` and the result have the most severe first. Of the
 * cases that are merged, one with a confirmed mistake is kept in preference to an unsure one, and
 * either in preference to a slip.
 */
export async function distinctMistakes(
  rulebook: Rulebook,
  session: Session,
  cases: readonly Case[],
): Promise<Case[]> {
  function preferenceRank({ failure, mistake }: Case): number {
    if (severityOfFailure(rulebook, failure) < FAILURE_SEVERITY.unfairness) return 2;
    return mistake.isUnsure ? 1 : 0;
  }
  const hasSameId = (one: Case, other: Case): boolean =>
    one.mistake.diagnosis.id === other.mistake.diagnosis.id;
  const singletons = cases
    .toSorted((a, b) => preferenceRank(a) - preferenceRank(b))
    .map((one): Cluster => [one]);
  const byId = await mergeClusters(
    singletons,
    (diagnosed, candidate) =>
      hasSameId(diagnosed, candidate) && accountsFor(rulebook, session, diagnosed, candidate),
  );
  const byCause = await mergeClusters(
    byId,
    (diagnosed, candidate) =>
      !hasSameId(diagnosed, candidate) && accountsFor(rulebook, session, diagnosed, candidate),
  );
  const firstIndexOf = (cluster: Cluster): number =>
    Math.min(...cluster.map((one) => cases.indexOf(one)));
  return byCause.toSorted((a, b) => firstIndexOf(a) - firstIndexOf(b)).map(reportedCaseOf);
}
