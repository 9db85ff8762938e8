/**
 * Finds kernels that fail only after very many switches, such as one with a 16-bit counter, without
 * slowing down the grading of other kernels. Endurance runs repeat a few call sequences many times.
 *
 * A kernel is deterministic, so if a sequence leaves its state unchanged, repeating that sequence
 * can never make it fail. A short screening run therefore executes each sequence and a random list
 * of calls (a random walk), and the kernel's state is compared before and after each. Only a kernel
 * whose state changed gets the full-length random walk and the endurance runs.
 */
import { MAXPROCS } from "#umix";
import type { SwitchScript } from "../../system/script.ts";
import { ScriptBuilder } from "./script-builder.ts";

export const ENDURANCE_SWITCHES = 70_000;

/**
 * The numbers of switches for which a process is kept waiting. A switch counter that wraps at a
 * divisor of one of them has its old value again when the process resumes, which exposes a kernel
 * that relies on the counter having changed.
 */
const WAITS = [65_536, 65_535, 60_000, 50_000];

/** Appends one repetition of a call sequence that should leave the kernel's state unchanged. */
type Cycle = (script: ScriptBuilder) => void;

const mutualYields: Cycle = (script) => [2, 1].forEach((pid) => script.yieldTo(pid));

const yieldToSelf: Cycle = (script) => script.yieldTo(script.current);

/**
 * The only live process forks and exits, and so does each child, until the first pid comes round
 * again.
 */
const forkAndExit: Cycle = (script) => {
  for (let count = 0; count < MAXPROCS; count++) {
    script.fork();
    script.exitProcess(script.current);
  }
};

/**
 * Runs every pid in a fixed order, so that whatever a correct kernel stores for each pid is the
 * same afterwards.
 */
function visitAll(script: ScriptBuilder): void {
  script.fillTable();
  // In one edition of the C assignment, each fork calls the kernel, which may store the parent's
  // and the child's pids. So the last fork is always made by pid 1, and creates pid MAXPROCS.
  script.exitProcess(MAXPROCS);
  script.yieldTo(1);
  script.fork();
  for (let count = 0; count <= 2 * MAXPROCS; count++) script.yieldTo(1 + (count % MAXPROCS));
}

/**
 * Adds `walk` and each cycle to the script. Returns a flat list of switch counts, in which elements
 * 0 and 1 are a pair, 2 and 3 are the next, and so on. The kernel's state should be the same at
 * both counts of a pair.
 */
export function addStateChecks(script: ScriptBuilder, walk: () => void): number[] {
  visitAll(script);
  const checkpoints = [script.switches];
  walk();
  visitAll(script);
  checkpoints.push(script.switches);

  const check = (cycle: Cycle): void => {
    cycle(script);
    // The states that are compared are two cycles apart, so that a flag which flips at every switch
    // is not taken for a counter.
    for (let round = 1; round <= 4; round++) {
      cycle(script);
      if (round % 2 === 0) checkpoints.push(script.switches);
    }
  };
  check(mutualYields);
  check(yieldToSelf);
  while (script.live.length > 1) script.exitProcess(script.current);
  check(forkAndExit);
  return checkpoints;
}

function repeating(cycle: Cycle): SwitchScript {
  const script = new ScriptBuilder();
  while (script.switches < ENDURANCE_SWITCHES) cycle(script);
  return script.finish();
}

/** Pids 1 and 2 yield to each other, while each other process waits for a very long time. */
function mutualYieldsWithLongWaits(): SwitchScript {
  const script = new ScriptBuilder();
  const pidToRunAtSwitch = new Map<number, number>();
  WAITS.forEach((wait, index) =>
    pidToRunAtSwitch.set(10 * index, 3 + index).set(10 * index + wait, 3 + index),
  );
  while (script.created < 2 + WAITS.length) script.fork();
  while (script.switches < ENDURANCE_SWITCHES) {
    script.yieldTo(pidToRunAtSwitch.get(script.switches) ?? (script.current === 1 ? 2 : 1));
  }
  return script.finish();
}

/**
 * Returns the endurance scripts. The one that catches the most mistakes is first, because a slow
 * kernel gets only the first few.
 */
export function enduranceScripts(): SwitchScript[] {
  return [mutualYieldsWithLongWaits(), repeating(yieldToSelf), repeating(forkAndExit)];
}
