/**
 * Checks that each tick goes to a process that the policy allows. An event is a fork, an exit or a
 * request for a share of the CPU. A tick is steady if it comes more than `settleTicks` after the
 * last event. The referee's memory does not grow with the length of the run.
 */
import { MAXPROCS, UNFAIRNESS, pluralise, removeFrom, type Breach } from "#umix";
import type { Parameters, SchedulingPolicy } from "../kind.ts";
import type { Scene } from "../scene.ts";
import type { Rule, TickRule } from "../violation.ts";

const FULL_SHARE = 100;

/** Returns how many out of `totalTicks` steady ticks a process with this share must get. */
export function minTicksFor(share: number, totalTicks: number, parameters: Parameters): number {
  return Math.ceil(
    (parameters.tolerancePercent * share * totalTicks) / (FULL_SHARE * FULL_SHARE) - 1,
  );
}

/** The referee's record of one live process. `share` is the percentage that it has reserved. */
export class ProcessRecord {
  readonly pid: number;
  share = 0;
  ticks = 0;
  /** The tick at which the process began its present wait for the CPU. */
  waitsSince: number;
  /**
   * The peak number of processes without a share during this process's current wait. The allowed
   * wait is proportional to it.
   */
  peakWithoutShare = 0;
  /** How many of the last `windowTicks` steady ticks the process had. */
  ticksInWindow = 0;
  /** How many of the steady ticks since the last event the process had. */
  steadyTicksReceived = 0;

  constructor(pid: number, now: number) {
    this.pid = pid;
    this.waitsSince = now;
  }
}

export class Referee {
  /** The live processes, with the oldest first. */
  readonly live: ProcessRecord[] = [];
  /** How many ticks have passed. They are numbered from 0. */
  now = 0;
  /** The total of all shares, as a percentage. */
  reserved = 0;
  lastEventTick = 0;
  /**
   * Whether a rule about which process runs has been broken. After that, those rules are not
   * checked again, and the rest of the run only looks for a crash.
   */
  hasSeenUnfairness = false;
  /**
   * The first tick at which the rules on ticks and requests apply. A diagnosis sets it to a later
   * tick, to see what a kernel does after its first mistake.
   */
  firstJudgedTick = 0;
  readonly policy: SchedulingPolicy;
  readonly #parameters: Parameters;
  readonly #onBreach: (breach: Breach<Rule>) => void;
  readonly #byPid = new Array<ProcessRecord | undefined>(MAXPROCS + 1).fill(undefined);
  /**
   * A ring buffer of the pids that had the last steady ticks. Its length is a power of two, so that
   * an index needs no division.
   */
  readonly #window: Int8Array;
  #countWithoutShare = 0;

  constructor(
    policy: SchedulingPolicy,
    parameters: Parameters,
    onBreach: (breach: Breach<Rule>) => void,
  ) {
    this.policy = policy;
    this.#parameters = parameters;
    this.#onBreach = onBreach;
    const longestLookBack = Math.max(parameters.windowTicks, MAXPROCS);
    this.#window = new Int8Array(2 ** Math.ceil(Math.log2(longestLookBack)));
  }

  /**
   * Returns the policy and the processes' shares after `ticks` ticks, for the viewer to draw.
   * `ticks` may be `now + 1`, because a tick is recorded before it is judged.
   */
  sceneAfter(ticks: number): Omit<Scene, "ticks" | "recentTicks"> {
    const ticksSinceEvent = ticks - this.lastEventTick;
    const steadyTicks = Math.max(0, ticksSinceEvent - this.#parameters.settleTicks);
    return {
      policy: this.policy,
      ticksSinceEvent,
      windowTicks: Math.min(steadyTicks, this.#parameters.windowTicks),
      processes: this.live.map(({ pid, share }) => ({ pid, share })),
    };
  }

  recordOf(pid: number): ProcessRecord | undefined {
    return this.#byPid[pid];
  }

  /** Whether the rules promise that the process will run. */
  isGuaranteedToRun({ share }: ProcessRecord): boolean {
    return (
      this.policy === "ROUNDROBIN" ||
      (this.policy === "PROPORTIONAL" && (share > 0 || this.reserved < FULL_SHARE))
    );
  }

  noteStart(pid: number): void {
    const record = new ProcessRecord(pid, this.now);
    this.#byPid[pid] = record;
    this.live.push(record);
    this.#noteEvent();
  }

  noteExit(record: ProcessRecord): void {
    removeFrom(this.live, record);
    this.#byPid[record.pid] = undefined;
    this.#setShare(record, 0);
  }

  /**
   * Checks the result of a request for a share of the CPU, and records the new share. `zeroCancels`
   * is true if a request for 0% is valid, and releases the caller's share.
   */
  checkRequest(
    record: ProcessRecord,
    percent: number,
    result: unknown,
    zeroCancels: boolean,
  ): void {
    const { pid, share: held } = record;
    const others = this.reserved - held;
    const expectedResult =
      percent < (zeroCancels ? 0 : 1) || others + percent > FULL_SHARE ? -1 : 0;
    const isJudged = this.policy === "PROPORTIONAL";
    this.#setShare(record, isJudged && expectedResult === 0 ? percent : held);
    if (!isJudged || result === expectedResult || this.now < this.firstJudgedTick) return;
    this.#onBreach({
      rule: "request-result",
      expected: `the request ${expectedResult === 0 ? "is granted, and returns 0" : "is refused, and returns -1"}`,
      actual: `process ${pid} asked for ${percent}% and got ${String(result)}, while it held ${held}% and the others ${others}%`,
      facts: {
        percent,
        held,
        others,
        due: expectedResult,
        isOpposite: result === -1 - expectedResult,
      },
    });
  }

