/**
 * Checks that each tick goes to a process that the policy allows. An event is a fork, an exit or a
 * request for a share of the CPU. A tick is steady if it comes more than `settleTicks` after the
 * last event. The referee's memory does not grow with the length of the run.
 */
import { MAXPROCS, UNFAIRNESS, count, removeFrom, type Breach } from "#umix";
import type { Parameters, SchedulingPolicy } from "../kind.ts";
import type { Scene } from "../scene.ts";
import type { Rule, TickRule } from "../violation.ts";

const FULL_SHARE = 100;

/** Returns how many out of `totalTicks` steady ticks a process with this share must get. */
export function leastTicksFor(share: number, among: number, rules: Parameters): number {
  return Math.ceil((rules.tolerancePercent * share * among) / (FULL_SHARE * FULL_SHARE) - 1);
}

/** The referee's record of one live process. `share` is the percentage that it has reserved. */
export class Account {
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
  steadyTicksHad = 0;

  constructor(pid: number, now: number) {
    this.pid = pid;
    this.waitsSince = now;
  }
}

export class Referee {
  /** The live processes, with the oldest first. */
  readonly live: Account[] = [];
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
  judgesFrom = 0;
  readonly policy: SchedulingPolicy;
  readonly #rules: Parameters;
  readonly #onBreach: (breach: Breach<Rule>) => void;
  readonly #byPid = new Array<Account | undefined>(MAXPROCS + 1).fill(undefined);
  /**
   * A ring buffer of the pids that had the last steady ticks. Its length is a power of two, so that
   * an index needs no division.
   */
  readonly #window: Int8Array;
  #countWithoutShare = 0;

  constructor(
    policy: SchedulingPolicy,
    rules: Parameters,
    onBreach: (breach: Breach<Rule>) => void,
  ) {
    this.policy = policy;
    this.#rules = rules;
    this.#onBreach = onBreach;
    const longestLookBack = Math.max(rules.windowTicks, MAXPROCS);
    this.#window = new Int8Array(2 ** Math.ceil(Math.log2(longestLookBack)));
  }

  /**
   * Returns the policy and the processes' shares after `ticks` ticks, for the viewer to draw.
   * `ticks` may be `now + 1`, because a tick is recorded before it is judged.
   */
  sceneAfter(ticks: number): Omit<Scene, "ticks" | "recentTicks"> {
    const ticksSinceEvent = ticks - this.lastEventTick;
    const steadyTicks = Math.max(0, ticksSinceEvent - this.#rules.settleTicks);
    return {
      policy: this.policy,
      ticksSinceEvent,
      windowTicks: Math.min(steadyTicks, this.#rules.windowTicks),
      processes: this.live.map(({ pid, share }) => ({ pid, share })),
    };
  }

  accountOf(pid: number): Account | undefined {
    return this.#byPid[pid];
  }

  /** Whether the rules promise that the process will run. */
  isGuaranteedToRun({ share }: Account): boolean {
    return (
      this.policy === "ROUNDROBIN" ||
      (this.policy === "PROPORTIONAL" && (share > 0 || this.reserved < FULL_SHARE))
    );
  }

  noteStart(pid: number): void {
    const account = new Account(pid, this.now);
    this.#byPid[pid] = account;
    this.live.push(account);
    this.#noteEvent();
  }

  noteExit(account: Account): void {
    removeFrom(this.live, account);
    this.#byPid[account.pid] = undefined;
    this.#setShare(account, 0);
  }

  /**
   * Checks the result of a request for a share of the CPU, and records the new share. `zeroCancels`
   * is true if a request for 0% is valid, and releases the caller's share.
   */
  checkRequest(account: Account, percent: number, result: unknown, zeroCancels: boolean): void {
    const { pid, share: held } = account;
    const others = this.reserved - held;
    const expectedResult =
      percent < (zeroCancels ? 0 : 1) || others + percent > FULL_SHARE ? -1 : 0;
    const isJudged = this.policy === "PROPORTIONAL";
    this.#setShare(account, isJudged && expectedResult === 0 ? percent : held);
    if (!isJudged || result === expectedResult || this.now < this.judgesFrom) return;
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
    const account = this.#byPid[pid];
    if (account) this.#endWait(account);
  }

  /** Judges one tick, which went to `pid`. Pid 0 means that the CPU was idle. */
  tick(pid: number): void {
    const window = this.#window;
    const rules = this.#rules;
    const steady = ++this.now - this.lastEventTick - rules.settleTicks;
    const runner = this.#byPid[pid];
    if (runner) {
      runner.ticks++;
      this.#endWait(runner);
    }
    if (steady > 0) {
      const oldest = steady - rules.windowTicks;
      const leaving = oldest > 0 ? this.#byPid[this.#pidOfSteadyTick(oldest)] : undefined;
      if (leaving) leaving.ticksInWindow--;
      window[steady & (window.length - 1)] = pid;
      if (runner) {
        runner.ticksInWindow++;
        runner.steadyTicksHad++;
      }
    }
    if (this.hasSeenUnfairness || this.now < this.judgesFrom) return;
    if (this.policy === "PROPORTIONAL") {
      if (steady >= rules.windowTicks) this.#checkShares(steady);
      if (this.#countWithoutShare > 0) this.#checkSpareTime(pid, steady);
    } else if (this.policy === "ROUNDROBIN") this.#checkTurns(pid, steady);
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
  #pidOfSteadyTick(steady: number): number {
    return this.#window[steady & (this.#window.length - 1)] ?? 0;
  }

  #checkOrder(pid: number): void {
    const due = this.live.at(this.policy === "FIFO" ? 0 : -1);
    if (due === undefined || due.pid === pid) return;
    const which = this.policy === "FIFO" ? "oldest" : "youngest";
    const who = pid === 0 ? "no process" : `process ${pid}`;
    this.#reportBreach(
      "order",
      due.pid,
      `the ${which} process, ${due.pid}, runs`,
      `${who} ran in tick ${this.now - 1} under ${this.policy}, and process ${due.pid} is the ${which}`,
    );
  }

  #checkTurns(pid: number, steady: number): void {
    const { live, now } = this;
    for (const account of live)
      if (now - account.waitsSince > this.#rules.longestTurnWait)
        this.#reportStarvation(account, this.#rules.longestTurnWait);
    if (steady > 0 && pid === 0) this.#reportWrongTurn(0, `the CPU was idle in tick ${now - 1}`);
    for (let back = 1; back < live.length && back < steady; back++) {
      if (this.#pidOfSteadyTick(steady - back) !== pid) continue;
      this.#reportWrongTurn(
        pid,
        `process ${pid} ran in tick ${now - 1 - back} and again in tick ${now - 1}, before all ${live.length} live processes had had a turn`,
      );
    }
  }

  #reportWrongTurn(victim: number, actual: string): void {
    const { length } = this.live;
    const expected = `any ${count(length, "tick")} in a row go to ${length} different processes`;
    this.#reportBreach("turns", victim, expected, actual);
  }

