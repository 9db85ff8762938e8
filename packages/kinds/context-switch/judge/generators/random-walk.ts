/** Generates a random walk, which is a test made of randomly chosen system calls. */
import { MAXPROCS } from "#umix";
import type { Random } from "#umix";
import type { ScriptBuilder } from "./script-builder.ts";

export interface WalkOptions {
  /** The walk makes at least this many switches. */
  switches: number;
  /** The maximum number of live processes. */
  processes: number;
  selfYields: boolean;
  /**
   * Whether the walk also has exits, further forks, failing forks and yields to bad pids. If not,
   * the same processes live throughout.
   */
  turnover: boolean;
}

type WalkAction = (script: ScriptBuilder, random: Random, options: WalkOptions) => void;

const yieldToAnother: WalkAction = (script, random) => script.yieldTo(random.pick(script.others));

const yieldToSelf: WalkAction = (script) => script.yieldTo(script.current);

const yieldThereAndBack: WalkAction = (script, random) => {
  const home = script.current;
  script.yieldTo(random.pick(script.others));
  script.yieldTo(home);
};

const forkOrExit: WalkAction = (script, random, { processes }) => {
  const alive = script.live.length;
  // With a full process table, the fork is made on purpose, to test that it fails.
  const mayFork = alive < processes || alive === MAXPROCS;
  if (alive === 1 || (mayFork && random.below(5) < 3)) script.fork();
  else script.exitProcess(random.pick(script.live));
};

const yieldToBadPid: WalkAction = (script, random) => {
  const { live } = script;
  const pids = Array.from({ length: MAXPROCS + 3 }, (_, index) => index - 1);
  script.yieldTo(random.pick(pids.filter((pid) => !live.includes(pid))));
};

const MAX_REPEATS = 12;

/**
 * The numbers of switches for which a long walk keeps a process waiting. They catch a kernel that
 * detects a resumed process by a change in a counter of switches. If that counter wraps at a
 * divisor of one of these numbers, it has its old value again when the process resumes.
 */
const WAIT_LENGTHS = [255, 1000, 1024];
const TOTAL_WAIT_SWITCHES = WAIT_LENGTHS.reduce((sum, length) => sum + length);
export const LONG_WALK_SWITCHES = 10_000;

/**
 * Keeps the current process waiting for `length` switches, counting the switches away from it and
 * back to it.
 */
function keepCurrentWaiting(script: ScriptBuilder, random: Random, length: number): void {
  const waiter = script.current;
  while (script.others.length < 2) script.fork();
  for (let count = 1; count < length; count++) {
    script.yieldTo(random.pick(script.others.filter((pid) => pid !== waiter)));
  }
  script.yieldTo(waiter);
}

/**
 * Adds random actions to the script. One action in ten is repeated several times, because
 * independent choices would seldom give such a streak.
 */
export function randomWalk(script: ScriptBuilder, random: Random, options: WalkOptions): void {
  const actions = [yieldToAnother, yieldToAnother, yieldToAnother, yieldThereAndBack];
  if (options.selfYields) actions.push(yieldToSelf);
  if (options.turnover) actions.push(forkOrExit, forkOrExit);
  while (script.created < options.processes) script.fork();
  const hasLongWaits = options.switches >= LONG_WALK_SWITCHES && options.processes > 2;
  while (script.switches < options.switches - (hasLongWaits ? TOTAL_WAIT_SWITCHES : 0)) {
    const action =
      options.turnover && random.below(100) === 0 ? yieldToBadPid : random.pick(actions);
    const times = random.below(10) === 0 ? 1 + random.below(MAX_REPEATS) : 1;
    for (let time = 0; time < times; time++) {
      if (script.others.length === 0) script.fork();
      action(script, random, options);
    }
  }
  if (hasLongWaits) for (const length of WAIT_LENGTHS) keepCurrentWaiting(script, random, length);
}
