/**
 * Parses and prints workloads for the road assignment. A workload is a list of space-separated
 * words, one for each operation.
 */
import { MAXPROCS, type Deviation, type Grammar } from "#umix";
import { EAST, WEST } from "../semaphores/kind.ts";

export interface Arrival {
  time: number;
  from: number;
  mph: number;
}

/**
 * An operation that runs the workload under many schedules. "explore:600" tries 600, those with the
 * fewest preemptions first. "random:40@1" tries 40 random ones, with the seed 1.
 */
interface SampledSearch {
  kind: "explore" | "random";
  runs: number;
  seed: string;
}

export type Operation =
  /** "41W90" is a car that arrives at 41 seconds, at the west end, at 90 mph. "41W90,60" is two. */
  | { kind: "cars"; time: number; from: number; speeds: number[] }
  /**
   * A forced preemption. In "3@17:2", process 3 (`by`) is preempted at its 17th preemption point
   * (`point`), and process 2 (`next`) runs.
   */
  | ({ kind: "deviation" } & Deviation)
  | SampledSearch
  /** "explore:all" asks for every schedule. */
  | { kind: "all" };

const CARS = /^(\d{1,6})([WE])([1-9]\d{0,3}(?:,[1-9]\d{0,3})*)$/;
const DEVIATION = /^(\d+)@(\d+):(\d+)$/;
const SAMPLING = /^(explore|random):(\d{1,6})(?:@(\d{1,10}))?$/;
export const EVERY_SCHEDULE = "explore:all";

function parse(word: string): Operation | undefined {
  if (word === EVERY_SCHEDULE) return { kind: "all" };
  const [, time, end, speeds] = CARS.exec(word) ?? [];
  if (speeds !== undefined) {
    const from = end === "W" ? WEST : EAST;
    return { kind: "cars", time: Number(time), from, speeds: speeds.split(",").map(Number) };
  }
  const [, by, point, next] = DEVIATION.exec(word) ?? [];
  if (next !== undefined)
    return { kind: "deviation", by: Number(by), point: Number(point), next: Number(next) };
  const [, kind, runs, seed = ""] = SAMPLING.exec(word) ?? [];
  return kind === "explore" || kind === "random" ? { kind, runs: Number(runs), seed } : undefined;
}

function print(operation: Operation): string {
  switch (operation.kind) {
    case "cars":
      return `${operation.time}${operation.from === WEST ? "W" : "E"}${operation.speeds.join()}`;
    case "deviation":
      return `${operation.by}@${operation.point}:${operation.next}`;
    case "all":
      return EVERY_SCHEDULE;
    default:
      return `${operation.kind}:${operation.runs}${operation.seed ? `@${operation.seed}` : ""}`;
  }
}

export const grammar: Grammar<Operation> = { parse, print };

/** The first car is process 1. Cars beyond the size of the process table are left out. */
export function arrivalsIn(operations: readonly Operation[]): Arrival[] {
  const arrivals = operations
    .filter((operation) => operation.kind === "cars")
    .flatMap(({ time, from, speeds }) => speeds.map((mph) => ({ time, from, mph })));
  return arrivals.slice(0, MAXPROCS);
}

export function deviationsIn(operations: readonly Operation[]): Deviation[] {
  return operations.filter((operation) => operation.kind === "deviation");
}

export function sampledSearchesIn(operations: readonly Operation[]): SampledSearch[] {
  return operations.filter((operation) => "runs" in operation);
}

export function asksForEverySchedule(operations: readonly Operation[]): boolean {
  return operations.some(({ kind }) => kind === "all");
}

/** Returns the workload of one run, with a word for each car. */
export function scenarioOf(
  arrivals: readonly Arrival[],
  deviations: readonly Deviation[] = [],
): Operation[] {
  return [
    ...arrivals.map(({ time, from, mph }): Operation => ({
      kind: "cars",
      time,
      from,
      speeds: [mph],
    })),
    ...deviations.map((deviation): Operation => ({ ...deviation, kind: "deviation" })),
  ];
}

/**
 * Prints the workload of one run. Equal cars are not abbreviated with "*", so that a reader can
 * count the words to find a car's pid.
 */
export function printScenario(
  arrivals: readonly Arrival[],
  deviations: readonly Deviation[] = [],
): string {
  return scenarioOf(arrivals, deviations).map(print).join(" ");
}

/** Returns the seconds that a car takes to advance by one position on the road. */
export function secondsPerPosition({ mph }: Pick<Arrival, "mph">): number {
  return Math.floor(3600 / mph);
}
