/** Runs a program of assignment 3, on the built-in semaphores or on a student's. */
import { Random, System, randomSchedule, scheduleFromDeviations } from "#umix";
import type { RunInputs, ProgramImage, Run } from "#umix";
import { NUMPOS, WEST, type CallCategory } from "../kind.ts";
import type { BrokenRule } from "../violation.ts";
import { JudgedKernel } from "./judged-kernel.ts";
import { World, type RoadCalls } from "./world.ts";

/**
 * If the setting `schedule` supplies a random seed, a process is preempted at each preemption point
 * with probability 1 / PREEMPTION_ODDS.
 */
const PREEMPTION_ODDS = 3;

/**
 * The one-lane road of assignment 3, on which each process is a car, for running a student's own
 * programs. No rule is checked: cars that collide are taken off the road, and the run continues.
 */
class Road implements RoadCalls {
  /** One character for each event: ">" or "<" for an entry, "|" for an exit, "C" for a crash. */
  trace = "";
  readonly #system: System;
  readonly #cars = new Map<number, { position: number; direction: number }>();
  readonly #onMove: (kind: string, value: number) => void;

  constructor(system: System, onMove: (kind: string, value: number) => void) {
    this.#system = system;
    this.#onMove = onMove;
  }

  enter(from: unknown): void {
    this.trace += from === WEST ? ">" : "<";
    this.#moveTo(
      from === WEST ? { position: 1, direction: 1 } : { position: NUMPOS, direction: -1 },
      "Cars",
    );
  }

  proceed(): void {
    const car = this.#cars.get(this.#system.pid);
    if (car) this.#moveTo({ ...car, position: car.position + car.direction }, "Car");
  }

  print(): void {
    this.#system.print(drawRoad((position) => this.#carAt(position)));
  }

  /** `crashNoun` is the noun in the crash message: "Cars" on entering, and "Car" on proceeding. */
  #moveTo(car: { position: number; direction: number }, crashNoun: string): void {
    const cars = this.#cars;
    const system = this.#system;
    const other = this.#carAt(car.position);
    const hasLeftRoad = car.position < 1 || car.position > NUMPOS;
    cars.delete(system.pid);
    this.#onMove(hasLeftRoad ? "leaves" : "moves", car.position);
    if (hasLeftRoad) this.trace += "|";
    else if (other === undefined) cars.set(system.pid, car);
    else {
      cars.delete(other);
      this.trace += "C";
      system.print(`CRASH! ${crashNoun} ${system.pid} and ${other} collide at ${car.position}!\n`);
    }
  }

  #carAt(wanted: number): number | undefined {
    return [...this.#cars].find(([, { position }]) => position === wanted)?.[0];
  }
}

export function drawRoad(carAt: (position: number) => number | undefined): string {
  return `W${Array.from({ length: NUMPOS }, (_, index) => carAt(index + 1) ?? "-").join("")}E `;
}

function describeDeadlock(pids: readonly number[]): string {
  if (pids.length === 1) return `Process ${pids[0]} is deadlocked`;
  return `Processes ${pids.slice(0, -1).join(", ")} and ${pids.at(-1)} are deadlocked`;
}

export function runProgram(inputs: RunInputs, image: ProgramImage): Run {
  const system: System<CallCategory, BrokenRule> = new System(inputs, () => ({
    at: world.dispatcher.now,
    workload: "",
    state: { wronglyUnblocked: null, ...kernel?.state },
  }));
  const seed = inputs.settings?.schedule;
  const schedule =
    typeof seed === "string"
      ? randomSchedule(new Random(seed), PREEMPTION_ODDS)
      : scheduleFromDeviations([]);
  const world: World = new World(system, schedule, { onIdle: () => kernel?.checkLostWakeUps() });
  const { dispatcher } = world;
  const kernel =
    inputs.solution.kernel &&
    new JudgedKernel(system, inputs.solution.kernel, dispatcher, { runsWorkload: false });
  const road = new Road(system, (kind, value) => world.recordEvent(kind, value));
  if (kernel) world.semaphores = kernel;

  return system.run(() => {
    kernel?.boot();
    dispatcher.makeReady(
      dispatcher.processes.add(
        () => image(world.createProcessHost(road)),
        (first) => first.call("Main", []),
      ),
    );
    const blocked = dispatcher.run();
    if (blocked.length > 0) {
      system.debug(
        () => `${blocked.map((pid) => world.describeWait("Process", pid)).join(".\n")}.\n`,
      );
      system.halt("deadlock", describeDeadlock(blocked));
    }
    if (road.trace !== "") system.print(`Road Trace: ${road.trace}\n`);
  });
}
