/**
 * Plays a workload, which does only what programs could. The running process makes each event, so
 * a word that names a process lets ticks pass until the kernel chooses that one.
 */
import { MAXPROCS, ProcessTable, System, workloadOf, type Boot, type Run } from "#umix";
import { POLICIES, type Policy, type Unit } from "../kind.ts";
import type { Account } from "./referee.ts";
import { Scheduling } from "./scheduling.ts";

const WORD = /^(\w+)(?::(-?\w+))?(?:@(\w+))?$/;
const OUT_OF_RANGE = 101;

class Player {
  /** How many words have been begun. */
  begun = 0;
  private readonly system: System;
  private readonly scheduling: Scheduling;
  private readonly table = new ProcessTable<{ needs: number }>();

  constructor(system: System, scheduling: Scheduling) {
    this.system = system;
    this.scheduling = scheduling;
  }

  play(words: readonly string[]): void {
    const { scheduling, table } = this;
    const policy = POLICIES.find((name) => name.toLowerCase() === words[0]?.toLowerCase());
    scheduling.boot(policy ?? ("NOSCHEDPOLICY" satisfies Policy));
    this.begun = policy ? 1 : 0;
    const jobs = words
      .filter((word) => word.startsWith("job"))
      .map((word) => WORD.exec(word)?.slice(2).map(Number) ?? []);
    this.start(jobs[0]?.[0] ?? Infinity);
    if (jobs.length > 0) {
      this.begun = words.length;
      this.playJobs(jobs.slice(1));
    }
    for (let word; table.livePids.length > 0 && (word = words[this.begun]);) {
      this.begun++;
      const [, action = "", amount = "0", who] = WORD.exec(word) ?? [];
      this.playWord(action, amount, who);
    }
    while (table.livePids.length > 0) if (this.waitFor(undefined)) this.exit();
  }

  /** Each job is forked when it arrives, and exits once it has had the ticks that it needs. */
  private playJobs(waiting: number[][]): void {
    const { scheduling, table, system } = this;
    while (table.livePids.length > 0) {
      const [needs = 0, arrival = 0] = waiting[0] ?? [0, Infinity];
      const had = scheduling.referee.accountOf(system.pid)?.ticks ?? -1;
      if (had >= (table.get(system.pid)?.needs ?? Infinity)) this.exit();
      else if (
        (arrival || 0) <= scheduling.referee.now &&
        had >= 0 &&
        table.livePids.length < MAXPROCS
      ) {
        waiting.shift();
        this.start(needs);
      } else scheduling.tick();
    }
  }

  private playWord(action: string, amount: string, who: string | undefined): void {
    const { scheduling } = this;
    if (action === "run") {
      for (let ticks = Number(amount); ticks > 0; ticks--) scheduling.tick();
      return;
    }
    const account = this.waitFor(who);
    if (account === undefined) return;
    if (action === "fork") this.start(Infinity);
    else if (action === "exit") this.exit();
    else if (action === "request")
      scheduling.request(amount === "same" ? account.share || OUT_OF_RANGE : Number(amount));
  }

  /** Undefined if there is no such process, or the rules do not promise that it will run. */
  private waitFor(who: string | undefined): Account | undefined {
    const { scheduling, system } = this;
    const { referee } = scheduling;
    const named = who === "new" ? referee.live.at(-1) : referee.accountOf(Number(who));
    if (
      who !== undefined &&
      (named === undefined || (named.pid !== system.pid && !referee.willRun(named)))
    )
      return undefined;
    // A kernel that never chooses it breaks a rule, which ends the run.
    while (named ? system.pid !== named.pid : system.pid === 0) scheduling.tick();
    return referee.accountOf(system.pid);
  }

  private start(needs: number): void {
    const pid = this.table.add(() => ({ needs }));
    if (pid > 0) this.scheduling.start(pid);
  }

  private exit(): void {
    this.table.remove(this.system.pid);
    this.scheduling.end();
  }
}

export function playWorkload(boot: Boot, words: readonly string[]): Run {
  const system = new System<Unit>(boot, () => ({
    ...scheduling.progress(),
    workload: workloadOf(words.slice(0, player.begun)),
  }));
  const scheduling: Scheduling = new Scheduling(system);
  const player: Player = new Player(system, scheduling);
  return system.run(() => player.play(words));
}
