/**
 * Runs the student's solution to the road assignment once, under one schedule (an interleaving of
 * the processes). InitRoad runs first, and then each car runs as a process.
 */
import { System } from "#umix";
import type { RunInputs, Breach, Deviation, Process, ProgramImage, Run, Schedule } from "#umix";
import { NUMPOS, WEST } from "../../semaphores/kind.ts";
import { drawRoad } from "../../semaphores/system/programs.ts";
import { World } from "../../semaphores/system/world.ts";
import type { Scene } from "../scene.ts";
import type { BrokenRule } from "../violation.ts";
import { printScenario, type Arrival } from "../workload.ts";
import { Traffic, type Car, type CarIdentity, type BlockedCars } from "./traffic.ts";

/**
 * Each car adds this many steps to a run's count, because setting up its process takes about as
 * long as running that many steps.
 */
const STEPS_PER_CAR = 500;

/**
 * Calls driveRoad. In the assignment's edition of early 2013, driveRoad takes the pid as its first
 * argument.
 */
export function callDriveRoad(process: Process, { pid, from, mph }: CarIdentity): unknown {
  const takesPid = process.parameterCount("driveRoad") === 3;
  return process.call("driveRoad", takesPid ? [pid, from, mph] : [from, mph]);
}

class Drive {
  readonly deviations: Deviation[] = [];
  readonly #system: System<never, BrokenRule>;
  readonly #world: World;
  readonly #traffic: Traffic;
  #hasStarted = false;
  #steps = 0;

