/**
 * Finds kernels that wear out, such as one with a 16-bit count, at no cost to the others.
 *
 * A kernel is deterministic. If some calls leave it in the very state that they found it in, those
 * calls can be repeated for ever and it will do the same again. So a short walk compares the
 * kernel's state before and after each kind of stretch that a real run repeats, and only a kernel
 * whose state has moved is given the long walk, and the endurance runs, which do repeat them.
 */
import { MAXPROCS } from "#umix";
import type { Script } from "../../system/script.ts";
import { ScriptBuilder } from "./script-builder.ts";

export const ENDURANCE_SWITCHES = 70_000;

/** A count that wraps at a divisor of one of these has its old value again when the process resumes. */
const WAITS = [65_536, 65_535, 60_000, 50_000];

type Cycle = (script: ScriptBuilder) => void;

const mutualYields: Cycle = (script) => [2, 1].forEach((pid) => script.yieldTo(pid));

const yieldToSelf: Cycle = (script) => script.yieldTo(script.current);

/** The only process forks and exits, until the pids wrap round to the one that it began with. */
const forkAndExit: Cycle = (script) => {
  for (let count = 0; count < MAXPROCS; count++) {
    script.fork();
    script.end(script.current);
  }
};

/** Runs every pid in a fixed order, which overwrites whatever a kernel keeps about each. */
function visitAll(script: ScriptBuilder): void {
  script.fillTable();
  // C's later edition is told of each fork, so the last fork must be the same too.
  script.end(MAXPROCS);
  script.yieldTo(1);
  script.fork();
  for (let count = 0; count <= 2 * MAXPROCS; count++) script.yieldTo(1 + (count % MAXPROCS));
}

/** Writes `walk` and the cycles, and gives the pairs of moments at which the state must be the same. */
export function withStateChecks(script: ScriptBuilder, walk: () => void): number[] {
  visitAll(script);
  const moments = [script.switches];
  walk();
  visitAll(script);
  moments.push(script.switches);

  const check = (cycle: Cycle): void => {
    cycle(script);
    // Twice each, so that a flag which flips at every switch is not taken for a count.
    for (let round = 1; round <= 4; round++) {
      cycle(script);
      if (round % 2 === 0) moments.push(script.switches);
    }
  };
  check(mutualYields);
  check(yieldToSelf);
  while (script.live.length > 1) script.end(script.current);
  check(forkAndExit);
  return moments;
}

function repeating(cycle: Cycle): Script {
  const script = new ScriptBuilder();
  while (script.switches < ENDURANCE_SWITCHES) cycle(script);
  return script.finish();
}

/** Pids 1 and 2 yield to each other, while each other process waits for a very long time. */
function rallyWithWaits(): Script {
  const script = new ScriptBuilder();
  const visits = new Map<number, number>();
  WAITS.forEach((wait, index) =>
    visits.set(10 * index, 3 + index).set(10 * index + wait, 3 + index),
  );
  while (script.created < 2 + WAITS.length) script.fork();
  while (script.switches < ENDURANCE_SWITCHES) {
    script.yieldTo(visits.get(script.switches) ?? (script.current === 1 ? 2 : 1));
  }
  return script.finish();
}

/** The one that catches most comes first. */
export function repetitiveScripts(): Script[] {
  return [rallyWithWaits(), repeating(yieldToSelf), repeating(forkAndExit)];
}
