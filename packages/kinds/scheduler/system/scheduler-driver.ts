/** Runs the timer and calls the student's entry points, for both workloads and programs. */
import { MAXPROCS, NO_CODE, UNKNOWN_VALUE, pluralise, describeValue, isInt32 } from "#umix";
import type { Calls, EntryPointCall, Kernel, Progress, System } from "#umix";
import {
  POLICIES,
  REGISTERS,
  DEFAULT_STEP_ALLOWANCE,
  DEFAULT_PARAMETERS,
  type Parameters,
  type SchedulingPolicy,
  type Unit,
} from "../kind.ts";
import type { Scene } from "../scene.ts";
import { POLICY_SLIP, RESULT_SLIP, emptyHistory } from "../violation.ts";
import type { BadDecision, Rule, State } from "../violation.ts";
import { Referee, type ProcessRecord } from "./referee.ts";
import { builtinScheduler } from "./builtin-scheduler.ts";
import { TickLog } from "./tick-log.ts";

/**
 * A run halts when the kernel exceeds by this factor the steps that it may take without losing
 * efficiency points. A kernel that is merely slow therefore still finishes.
 */
const STEP_LIMIT_FACTOR = 3;
/** The largest value of the timer, which is a 32-bit register. */
const MAX_TIMER = 2 ** 31 - 1;
const NO_ARGUMENTS: readonly number[] = [];

const isTrue = (result: unknown): boolean => result === true || (isInt32(result) && result !== 0);

const inLowerCase = (policy: SchedulingPolicy): Lowercase<SchedulingPolicy> =>
  policy.toLowerCase() as Lowercase<SchedulingPolicy>;

export class SchedulerDriver {
  /**
   * The referee checks the kernel's decisions against the scheduling policy. `boot` creates it, and
   * the policy that is in force at boot applies to the whole run.
   */
  referee!: Referee;
  readonly #system: System<Unit, Rule>;
  readonly #kernel: Kernel;
  /** `boot` looks up these two entry points once, because nearly every tick calls both. */
  #handleTimerIntr!: EntryPointCall;
  #schedProc!: EntryPointCall;
  readonly #parameters: Parameters;
  readonly #stepAllowance: typeof DEFAULT_STEP_ALLOWANCE;
  readonly #tickLog = new TickLog();
  #policy = 0;
  readonly #registers: Int32Array;
  #stepsLeft: number;
  /** The pid that ran in the previous tick. */
  #lastRunner = -1;
  /**
   * Whether each entry point has ever returned 1. If it never has, the student may only have left
   * out the `return`, which is a slip: a small mistake that a run can continue after.
   */
  readonly #hasReturnedSuccess = { StartingProc: false, EndingProc: false };
  #preset: SchedulingPolicy = "NOSCHEDPOLICY";
  readonly #history = emptyHistory();