  /** Notes that SchedProc has chosen this process, which ends its wait. */
  noteChosen(pid: number): void {
    const record = this.#byPid[pid];
    if (record) this.#endWait(record);
  }

  /** Judges one tick, which went to `pid`. Pid 0 means that the CPU was idle. */
  tick(pid: number): void {
    const window = this.#window;
    const parameters = this.#parameters;
    const steadyTickNumber = ++this.now - this.lastEventTick - parameters.settleTicks;
    const runner = this.#byPid[pid];
    if (runner) {
      runner.ticks++;
      this.#endWait(runner);
    }
    if (steadyTickNumber > 0) {
      const oldest = steadyTickNumber - parameters.windowTicks;
      const leaving = oldest > 0 ? this.#byPid[this.#pidOfSteadyTick(oldest)] : undefined;
      if (leaving) leaving.ticksInWindow--;
      window[steadyTickNumber & (window.length - 1)] = pid;
      if (runner) {
        runner.ticksInWindow++;
        runner.steadyTicksReceived++;
      }
    }
    if (this.hasSeenUnfairness || this.now < this.firstJudgedTick) return;
    if (this.policy === "PROPORTIONAL") {
      if (steadyTickNumber >= parameters.windowTicks) this.#checkShares(steadyTickNumber);
      if (this.#countWithoutShare > 0) this.#checkUnreservedTime(pid, steadyTickNumber);
    } else if (this.policy === "ROUNDROBIN") this.#checkTurns(pid, steadyTickNumber);
    else if (this.policy !== "ARBITRARY") this.#checkOrder(pid);
    else if (pid === 0)
      this.#reportBreach(
        "idle",
        0,
        "a process runs in every tick",
        `the CPU was idle in tick ${this.now - 1}`,
      );
  }

