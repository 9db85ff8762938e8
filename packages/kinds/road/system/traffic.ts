/** The rules of the road. Arrivals within one instant count in any order. */
import type { Breach } from "#umix";
import { NUMPOS, WEST } from "../../semaphores/kind.ts";
import type { Rule, TrafficRule } from "../violation.ts";
import { paceOf, type Arrival } from "../workload.ts";

export interface Car extends Arrival {
  readonly pid: number;
  stage: "away" | "waiting" | "driving" | "through";
  /** Counted from its own end, since all cars on the road go the same way. */
  position: number;
  /** It has made the delay for its next move. */
  hasDelayed: boolean;
}

const endOf = (from: number): string => (from === WEST ? "west" : "east");
const DRIVING = "a car enters at its own end, and makes ten moves, each after Delay(3600 / mph)";

export class Traffic {
  readonly cars: Car[];
  /** The car that must be the next to enter, or one from its end. */
  private due: Car | undefined;
  private readonly breakRule: (breach: Breach<Rule>) => never;

  constructor(arrivals: readonly Arrival[], breakRule: (breach: Breach<Rule>) => never) {
    this.cars = arrivals.map(({ time, from, mph }, index) => ({
      time,
      from,
      mph,
      pid: index + 1,
      stage: "away",
      position: 0,
      hasDelayed: false,
    }));
    this.breakRule = breakRule;
  }

  carAt(position: number): Car | undefined {
    return this.cars.find((car) => car.stage === "driving" && car.position === position);
  }

  enter(car: Car, from: unknown, now: number): void {
    if (car.stage !== "waiting" || from !== car.from) {
      this.drivesWrongly(
        car,
        car.stage === "waiting" ? "entered at the wrong end" : "entered twice",
      );
    }
    const other = this.find("driving", 1 - car.from) ?? this.carAt(1);
    if (other) {
      const where =
        other.from === car.from ? "was still on the first position" : "was driving towards it";
      this.breakRule({
        rule: "crash",
        expected: "it waits until the way is clear",
        actual: `car ${car.pid} entered at the ${endOf(car.from)} end while car ${other.pid} ${where}`,
        facts: { car: car.pid, how: other.from === car.from ? "at-the-entrance" : "head-on" },
      });
    }
    const rival = this.find("waiting", 1 - car.from, now - 1);
    if (rival && this.find("driving", car.from)) {
      const actual = `car ${car.pid} joined the traffic while car ${rival.pid} had been waiting at the other end since second ${rival.time}`;
      this.breach("joins-late", car, "no car joins while one waits at the other end", actual);
    }
    if (this.due && this.due.from !== car.from) {
      const actual = `the road emptied, and car ${car.pid} entered from the same end again, though car ${this.due.pid} had been waiting at the other`;
      this.breach(
        "out-of-turn",
        car,
        `the next car comes from the ${endOf(this.due.from)}`,
        actual,
      );
    }
    car.stage = "driving";
    car.position = 1;
    this.due = undefined;
  }

  delay(car: Car, seconds: number): void {
    if (car.stage !== "driving") this.drivesWrongly(car, "called Delay while it was off the road");
    if (car.hasDelayed) this.drivesWrongly(car, "called Delay twice before one move");
    if (seconds !== paceOf(car))
      this.drivesWrongly(
        car,
        `called Delay(${seconds}) at ${car.mph} mph, and not Delay(${paceOf(car)})`,
      );
    car.hasDelayed = true;
  }

  proceed(car: Car, now: number): void {
    if (car.stage !== "driving")
      this.drivesWrongly(car, "called ProceedRoad while it was off the road");
    if (!car.hasDelayed) this.drivesWrongly(car, "moved without a Delay");
    const ahead = this.carAt(car.position + 1);
    if (ahead)
      this.breakRule({
        rule: "crash",
        expected: "it waits until the next position is free",
        actual: `car ${car.pid} ran into car ${ahead.pid}`,
        facts: { car: car.pid, how: "from-behind" },
      });
    car.hasDelayed = false;
    if (++car.position <= NUMPOS) return;
    car.stage = "through";
    if (!this.find("driving", car.from)) this.due = this.find("waiting", 1 - car.from, now - 1);
  }

  finish(car: Car): void {
    if (car.stage !== "through")
      this.drivesWrongly(
        car,
        `ended ${car.stage === "driving" ? "on the road" : "without entering the road"}`,
      );
  }

  /** For when the clock is about to jump. `describeWait` gives null for a car that is not blocked. */
  checkStandstill(describeWait: (pid: number) => string | null): void {
    const isClear = (after: number): boolean => !this.carAt(after + 1) && !this.carAt(after + 2);
    for (const car of this.cars) {
      const wait =
        car.stage === "waiting" || car.stage === "driving" ? describeWait(car.pid) : null;
      if (wait === null) continue;
      if (car.stage === "driving") {
        if (isClear(car.position))
          this.breach(
            "stalls",
            car,
            "it drives on",
            `${wait}, though the two positions ahead of it are free`,
          );
      } else if (this.find("driving", car.from)) {
        if (this.find("waiting", 1 - car.from) || !isClear(0)) continue;
        this.breach(
          "kept-waiting",
          car,
          "it follows the traffic that goes its way",
          `${wait}, though the traffic goes its way and nobody waits at the other end`,
        );
      } else if (!this.find("driving", 1 - car.from)) {
        this.breach(
          "road-left-empty",
          car,
          "a waiting car enters",
          `${wait}, though the road is empty`,
        );
      }
    }
  }

  drivesWrongly(car: Car, what: string): never {
    return this.breach("drives-wrongly", car, DRIVING, `car ${car.pid} ${what}`);
  }

  private find(stage: Car["stage"], from: number, arrivedBy: number = Infinity): Car | undefined {
    return this.cars.find(
      (car) => car.stage === stage && car.from === from && car.time <= arrivedBy,
    );
  }

  private breach(rule: TrafficRule, car: Car, expected: string, actual: string): never {
    return this.breakRule({ rule, expected, actual, facts: { car: car.pid } });
  }
}