  #checkShares(steady: number): void {
    const { windowTicks } = this.#rules;
    const endsWindow = steady % windowTicks === 0;
    for (const account of this.live) {
      this.#checkShare(account, account.ticksInWindow, windowTicks);
      if (endsWindow) this.#checkShare(account, account.steadyTicksHad, steady);
    }
  }

  #checkShare({ pid, share }: Account, had: number, among: number): void {
    const requiredTicksScaled = this.#rules.tolerancePercent * share * among;
    if (FULL_SHARE * FULL_SHARE * (had + 1) >= requiredTicksScaled) return;
    const minTicks = leastTicksFor(share, among, this.#rules);
    this.#reportBreach(
      "share",
      pid,
      `process ${pid} gets at least ${minTicks} of those ${count(among, "tick")}`,
      `process ${pid} reserved ${share}%, and had ${had} of ticks ${this.now - among} to ${this.now - 1}`,
    );
  }

  #checkSpareTime(pid: number, steady: number): void {
    const { now } = this;
    const countWithoutShare = this.#countWithoutShare;
    const rules = this.#rules;
    let least: Account | undefined;
    let most: Account | undefined;
    for (const account of this.live) {
      if (account.share > 0) continue;
      if (this.reserved === FULL_SHARE) this.#endWait(account);
      if (account.waitsSince < now) {
        account.peakWithoutShare = Math.max(account.peakWithoutShare, countWithoutShare);
        const longest = rules.spareWaitPerProcess * account.peakWithoutShare;
        if (now - account.waitsSince >= longest) this.#reportStarvation(account, longest - 1);
      }
      if (!least || account.steadyTicksHad < least.steadyTicksHad) least = account;
      if (!most || account.steadyTicksHad > most.steadyTicksHad) most = account;
    }
    if (steady > 0 && pid === 0 && this.reserved < FULL_SHARE) {
      this.#reportBreach(
        "idle",
        least?.pid ?? 0,
        "spare time goes to the processes without a share",
        `the CPU was idle in tick ${now - 1}, while process ${least?.pid} had no share`,
      );
    }
    if (most && least && most.steadyTicksHad - least.steadyTicksHad > rules.spareSpread) {
      const actual = `of ticks ${now - steady} to ${now - 1}, process ${most.pid} had ${most.steadyTicksHad} and process ${least.pid} had ${least.steadyTicksHad}, and neither has a share`;
      this.#reportBreach(
        "unequal",
        least.pid,
        `processes without a share get equal time, to within ${count(rules.spareSpread, "tick")}`,
        actual,
      );
    }
  }

  #reportStarvation({ pid, waitsSince }: Account, longest: number): void {
    this.#reportBreach(
      "starves",
      pid,
      `process ${pid} waits for ${count(longest, "tick")} at most`,
      `process ${pid} had none of ticks ${waitsSince} to ${this.now - 1}`,
    );
  }

  #reportBreach(rule: TickRule, victim: number, expected: string, actual: string): void {
    if (this.hasSeenUnfairness) return;
    this.hasSeenUnfairness = true;
    const busiest = this.live.reduce((busier, one) =>
      one.steadyTicksHad > busier.steadyTicksHad ? one : busier,
    );
    const facts = { victim, busiest: busiest.pid };
    this.#onBreach({ rule, lapse: UNFAIRNESS, expected, actual, facts });
  }

  #setShare(account: Account, share: number): void {
    // A change of share restarts the count of how long the process has waited for the CPU. Once
    // 100% is reserved, the processes without a share are owed no time, so the count restarts for
    // every process.
    this.reserved += share - account.share;
    account.share = share;
    for (const one of this.live)
      if (one === account || this.reserved === FULL_SHARE) this.#endWait(one);
    this.#noteEvent();
  }

  #endWait(account: Account): void {
    account.waitsSince = this.now;
    account.peakWithoutShare = 0;
  }

  #noteEvent(): void {
    this.lastEventTick = this.now;
    this.#countWithoutShare = 0;
    for (const account of this.live) {
      account.ticksInWindow = 0;
      account.steadyTicksHad = 0;
      if (account.share === 0) this.#countWithoutShare++;
    }
  }
}