  /** Returns the pid that had the steady tick with this number, which must be one of the latest. */
  #pidOfSteadyTick(steadyTickNumber: number): number {
    return this.#window[steadyTickNumber & (this.#window.length - 1)] ?? 0;
  }

  #checkOrder(pid: number): void {
    const expectedProcess = this.live.at(this.policy === "FIFO" ? 0 : -1);
    if (expectedProcess === undefined || expectedProcess.pid === pid) return;
    const which = this.policy === "FIFO" ? "oldest" : "youngest";
    const who = pid === 0 ? "no process" : `process ${pid}`;
    this.#reportBreach(
      "order",
      expectedProcess.pid,
      `the ${which} process, ${expectedProcess.pid}, runs`,
      `${who} ran in tick ${this.now - 1} under ${this.policy}, and process ${expectedProcess.pid} is the ${which}`,
    );
  }

  #checkTurns(pid: number, steadyTickNumber: number): void {
    const { live, now } = this;
    for (const record of live)
      if (now - record.waitsSince > this.#parameters.longestTurnWait)
        this.#reportStarvation(record, this.#parameters.longestTurnWait);
    if (steadyTickNumber > 0 && pid === 0)
      this.#reportWrongTurn(0, `the CPU was idle in tick ${now - 1}`);
    for (let back = 1; back < live.length && back < steadyTickNumber; back++) {
      if (this.#pidOfSteadyTick(steadyTickNumber - back) !== pid) continue;
      this.#reportWrongTurn(
        pid,
        `process ${pid} ran in tick ${now - 1 - back} and again in tick ${now - 1}, before all ${live.length} live processes had had a turn`,
      );
    }
  }

  #reportWrongTurn(victim: number, actual: string): void {
    const { length } = this.live;
    const expected = `any ${pluralise(length, "tick")} in a row go to ${length} different processes`;
    this.#reportBreach("turns", victim, expected, actual);
  }

  #checkShares(steadyTickNumber: number): void {
    const { windowTicks } = this.#parameters;
    const endsWindow = steadyTickNumber % windowTicks === 0;
    for (const record of this.live) {
      this.#checkShare(record, record.ticksInWindow, windowTicks);
      if (endsWindow) this.#checkShare(record, record.steadyTicksReceived, steadyTickNumber);
    }
  }

  #checkShare({ pid, share }: ProcessRecord, had: number, totalTicks: number): void {
    const requiredTicksScaled = this.#parameters.tolerancePercent * share * totalTicks;
    if (FULL_SHARE * FULL_SHARE * (had + 1) >= requiredTicksScaled) return;
    const minTicks = minTicksFor(share, totalTicks, this.#parameters);
    this.#reportBreach(
      "share",
      pid,
      `process ${pid} gets at least ${minTicks} of those ${pluralise(totalTicks, "tick")}`,
      `process ${pid} reserved ${share}%, and had ${had} of ticks ${this.now - totalTicks} to ${this.now - 1}`,
    );
  }

  #checkUnreservedTime(pid: number, steadyTickNumber: number): void {
    const { now } = this;
    const countWithoutShare = this.#countWithoutShare;
    const parameters = this.#parameters;
    let leastServed: ProcessRecord | undefined;
    let mostServed: ProcessRecord | undefined;
    for (const record of this.live) {
      if (record.share > 0) continue;
      if (this.reserved === FULL_SHARE) this.#endWait(record);
      if (record.waitsSince < now) {
        record.peakWithoutShare = Math.max(record.peakWithoutShare, countWithoutShare);
        const maxWait = parameters.spareWaitPerProcess * record.peakWithoutShare;
        if (now - record.waitsSince >= maxWait) this.#reportStarvation(record, maxWait - 1);
      }
      if (!leastServed || record.steadyTicksReceived < leastServed.steadyTicksReceived)
        leastServed = record;
      if (!mostServed || record.steadyTicksReceived > mostServed.steadyTicksReceived)
        mostServed = record;
    }
    if (steadyTickNumber > 0 && pid === 0 && this.reserved < FULL_SHARE) {
      this.#reportBreach(
        "idle",
        leastServed?.pid ?? 0,
        "spare time goes to the processes without a share",
        `the CPU was idle in tick ${now - 1}, while process ${leastServed?.pid} had no share`,
      );
    }
    if (
      mostServed &&
      leastServed &&
      mostServed.steadyTicksReceived - leastServed.steadyTicksReceived > parameters.spareSpread
    ) {
      const actual = `of ticks ${now - steadyTickNumber} to ${now - 1}, process ${mostServed.pid} had ${mostServed.steadyTicksReceived} and process ${leastServed.pid} had ${leastServed.steadyTicksReceived}, and neither has a share`;
      this.#reportBreach(
        "unequal",
        leastServed.pid,
        `processes without a share get equal time, to within ${pluralise(parameters.spareSpread, "tick")}`,
        actual,
      );
    }
  }

  #reportStarvation({ pid, waitsSince }: ProcessRecord, maxWait: number): void {
    this.#reportBreach(
      "starves",
      pid,
      `process ${pid} waits for ${pluralise(maxWait, "tick")} at most`,
      `process ${pid} had none of ticks ${waitsSince} to ${this.now - 1}`,
    );
  }

  #reportBreach(rule: TickRule, victim: number, expected: string, actual: string): void {
    if (this.hasSeenUnfairness) return;
    this.hasSeenUnfairness = true;
    const busiest = this.live.reduce((busier, one) =>
      one.steadyTicksReceived > busier.steadyTicksReceived ? one : busier,
    );
    const facts = { victim, busiest: busiest.pid };
    this.#onBreach({ rule, lapse: UNFAIRNESS, expected, actual, facts });
  }

  #setShare(record: ProcessRecord, share: number): void {
    // A change of share restarts the count of how long the process has waited for the CPU. Once
    // 100% is reserved, the processes without a share are owed no time, so the count restarts for
    // every process.
    this.reserved += share - record.share;
    record.share = share;
    for (const one of this.live)
      if (one === record || this.reserved === FULL_SHARE) this.#endWait(one);
    this.#noteEvent();
  }

  #endWait(record: ProcessRecord): void {
    record.waitsSince = this.now;
    record.peakWithoutShare = 0;
  }

  #noteEvent(): void {
    this.lastEventTick = this.now;
    this.#countWithoutShare = 0;
    for (const record of this.live) {
      record.ticksInWindow = 0;
      record.steadyTicksReceived = 0;
      if (record.share === 0) this.#countWithoutShare++;
    }
  }
}
