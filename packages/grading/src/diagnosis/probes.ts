/** Small experiments on a failing kernel, each made to tell some mistakes from others. */
import { MAXPROCS, decodeScript, encodeScript } from "#umix";
import type { RunOptions, Script, ScriptStep, Session } from "#umix";
import { EXIT, FORK, forksUpTo, yieldsTo } from "../comparing/scripts.ts";
import { switchesOf } from "../comparing/switches.ts";
import { scriptCase, tryCases, type Case, type Trial } from "../comparing/trial.ts";

export interface Probes {
  /**
   * Ordinary switches among seven processes, in which the process that leaves, the one that
   * resumes and the one that it had yielded to are nearly always three.
   */
  ordinary: Trial;
  /** Asks for each switch several times, to see whether a kernel that once refused tries again. */
  insistent: Trial;
  /** A process exits, and another gets its pid. */
  reuse: Trial;
  /** The failing script without its yields to oneself. */
  withoutSelfYields: Trial;
  /** For each pid from 2 up, a few switches between it and pid 1. */
  byPid: { pid: number; trial: Trial }[];
}

/** How many of a `byPid` probe's switches are its point. The exits that follow are not. */
export const SWITCHES_OF_PID_PROBE = 4;

const WATCHED: RunOptions = { kernelEvents: 400 };

const probe = (steps: ScriptStep[], options?: RunOptions): Case =>
  scriptCase(encodeScript(steps), options);

function withoutSelfYields(script: Script): Case {
  const switches = switchesOf(scriptCase(script).expected.trace);
  let next = 0;
  return probe(
    decodeScript(script).filter((step) => {
      const made = step.call === "fork" ? undefined : switches[next++];
      return made === undefined || made.from !== made.to;
    }),
  );
}

/** Every call of `script` must be one that Umix accepts. */
export async function runProbes(session: Session, script: Script): Promise<Probes | null> {
  const pids = Array.from({ length: MAXPROCS - 1 }, (_, index) => index + 2);
  const [ordinary, insistent, reuse, withoutSelf, ...byPid] = await tryCases(session, [
    probe([...forksUpTo(7), ...yieldsTo(4, 7, 2, 4, 5, 7, 3, 1, 6, 2, 5, 3, 6, 4, 1, 7)], WATCHED),
    probe([...forksUpTo(3), ...yieldsTo(2, 3, 3, 1, 1, 2, 2, 3, 3, 1, 1)], WATCHED),
    probe([...forksUpTo(MAXPROCS), ...yieldsTo(2, 1, 2), EXIT, FORK, ...yieldsTo(2, 3, 2, 1, 2)]),
    withoutSelfYields(script),
    ...pids.map((pid) => probe([...forksUpTo(pid), ...yieldsTo(pid, 1, pid, 1)])),
  ]);
  if (!ordinary || !insistent || !reuse || !withoutSelf || !byPid.at(-1)?.actual) return null;
  return {
    ordinary,
    insistent,
    reuse,
    withoutSelfYields: withoutSelf,
    byPid: byPid.map((trial, index) => ({ pid: index + 2, trial })),
  };
}