  constructor(system: System<never, BrokenRule>, arrivals: readonly Arrival[], schedule: Schedule) {
    this.#system = system;
    this.#traffic = new Traffic(arrivals, (breach) => this.#breakRule(breach));
    const recorded: Schedule = {
      choose: (choice) => {
        const next = schedule.choose(choice);
        if (next !== choice.defaultPid)
          this.deviations.push({ by: choice.by, point: choice.point, next });
        return next;
      },
    };
    const blockedCars: BlockedCars = {
      isBlocked: (pid) => this.#world.dispatcher.isBlocked(pid),
      describe: (pid) => this.#world.describeWait("car", pid),
    };
    this.#world = new World(system, recorded, {
      onReturn: () => this.#onReturn(),
      beforeClockAdvance: () => this.#traffic.checkNeedlessWaits(blockedCars),
      afterClockAdvance: () => this.#beginInstant(),
    });
    system.scene = this.#scene.bind(this);
  }

  get now(): number {
    return this.#world.dispatcher.now;
  }

  run(image: ProgramImage): void {
    const system = this.#system;
    const world = this.#world;
    const traffic = this.#traffic;
    const { dispatcher } = world;
    const host = world.createProcessHost({
      enter: (from: unknown) => {
        traffic.enter(this.#car(), from, this.now);
        this.#noteMove();
      },
      proceed: () => this.#proceed(),
      lengthOfDelay: (seconds: number) => traffic.delay(this.#car(), seconds),
      print: () => {
        if (!system.printsAsDebug) this.#printRoad();
      },
      fork: () => traffic.reportWrongDriving(this.#car(), "called Fork"),
      exit: () => {
        traffic.finish(this.#car(), this.now);
        return dispatcher.exit();
      },
    });
    system.meter.openBootBudget("InitRoad and the module-level code");
    dispatcher.makeReady(
      dispatcher.processes.add(
        () => image(host),
        (first) => first.call("InitRoad", []),
      ),
    );
    const blocked = dispatcher.run();
    const [car] = blocked;
    if (car === undefined) return;
    const actual = `every remaining car is blocked: ${blocked.map((pid) => world.describeWait("car", pid)).join("; ")}`;
    this.#breakRule({
      rule: "deadlock",
      expected: "every car crosses the road",
      actual,
      facts: { car, blocked: blocked.length },
    });
  }

  /** Closes the current step budget, and returns the run's total step count. */
  finish(): number {
    return (
      this.#steps + this.#system.meter.closeBudget() + STEPS_PER_CAR * this.#traffic.cars.length
    );
  }

  #scene(): Scene {
    const cars = this.#traffic.cars.map((car) => {
      const { pid, from, mph, stage } = car;
      return { pid, from, mph, stage, place: this.#positionFromWest(car) };
    });
    return { ...this.#world.scene(), cars };
  }

  /**
   * Opens a new budget of steps when the clock has moved. A car that busy-waits uses up that
   * budget, and so is stopped.
   */
  #beginInstant(): void {
    const { meter } = this.#system;
    this.#steps += meter.closeBudget();
    meter.openCallBudget();
  }

  /**
   * Called when an entry point returns. After InitRoad, pid 1 forks the other cars and then drives
   * a car itself. Returns whether the process has more to do.
   */
  #onReturn(): boolean {
    if (this.#hasStarted) {
      this.#traffic.finish(this.#car(), this.now);
      return false;
    }
    this.#hasStarted = true;
    const { dispatcher } = this.#world;
    const { processes } = dispatcher;
    const first = processes.current;
    const copy = (): Process => first.process.copy();
    const arrive = (process: Process): unknown => this.#arrive(process);
    for (const { pid, time } of this.#traffic.cars) {
      if (pid > 1) processes.add(copy, arrive);
      if (time > 0) dispatcher.sleep(pid, time);
      else dispatcher.makeReady(pid);
    }
    first.start = arrive;
    this.#beginInstant();
    return true;
  }

  #arrive(process: Process): unknown {
    const car = this.#car();
    const { pid, from, mph } = car;
    car.stage = "waiting";
    if (this.#system.observer.wantsEvents || this.#system.recorder) {
      const arrival = `arrives at the ${from === WEST ? "west" : "east"} end, at ${mph} mph`;
      this.#system.observer.recordEvent("arrives", this.now, pid, arrival);
      this.#system.addRecordingEvent("arrives", arrival);
    }
    return callDriveRoad(process, car);
  }

  #proceed(): unknown {
    const car = this.#car();
    const missing = this.#traffic.insertMissingDelay(car);
    if (missing !== null) return this.#world.sleep(missing, this.#proceed.bind(this));
    this.#traffic.proceed(car, this.now);
    this.#noteMove();
    return undefined;
  }

  #noteMove(): void {
    const car = this.#car();
    this.#world.recordEvent(
      car.stage === "through" ? "leaves" : "moves",
      this.#positionFromWest(car),
    );
  }

  /** Returns the car's position counted from the west end, whichever way it drives. */
  #positionFromWest({ from, position }: Car): number {
    return from === WEST ? position : NUMPOS + 1 - position;
  }

  #printRoad(): void {
    this.#system.print(drawRoad((position) => this.#pidAt(position)));
  }

  #pidAt(positionFromWest: number): number | undefined {
    return this.#traffic.cars.find(
      (car) => car.stage === "driving" && this.#positionFromWest(car) === positionFromWest,
    )?.pid;
  }

  #car(): Car {
    return this.#traffic.cars[this.#system.pid - 1] as Car;
  }

  #breakRule(breach: Breach<BrokenRule>): void {
    const system = this.#system;
    const world = this.#world;
    const line = world.dispatcher.processes.table.get(breach.facts.car)?.process.position()?.line;
    system.reportBrokenRule({ line, ...breach });
  }
}

/**
 * Runs the cars once. `deviationsTaken` lists the scheduling choices that differed from the
 * dispatcher's default choice.
 */
export function drive(
  inputs: RunInputs,
  image: ProgramImage,
  arrivals: readonly Arrival[],
  schedule: Schedule,
): { run: Run; deviationsTaken: Deviation[] } {
  const system = new System<never, BrokenRule>(inputs, () => ({
    at: driving.now,
    workload: printScenario(arrivals, driving.deviations),
    state: {},
  }));
  const driving: Drive = new Drive(system, arrivals, schedule);
  system.printfIsDebugOutput = { program: inputs.debugOutput !== true };
  const run = system.run(() => arrivals.length > 0 && driving.run(image));
  const steps = driving.finish();
  const { violation, halt } = run;
  if (violation && halt.cause === "switch-step-limit") {
    const actual = `car ${system.pid} is busy-waiting or in an endless loop: it ran ${system.limits.stepsPerSwitch} steps (calls or loop iterations) without simulated time advancing`;
    Object.assign(violation, {
      rule: "spins",
      expected: "a car that cannot go on waits on a semaphore",
      actual,
      facts: { car: system.pid },
    } satisfies Breach<BrokenRule>);
    halt.message = actual;
  }
  run.usage.steps = steps;
  return { run, deviationsTaken: driving.deviations };
}
