/**
 * Short random workloads that are tried when a long failing workload cannot be shrunk. Shrinking
 * fails when the workload's events name pids, because removing a fork changes all the later pids.
 */
import { times } from "#grading";
import { MAXPROCS, Random } from "#umix";
import { policyOf, type Operation } from "../workload.ts";

const WORKLOAD_COUNT = 400;
const EVENTS_PER_WORKLOAD = 6;
/**
 * The CPU percentages that processes request. A workload's requests can leave all, some or none of
 * the CPU unreserved.
 */
const PERCENTS = [0, 1, 10, 30, 40, 50, 60, 70, 90, 99, 100];
const RUN_LENGTHS_IN_TICKS = [1, 7, 150];

function shortWorkload(random: Random, policy: string): string {
  const forks = random.pick([1, 2, 3, MAXPROCS - 1]);
  const events = times(EVENTS_PER_WORKLOAD, () => {
    const pid = random.pick([1, 2, forks, forks + 1]);
    const request = `request:${random.pick(PERCENTS)}@${pid}`;
    return random.pick([
      request,
      request,
      `exit@${pid}`,
      "fork",
      `run:${random.pick(RUN_LENGTHS_IN_TICKS)}`,
    ]);
  });
  return `${policy} fork*${forks} ${events.join(" ")} run:400`;
}

/** Yields a fixed series of short random workloads, with the policy that `operations` sets. */
export function* shortWorkloadsLike(operations: readonly Operation[]): Generator<string> {
  const policy = policyOf(operations);
  if (policy === "NOSCHEDPOLICY") return;
  const random = new Random("short workloads");
  for (let made = 0; made < WORKLOAD_COUNT; made++)
    yield shortWorkload(random, policy.toLowerCase());
}
