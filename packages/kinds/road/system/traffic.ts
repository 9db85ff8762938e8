/**
 * Checks the rules of the road. Cars that arrive in the same second may be treated as having come
 * in any order.
 */
import { UNFAIRNESS, type Breach } from "#umix";
import { NUMPOS, WEST } from "../../semaphores/kind.ts";
import { DRIVING_SLIP, type BrokenRule, type TrafficRule } from "../violation.ts";
import { secondsPerPosition, type Arrival } from "../workload.ts";

export interface Car extends Arrival {
  readonly pid: number;
  /**
   * "away" means that the car has not arrived yet, "waiting" that it has arrived but not entered,
   * and "through" that it has left the road.
   */
  stage: "away" | "waiting" | "driving" | "through";
  /**
   * The car's position, counted from the end at which it entered. Two cars' positions can be
   * compared, because all cars on the road go the same way.
   */
  position: number;
  /** Whether the car has called Delay for its next move. */
  hasDelayed: boolean;
  /** Whether the car has ever moved without calling Delay first. */
  hasSkippedDelay: boolean;
}

/** What the student's code can know about its car. */
export type CarIdentity = Pick<Car, "pid" | "from" | "mph">;

/** What the rules need to know about the cars that are blocked on semaphores. */
export interface BlockedCars {
  isBlocked(pid: number): boolean;
  /**
   * Returns a phrase that says where a car is blocked. This is called only when a rule is broken.
   */
  describe(pid: number): string;
}

const STAGES: readonly Car["stage"][] = ["away", "waiting", "driving", "through"];

/** The bit fields of the word in which `saveTo` stores a car. */
const STAGE_MASK = 3;
const HAS_DELAYED = 4;
const HAS_SKIPPED_DELAY = 8;
const WAS_WAITING_WHEN_ROAD_EMPTIED = 16;
const POSITION_SHIFT = 5;

const nameOfRoadEnd = (from: number): string => (from === WEST ? "west" : "east");
const EXPECTED_DRIVING =
  "a car enters at its own end, and makes ten moves, each after Delay(3600 / mph)";

/** The rules against keeping a car blocked for no reason, each with the phrases for its message. */
const NEEDLESS_WAITS = {
  stalls: {
    expected: "the car drives on",
    whyItCouldMove: "the two positions ahead of it are free",
  },
  "kept-waiting": {
    expected: "the car follows the cars that are going in its direction",
    whyItCouldMove:
      "the cars on the road are going in its direction and no car waits at the other end",
  },
  "road-left-empty": { expected: "a waiting car enters", whyItCouldMove: "the road is empty" },
};

export class Traffic {
  readonly cars: Car[];
  /**
   * The car that was waiting at the other end when the road emptied, if there was one. The next car
   * to enter must come from this car's end.
   */
  #waitingWhenRoadEmptied: Car | undefined;
  readonly #reportViolation: (breach: Breach<BrokenRule>) => void;

  /** `reportViolation` throws, unless the run may continue after this broken rule. */
  constructor(arrivals: readonly Arrival[], reportViolation: (breach: Breach<BrokenRule>) => void) {
    this.cars = arrivals.map(({ time, from, mph }, index) => ({
      time,
      from,
      mph,
      pid: index + 1,
      stage: "away",
      position: 0,
      hasDelayed: false,
      hasSkippedDelay: false,
    }));
    this.#reportViolation = reportViolation;
  }