  constructor(system: System<Unit, Rule>) {
    const settings = system.inputs.settings as
      Partial<Parameters & { freeSteps: typeof DEFAULT_STEP_ALLOWANCE }> | undefined;
    this.#system = system;
    this.#registers = system.registers;
    this.#registers[REGISTERS.policy] = UNKNOWN_VALUE;
    // `zeroCancels` means that a request for 0% releases the caller's share.
    this.#parameters = { ...DEFAULT_PARAMETERS, zeroCancels: true, ...settings };
    // The step allowance (the setting `freeSteps`) is what a kernel may use without a deduction. A
    // course that lowers it wants slow kernels to lose efficiency points, and not to fail tests.
    // The limit that halts a run is therefore never based on less than the default allowance.
    const { tick, event } = settings?.freeSteps ?? DEFAULT_STEP_ALLOWANCE;
    this.#stepAllowance = {
      tick: Math.max(tick, DEFAULT_STEP_ALLOWANCE.tick),
      event: Math.max(event, DEFAULT_STEP_ALLOWANCE.event),
    };
    this.#stepsLeft = system.limits.stepsAtLoad;
    // A scene is the snapshot of the scheduler's state that the viewer of a recording draws.
    system.scene = (): Scene => {
      const log = this.#tickLog.scene();
      return { ...log, ...this.referee.sceneAfter(log.ticks) };
    };
    this.#kernel = system.install(system.inputs.solution.kernel ?? builtinScheduler, {
      GetCurProc: () => system.pid,
      GetSchedPolicy: () => this.#getPolicy(),
      SetSchedPolicy: (policy) => this.#setPolicy(policy),
      GetTimer: () => this.#timer,
      SetTimer: (ticks) => this.#setTimer(ticks),
      DoSched: () => void (this.#isDecisionDue = true),
    });
  }

  get #timer(): number {
    return this.#registers[REGISTERS.timer] ?? 0;
  }

  set #timer(ticks: number) {
    this.#registers[REGISTERS.timer] = ticks;
  }

  get #isDecisionDue(): boolean {
    return this.#registers[REGISTERS.isDecisionDue] === 1;
  }

  set #isDecisionDue(isDue: boolean) {
    this.#registers[REGISTERS.isDecisionDue] = isDue ? 1 : 0;
  }

  /**
   * Loads the kernel and calls InitSched. `preset` is the policy that the test sets before that
   * call.
   */
  boot(preset: SchedulingPolicy): void {
    const system = this.#system;
    this.#preset = preset;
    this.#policy = POLICIES.indexOf(preset);
    this.#createReferee(preset);
    system.load(this.#kernel);
    this.#handleTimerIntr = this.#kernel.entryPoint("HandleTimerIntr");
    this.#schedProc = this.#kernel.entryPoint("SchedProc");
    system.enterKernelForInit("InitSched");
    this.#kernel.entryPoint("InitSched")(0, NO_ARGUMENTS);
    system.leaveKernel();
    if (preset === "NOSCHEDPOLICY") this.#createReferee(POLICIES[this.#policy || 1] ?? "ARBITRARY");
    this.#history.timerInterval = this.#timer;
    this.#isDecisionDue = true;
  }

  progress(): Omit<Progress<State>, "workload"> {
    const { now, lastEventTick } = this.referee;
    return {
      at: now,
      state: {
        ...this.#history,
        preset: inLowerCase(this.#preset),
        policy: inLowerCase(this.referee.policy),
        lastEventTick,
        running: this.#system.pid,
        isTimerRunning: this.#timer > 0,
      },
    };
  }

  #createReferee(policy: SchedulingPolicy): void {
    this.referee = new Referee(policy, this.#parameters, (breach) =>
      this.#system.reportBrokenRule(breach),
    );
    // The setting `judgesFrom` is the first tick at which the rules are checked.
    this.referee.firstJudgedTick = Number(this.#system.inputs.settings?.judgesFrom ?? 0);
  }

  /** Calls StartingProc, and returns whether the kernel accepts the process. */
  start(pid: number): boolean {
    const { referee } = this;
    const history = this.#history;
    this.#note("fork", pid);
    const result = this.#callForEvent("StartingProc", [pid]);
    if (isTrue(result)) this.#hasReturnedSuccess.StartingProc = true;
    else {
      const lapse = this.#hasReturnedSuccess.StartingProc ? undefined : RESULT_SLIP;
      this.#system.reportBrokenRule({
        rule: "refuses-a-process",
        lapse,
        expected: `StartingProc returns 1 for each new process, as long as at most ${MAXPROCS} exist`,
        actual: `StartingProc(${pid}) returned ${describeValue(result)}, with ${pluralise(referee.live.length, "live process", "live processes")}`,
        line: this.#line(),
      });
      if (!this.#system.continuesAfter(lapse)) return false;
    }
    referee.noteStart(pid);
    history.hasCalledSchedProcSinceFork = false;
    this.#callSchedProcIfDue("event");
    return true;
  }

  /** Calls EndingProc for the running process. */
  end(): void {
    const record = this.#runningProcess();
    this.#note("exit", 0);
    const result = this.#callForEvent("EndingProc", [record.pid]);
    if (isTrue(result)) this.#hasReturnedSuccess.EndingProc = true;
    else this.#reportRefusedExit(`EndingProc(${record.pid}) returned ${describeValue(result)}`);
    this.referee.noteExit(record);
    this.#isDecisionDue = true;
    this.#callSchedProcIfDue("event");
  }

  #reportRefusedExit(actual: string): void {
    if (this.#hasReturnedSuccess.EndingProc || !this.#system.isListedAsNonFatal(RESULT_SLIP))
      this.panic("refuses-an-exit", actual);
    this.#system.reportBrokenRule({
      rule: "refuses-an-exit",
      lapse: RESULT_SLIP,
      expected: "EndingProc returns 1",
      actual,
      line: this.#line(),
    });
  }

  /**
   * Calls MyRequestCPUrate. In the assignment's old edition, it takes a numerator and a denominator
   * instead of a percentage, and must refuse a request for 0.
   */
  request(percent: number): unknown {
    const record = this.#runningProcess();
    const takesFraction = this.#kernel.parameterCount("MyRequestCPUrate") === 3;
    this.#note("request", percent);
    const result = this.#callForEvent("MyRequestCPUrate", [
      record.pid,
      percent,
      ...(takesFraction ? [100] : []),
    ]);
    const shown = isInt32(result) ? result : describeValue(result);
    this.#history.requestLine = this.#line();
    this.referee.checkRequest(
      record,
      percent,
      shown,
      this.#parameters.zeroCancels && !takesFraction,
    );
    this.#callSchedProcIfDue("event");
    return isInt32(result) ? result : -1;
  }

  /**
   * Gives one tick to the running process, if there is one, and interrupts it if the timer runs
   * out.
   */
  tick(): void {
    const system = this.#system;
    if (
      system.observer.wantsEvents &&
      (system.pid !== this.#lastRunner || this.referee.now === system.inputs.kernelEventsFrom)
    )
      this.#note("runs", 0);
    this.#lastRunner = system.pid;
    this.#stepsLeft += STEP_LIMIT_FACTOR * this.#stepAllowance.tick;
    system.observer.countUnit("tick");
    if (system.recorder) {
      this.#tickLog.add(system.pid);
      system.addRecordingEvent("tick", this.referee.now, NO_CODE);
    }
    this.referee.tick(system.pid);
    system.recorder?.advanceTo(this.referee.now);
    if (this.#timer > 0 && --this.#timer === 0) {
      this.#call(this.#handleTimerIntr, NO_ARGUMENTS, "tick");
      this.#callSchedProcIfDue("tick");
      this.#history.timerInterval = this.#timer;
    }
    if (system.pid === 0 && this.#timer <= 0)
      this.panic(
        "nobody-can-run",
        "No process is running and the timer is not set, so SchedProc will never be called again",
      );
  }

  #callSchedProcIfDue(unit: Unit): void {
    const { referee } = this;
    const system = this.#system;
    if (!this.#isDecisionDue || referee.live.length === 0) return;
    this.#isDecisionDue = false;
    this.#history.hasCalledSchedProcSinceFork = true;
    this.#history.lastSchedProcTick = referee.now;
    const pid = this.#call(this.#schedProc, NO_ARGUMENTS, unit);
    if (system.observer.wantsEvents) this.#history.decisionLine = this.#line();
    if (!isInt32(pid) || (pid !== 0 && referee.recordOf(pid) === undefined)) {
      this.panic(
        "chooses-a-dead-process",
        `SchedProc returned ${describeValue(pid)}, which is not the pid of a live process`,
      );
    }
    if (pid === 0 && this.#timer <= 0)
      this.panic(
        "nobody-can-run",
        "SchedProc returned 0 and the timer is not set, so no process can ever run again",
      );
    system.pid = pid;
    referee.noteChosen(pid);
    system.addRecordingEvent("chosen", pid, NO_CODE);
  }

  #callForEvent(entryPoint: string, args: readonly number[]): unknown {
    this.#stepsLeft += STEP_LIMIT_FACTOR * this.#stepAllowance.event;
    this.#system.observer.countUnit("event");
    return this.#call(this.#kernel.entryPoint(entryPoint), args, "event");
  }

  #call(entryPoint: EntryPointCall, args: readonly number[], unit: Unit): unknown {
    const system = this.#system;
    system.enterKernel();
    const result = entryPoint(0, args);
    this.#stepsLeft -= system.leaveKernel(unit);
    if (this.#stepsLeft >= 0) return result;
    system.side = "kernel";
    return system.halt(
      "run-step-limit",
      `Step limit reached: the kernel used more than ${STEP_LIMIT_FACTOR} times the steps that are allowed for full efficiency points`,
    );
  }

  /**
   * Returns the getters that a program may call. Unlike the kernel's getters, they do not note that
   * the policy has been read.
   */
  programCalls(): Calls {
    return { GetSchedPolicy: () => this.#policy, GetTimer: () => this.#timer };
  }

  #getPolicy(): number {
    this.#history.hasReadPolicy = true;
    this.#registers[REGISTERS.policy] = this.#policy;
    return this.#policy;
  }

  #setPolicy(policy: unknown): number {
    if (!isInt32(policy) || policy < 1 || policy >= POLICIES.length) return 0;
    const replacesPreset = this.#preset !== "NOSCHEDPOLICY" && policy !== this.#policy;
    if (replacesPreset && this.#system.isListedAsNonFatal(POLICY_SLIP)) {
      this.#system.reportBrokenRule({
        rule: "replaces-the-policy",
        lapse: POLICY_SLIP,
        expected: "the kernel sets a policy only if there is none yet",
        actual: `the kernel set the policy to ${POLICIES[policy]}, though the test had set ${this.#preset}`,
        line: this.#line(),
      });
      return 1;
    }
    if (this.#policy !== 0 && policy !== this.#policy) this.#history.policyLine = this.#line();
    this.#policy = policy;
    this.#registers[REGISTERS.policy] = UNKNOWN_VALUE;
    return 1;
  }

  #setTimer(ticks: unknown): void {
    const whole = typeof ticks === "number" ? Math.ceil(ticks) || 0 : 0;
    this.#timer = Math.max(-MAX_TIMER, Math.min(whole, MAX_TIMER));
    if (this.#timer <= this.#history.longestTimer) return;
    this.#history.longestTimer = this.#timer;
    this.#registers[REGISTERS.longestTimer] = this.#timer;
    this.#history.timerLine = this.#line();
  }

  #runningProcess(): ProcessRecord {
    const record = this.referee.recordOf(this.#system.pid);
    if (record === undefined) throw new Error("An event came while no process ran");
    return record;
  }

  #line(): number | null {
    return this.#kernel.position()?.line ?? null;
  }

  panic(decision: BadDecision, message: string): never {
    this.#history.badDecision = decision;
    this.#system.side = "kernel";
    return this.#system.halt("bad-decision", message);
  }

  /**
   * Notes a kernel event. Each event includes the number of ticks that its process has run for,
   * which judge/program.ts needs in order to write the workload as a program.
   */
  #note(kind: string, value: number): void {
    const { observer, pid, inputs } = this.#system;
    if (kind !== "runs") this.#system.addRecordingEvent(kind, value);
    if (kind === "runs" && inputs.settings?.onlyEvents === true) return;
    observer.recordEvent(kind, this.referee.now, pid, value, () => ({
      locals: [{ name: "ticks", value: String(this.referee.recordOf(pid)?.ticks ?? 0) }],
      statics: kind === "runs" ? [] : this.#kernel.statics(),
    }));
  }
}
