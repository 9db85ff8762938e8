/**
 * The generators of a scheduler's workloads. Each has a fixed structure. The random seed, which
 * comes from the course's secret, varies only the numbers, so that whether a kernel passes does not
 * depend on the seed.
 */
import { times, type Rulebook } from "#grading";
import { MAXPROCS, type Random } from "#umix";

/**
 * A generator's variant is the name of a scheduling policy. The empty string means proportional.
 */
const policyOf = (variant: string): string => variant || "proportional";

/** Returns `parts` random percentages of at least 1 that add up to `total`. */
function randomShares(random: Random, total: number, parts: number): number[] {
  const shares = times(parts, () => 1);
  for (let left = total - parts; left > 0;) {
    const index = random.below(parts);
    const piece = random.between(1, left);
    shares[index] = (shares[index] as number) + piece;
    left -= piece;
  }
  return shares;
}

/** Returns the workload text in which process i + 1 requests `shares[i]`. */
const requestsFor = (shares: readonly number[]): string =>
  shares.map((share, index) => `request:${share}@${index + 1}`).join(" ");

function randomEvents(random: Random, policy: string): string {
  const mayNamePids = policy === "roundrobin" || policy === "proportional";
  let live = 1;
  const events = times(150, () => {
    const who = mayNamePids && random.below(4) > 0 ? `@${random.between(1, MAXPROCS)}` : "";
    const action = random.below(10);
    const percent = random.below(4) > 0 ? random.below(40) : random.between(-2, 101);
    // Only PROPORTIONAL gets random percentages, which may be invalid, so that mishandling them
    // costs no points in the other policies.
    let word = `request:${policy === "proportional" ? percent : 5}${who}`;
    // An exit is skipped if the pid that it names is not live, so `live` is a lower bound.
    if (action < 3 && live < MAXPROCS) {
      word = "fork";
      live++;
    } else if (action < 5 && live > 1) {
      word = `exit${who}`;
      live--;
    }
    return `${word} run:${random.below(random.below(2) === 0 ? 10 : 600)}`;
  });
  return [policy, ...events].join(" ");
}

export const GENERATORS: Rulebook["generators"] = {
  /** Every pid is used three times. Each process requests a share before it exits. */
  "reused-pids": (random, variant) =>
    [
      [30, 7],
      [random.between(5, 45), random.between(1, 20)],
    ].map(([share, pause]) => {
      const round = `run:300 ${`request:${share} exit run:${pause} `.repeat(4)}`;
      return `${policyOf(variant)} fork*6 ${round} ${`fork*4 ${round}`.repeat(7)}`;
    }),

  "full-table": (random) => [
    `proportional fork*9 ${requestsFor(times(MAXPROCS, () => 10))} run:2000`,
    `proportional fork*9 ${requestsFor([91, ...times(MAXPROCS - 1, () => 1)])} run:3000`,
    "proportional fork*9 request:99@1 run:5000",
    ...times(
      2,
      () =>
        `proportional fork*9 ${requestsFor(randomShares(random, random.between(60, 100), random.between(3, MAXPROCS)))} run:2000`,
    ),
  ],

  /**
   * Processes repeat, lower, raise and cancel their requests, some requests are refused, and exits
   * free shares.
   */
  "changed-requests": (random) =>
    [
      { first: 60, second: 30 },
      { first: random.between(51, 65), second: random.between(20, 30) },
    ].flatMap(({ first, second }) => {
      const free = 100 - first - second;
      return [
        `proportional fork*2 ${requestsFor([first, second])} run:400
         request:${first}@1 request:${first + free + 1}@1 request:-5@2 request:${free + 1}@3 run:400
         request:1@1 run:400 request:${first + 5}@1 run:400 request:0@2 run:400 request:${94 - first}@3 run:400`,
        `proportional fork*3 ${requestsFor([first + free, second - 10, first + free])} run:400
         exit@1 request:${first + free}@3 run:400 exit@2 request:${second + 1}@4 request:${second}@4 run:400`,
      ].map((text) => text.replace(/\s+/g, " "));
    }),

  "late-arrivals": (random) => [
    "proportional fork request:30@1 request:20@2 run:100000 fork run:1000 request:40@3 run:1000",
    `proportional fork ${requestsFor(randomShares(random, 60, 2))} run:${random.between(3000, 6000)} fork request:${random.between(10, 39)}@3 run:1000 fork run:1000`,
  ],

  /**
   * The rules on proportional shares and on round-robin order apply only after a number of ticks
   * with no fork, exit or request. Here those events come so often that only the rules against
   * starvation apply.
   */
  "frequent-events": (random, variant) => [
    `${policyOf(variant)} fork*4 request:50@1 request:30@2 (request:same run:2)*600`,
    `${policyOf(variant)} fork*4 request:50@1 (fork run:1 exit@new run:1)*300`,
    `${policyOf(variant)} fork*${random.between(2, 8)} request:${random.between(20, 70)}@1 (request:same run:${random.between(1, 5)})*400`,
  ],

  "random-events": (random, variant) =>
    times(variant === "" ? 3 : 1, () => randomEvents(random, policyOf(variant))),

  "long-run": (random, variant) => [
    `${policyOf(variant)} fork*3 ${requestsFor(randomShares(random, random.between(50, 90), 2))} run:70000`,
  ],
};

/** The policies under which `umix test --random` runs each generator. "" means PROPORTIONAL. */
export const PRACTICE_VARIANTS: Rulebook["practiceVariants"] = {
  "reused-pids": ["fifo", "lifo", "roundrobin", ""],
  "frequent-events": ["roundrobin", ""],
  "random-events": ["arbitrary", "fifo", "lifo", "roundrobin", ""],
  "long-run": ["roundrobin", ""],
};

/**
 * Returns a workload of random jobs. `job:N@T` is a process that arrives at tick T and needs N
 * ticks. Each job arrives before the earlier jobs have all finished, so that a process exists to
 * fork it.
 */
function randomJobWorkload(random: Random, policy: string): string {
  let arrival = 0;
  let work = 0;
  const words = times(random.between(3, MAXPROCS), () => {
    const ticksNeeded = random.between(1, 25);
    if (work > 0 && random.below(2) === 0) arrival = random.between(arrival, work - 1);
    work += ticksNeeded;
    return `job:${ticksNeeded}@${arrival}`;
  });
  return [policy, ...words].join(" ");
}

export const PRACTICE_GENERATORS: Rulebook["practiceGenerators"] = {
  "jobs, fifo": (random) => times(10, () => randomJobWorkload(random, "fifo")),
  "jobs, lifo": (random) => times(10, () => randomJobWorkload(random, "lifo")),

  /** Each request is at the boundary between being granted and being refused. */
  "edge-requests": (random) => {
    const share = random.between(2, 98);
    const requests = [
      ...[0, -1, 101, 100, share].map((percent) => `request:${percent}@1`),
      ...[101 - share, 100 - share, 0].map((percent) => `request:${percent}@2`),
    ];
    return [`proportional fork*2 ${requests.join(" run:300 ")} run:300`];
  },

  /**
   * This run is long enough to overflow a counter that grows with every tick. It includes a share
   * of 1%, because in stride scheduling the smallest share has the counter that grows in the
   * largest steps.
   */
  endurance: (random) => [
    `proportional fork*2 ${requestsFor([1, ...randomShares(random, 99, 2)])} run:1100000`,
  ],
};
