/** Tells staff when gradings are slow, and why if this server can know. */
import type { Operations } from "#protocol";
import type { Pace } from "#store";
import { availableParallelism, hostname, loadavg } from "node:os";

/** On a machine with time to spare, nearly every grading takes a few seconds. */
const SLOW_SECONDS = 30;
/** A worker that is grading keeps a core busy by itself, so only well above one is a sign of others. */
const BUSY_LOAD_PER_CORE = 2;

export interface Machine {
  host: string;
  cores: number;
  /** How many processes wanted a core, on average over the last minute. */
  load: number;
}

export function thisMachine(): Machine {
  const [load = 0] = loadavg();
  return { host: hostname(), cores: availableParallelism(), load };
}

export function warningsAboutPace(
  pace: Pace,
  workers: readonly Pick<Operations["workers"][number], "host">[],
  machine: Machine,
): string[] {
  const symptom = symptomOf(pace);
  // Without workers, another warning gives the cause.
  if (symptom === null || workers.length === 0) return [];
  const { host, cores, load } = machine;
  const isBusy =
    workers.some((worker) => worker.host === host) && load > cores * BUSY_LOAD_PER_CORE;
  const advice = isBusy
    ? `The machine ${host} is busy: about ${Math.round(load / cores)} processes compete for each of its cores. Stop other programs there, or run umix worker on another machine.`
    : "See whether other programs keep the workers' machines busy, or add workers with umix worker.";
  return [`Gradings are slow. ${symptom} ${advice}`];
}

function symptomOf({ longestPublicWait, longestRun, recentMedianRun }: Pace): string | null {
  if (longestPublicWait > SLOW_SECONDS) {
    return `A student has waited ${durationOf(longestPublicWait)} for public results.`;
  }
  if (longestRun > SLOW_SECONDS) return `One has been running for ${durationOf(longestRun)}.`;
  if (recentMedianRun > SLOW_SECONDS) {
    return `Of the last few, half took ${durationOf(recentMedianRun)} or more.`;
  }
  return null;
}

function durationOf(seconds: number): string {
  return seconds < 120 ? `${Math.floor(seconds)} seconds` : `${Math.floor(seconds / 60)} minutes`;
}
