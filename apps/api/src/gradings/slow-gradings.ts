/** Warns staff when gradings are slow, and names the cause if it is the load on this machine. */
import type { ServiceStatus } from "#protocol";
import type { GradingTimes } from "#store";
import { availableParallelism, hostname, loadavg } from "node:os";

/**
 * A wait or a grading that lasts longer than this counts as slow. On an idle machine, nearly every
 * grading takes a few seconds.
 */
const SLOW_SECONDS = 30;
/**
 * Above this load, other programs are taken to compete with the workers. The workers alone cause a
 * load of about 1 for each core.
 */
const BUSY_LOAD_PER_CORE = 2;

export interface MachineLoad {
  host: string;
  cores: number;
  /** How many processes wanted a core, on average over the last minute. */
  load: number;
}

export function thisMachine(): MachineLoad {
  const [load = 0] = loadavg();
  return { host: hostname(), cores: availableParallelism(), load };
}

export function warningsAboutSlowGradings(
  times: GradingTimes,
  workers: readonly Pick<ServiceStatus["workers"][number], "host">[],
  machine: MachineLoad,
): string[] {
  const symptom = symptomOf(times);
  // If no worker is running, another warning says so.
  if (symptom === null || workers.length === 0) return [];
  const { host, cores, load } = machine;
  const isBusy =
    workers.some((worker) => worker.host === host) && load > cores * BUSY_LOAD_PER_CORE;
  const advice = isBusy
    ? `The machine ${host} is busy: about ${Math.round(load / cores)} processes compete for each of its cores. Stop other programs there, or run umix worker on another machine.`
    : "See whether other programs keep the workers' machines busy, or add workers with umix worker.";
  return [`Gradings are slow. ${symptom} ${advice}`];
}

/**
 * Returns a sentence that says what is slow, or null if nothing is. The times are in seconds: a
 * student's wait for the results of the public tests, and the durations of gradings.
 */
function symptomOf({
  longestPublicResultWait,
  longestGradingTime,
  recentMedianGradingTime,
}: GradingTimes): string | null {
  if (longestPublicResultWait > SLOW_SECONDS) {
    return `A student has waited ${durationOf(longestPublicResultWait)} for public results.`;
  }
  if (longestGradingTime > SLOW_SECONDS)
    return `One grading has been running for ${durationOf(longestGradingTime)}.`;
  if (recentMedianGradingTime > SLOW_SECONDS) {
    return `Half of the last few gradings took ${durationOf(recentMedianGradingTime)} or more.`;
  }
  return null;
}

function durationOf(seconds: number): string {
  return seconds < 120 ? `${Math.floor(seconds)} seconds` : `${Math.floor(seconds / 60)} minutes`;
}