  /** Stores the state of the traffic in `words`, with one word for each car. */
  saveTo(words: Int32Array): void {
    for (const car of this.cars) {
      words[car.pid - 1] =
        STAGES.indexOf(car.stage) |
        (car.hasDelayed ? HAS_DELAYED : 0) |
        (car.hasSkippedDelay ? HAS_SKIPPED_DELAY : 0) |
        (car === this.#waitingWhenRoadEmptied ? WAS_WAITING_WHEN_ROAD_EMPTIED : 0) |
        (car.position << POSITION_SHIFT);
    }
  }

  restoreFrom(words: Int32Array): void {
    this.#waitingWhenRoadEmptied = undefined;
    for (const car of this.cars) {
      const word = words[car.pid - 1] as number;
      car.stage = STAGES[word & STAGE_MASK] as Car["stage"];
      car.hasDelayed = (word & HAS_DELAYED) !== 0;
      car.hasSkippedDelay = (word & HAS_SKIPPED_DELAY) !== 0;
      car.position = word >> POSITION_SHIFT;
      if (word & WAS_WAITING_WHEN_ROAD_EMPTIED) this.#waitingWhenRoadEmptied = car;
    }
  }

  carAt(position: number): Car | undefined {
    for (const car of this.cars)
      if (car.stage === "driving" && car.position === position) return car;
    return undefined;
  }

  enter(car: Car, from: unknown, now: number): void {
    if (car.stage !== "waiting" || from !== car.from) {
      this.reportWrongDriving(
        car,
        car.stage === "waiting" ? "entered at the wrong end" : "entered twice",
      );
    }
    const other = this.#findCar("driving", 1 - car.from) ?? this.carAt(1);
    if (other) {
      const where =
        other.from === car.from ? "was still on the first position" : "was driving towards it";
      this.#reportViolation({
        rule: "crash",
        expected: "the car waits until the way is clear",
        actual: `car ${car.pid} entered at the ${nameOfRoadEnd(car.from)} end while car ${other.pid} ${where}`,
        facts: { car: car.pid, how: other.from === car.from ? "at-the-entrance" : "head-on" },
      });
    }
    const opposingWaiter = this.#findCar("waiting", 1 - car.from, now - 1);
    if (opposingWaiter && this.#findCar("driving", car.from)) {
      const actual = `car ${car.pid} followed others onto the road while car ${opposingWaiter.pid} had been waiting at the other end since second ${opposingWaiter.time}`;
      this.#reportUnfairness(
        "joins-late",
        car,
        "no car follows others onto the road while a car waits at the other end",
        actual,
      );
    }
    if (this.#waitingWhenRoadEmptied && this.#waitingWhenRoadEmptied.from !== car.from) {
      const actual = `the road emptied, and car ${car.pid} entered from the same end again, though car ${this.#waitingWhenRoadEmptied.pid} had been waiting at the other`;
      this.#reportUnfairness(
        "out-of-turn",
        car,
        `the next car comes from the ${nameOfRoadEnd(this.#waitingWhenRoadEmptied.from)}`,
        actual,
      );
    }
    car.stage = "driving";
    car.position = 1;
    this.#waitingWhenRoadEmptied = undefined;
  }

  /**
   * Checks a call of Delay. Returns the seconds for which the car sleeps, or null if the call is
   * ignored. A car that asks for the wrong time still sleeps for the right time, because the
   * scenario's cars would otherwise not meet as planned.
   */
  delay(car: Car, seconds: number): number | null {
    if (car.stage !== "driving" || car.hasDelayed) {
      const when = car.hasDelayed ? "twice before one move" : "while it was off the road";
      this.#reportSlip(car, `called Delay ${when}`);
      return null;
    }
    const pace = secondsPerPosition(car);
    if (seconds !== pace)
      this.#reportSlip(car, `called Delay(${seconds}) at ${car.mph} mph, and not Delay(${pace})`);
    car.hasDelayed = true;
    return pace;
  }

  /**
   * Returns the seconds for which a car must sleep before its next move, or null if it may move
   * now. The first time that a car leaves out its Delay, it moves at once. After that, Umix inserts
   * the missing delays, and this method records each as made.
   */
  insertMissingDelay(car: Car): number | null {
    if (car.stage !== "driving" || car.hasDelayed || !car.hasSkippedDelay) return null;
    return this.delay(car, secondsPerPosition(car));
  }

  proceed(car: Car, now: number): void {
    if (car.stage !== "driving") {
      const what = "called ProceedRoad while it was off the road";
      if (car.stage === "through") this.#reportSlip(car, what);
      else this.reportWrongDriving(car, what);
      return;
    }
    if (!car.hasDelayed) {
      this.#reportSlip(car, "moved without a Delay");
      car.hasSkippedDelay = true;
    }
    const ahead = this.carAt(car.position + 1);
    if (ahead)
      this.#reportViolation({
        rule: "crash",
        expected: "the car waits until the next position is free",
        actual: `car ${car.pid} ran into car ${ahead.pid}`,
        facts: { car: car.pid, how: "from-behind" },
      });
    car.hasDelayed = false;
    car.position++;
    if (car.position > NUMPOS) this.#leave(car, now);
  }

  /**
   * Checks a car whose process ends. Ending one move too early is only a slip, a small mistake that
   * does not end the run, and the car is then taken off the road.
   */
  finish(car: Car, now: number): void {
    if (car.stage === "through") return;
    if (car.stage !== "driving") this.reportWrongDriving(car, "exited without entering the road");
    else if (car.position < NUMPOS) this.reportWrongDriving(car, "exited while still on the road");
    else {
      this.#reportSlip(
        car,
        "exited while still on the road, with one call of ProceedRoad left to make",
      );
      this.#leave(car, now);
    }
  }

  /**
   * Checks that no car is blocked needlessly. Call this when no car can run, before simulated time
   * advances.
   */
  checkNeedlessWaits(blockedCars: BlockedCars): void {
    for (const car of this.cars) {
      const isUnderWay = car.stage === "waiting" || car.stage === "driving";
      const rule = isUnderWay && blockedCars.isBlocked(car.pid) ? this.#needlessWaitOf(car) : null;
      if (rule === null) continue;
      const { expected, whyItCouldMove } = NEEDLESS_WAITS[rule];
      this.#reportUnfairness(
        rule,
        car,
        expected,
        `${blockedCars.describe(car.pid)}, though ${whyItCouldMove}`,
      );
    }
  }

  /**
   * Reports a wrong sequence of calls. If `lapse` is given, it names the category of the mistake,
   * and the run may continue.
   */
  reportWrongDriving(car: Car, what: string, lapse?: string): void {
    const actual = `car ${car.pid} ${what}`;
    const facts = { car: car.pid };
    this.#reportViolation({
      rule: "drives-wrongly",
      lapse,
      expected: EXPECTED_DRIVING,
      actual,
      facts,
    });
  }

  /**
   * Returns the rule that says that this blocked car should be moving, or null if it has reason to
   * wait.
   */
  #needlessWaitOf(car: Car): keyof typeof NEEDLESS_WAITS | null {
    if (car.stage === "driving")
      return this.#areNextTwoPositionsFree(car.position) ? "stalls" : null;
    if (!this.#findCar("driving", car.from))
      return this.#findCar("driving", 1 - car.from) ? null : "road-left-empty";
    return this.#findCar("waiting", 1 - car.from) || !this.#areNextTwoPositionsFree(0)
      ? null
      : "kept-waiting";
  }

  #areNextTwoPositionsFree(position: number): boolean {
    return !this.carAt(position + 1) && !this.carAt(position + 2);
  }

  #reportSlip(car: Car, what: string): void {
    this.reportWrongDriving(car, what, DRIVING_SLIP);
  }

  #leave(car: Car, now: number): void {
    car.stage = "through";
    if (!this.#findCar("driving", car.from))
      this.#waitingWhenRoadEmptied = this.#findCar("waiting", 1 - car.from, now - 1);
  }

  #findCar(stage: Car["stage"], from: number, arrivedBy: number = Infinity): Car | undefined {
    for (const car of this.cars)
      if (car.stage === stage && car.from === from && car.time <= arrivedBy) return car;
    return undefined;
  }

  #reportUnfairness(rule: TrafficRule, car: Car, expected: string, actual: string): void {
    this.#reportViolation({ rule, lapse: UNFAIRNESS, expected, actual, facts: { car: car.pid } });
  }
}
