/**
 * Exhaustive generators. Each builds a script (a list of system calls) that covers every case of
 * one sort, such as every pair of pids. The seed decides only the order of the cases.
 */
import { MAXPROCS } from "#umix";
import type { Random } from "#umix";
import type { ScriptBuilder } from "./script-builder.ts";

const PIDS = Array.from({ length: MAXPROCS }, (_, index) => index + 1);

/**
 * Yields from every pid to every other pid. Each process runs once beforehand, so that every such
 * switch resumes a Yield whose result can be checked.
 */
export function everyYieldPair(script: ScriptBuilder, random: Random): void {
  script.fillTable();
  for (const pid of random.shuffled(script.others)) script.yieldTo(pid);
  const pairs = PIDS.flatMap((from) =>
    PIDS.filter((to) => to !== from).map((to) => ({ from, to })),
  );
  for (const { from, to } of random.shuffled(pairs)) {
    if (script.current !== from) script.yieldTo(from);
    script.yieldTo(to);
  }
}

/**
 * Covers every pair of an exiting pid and the pid that runs next. Umix runs the oldest process
 * after an exit, so each pid in turn is made the oldest, and all the others exit.
 */
export function everyExitPair(script: ScriptBuilder, random: Random): void {
  for (const successor of random.shuffled(PIDS)) {
    script.fillTable();
    const { live } = script;
    for (const older of live.slice(0, live.indexOf(successor))) script.exitProcess(older);
    script.fillTable();
    for (const pid of random.shuffled(script.others)) script.exitProcess(pid);
  }
}

/** Each pid yields to itself twice when it first runs, and once more after it has been resumed. */
export function everySelfYield(script: ScriptBuilder, random: Random): void {
  script.fillTable();
  for (const times of [2, 1]) {
    for (const pid of [script.current, ...random.shuffled(script.others)]) {
      if (script.current !== pid) script.yieldTo(pid);
      for (let time = 0; time < times; time++) script.yieldTo(pid);
    }
  }
}

/** With the process table full, each pid in turn exits, and the next fork reuses that pid. */
export function everyPidReused(script: ScriptBuilder, random: Random): void {
  script.fillTable();
  for (const pid of [...random.shuffled(PIDS), ...random.shuffled(PIDS)]) {
    script.fork();
    script.exitProcess(pid);
    script.fork();
    for (let visit = 0; visit < 2; visit++) {
      script.yieldTo(pid);
      script.yieldTo(random.pick(script.others));
    }
  }
}
