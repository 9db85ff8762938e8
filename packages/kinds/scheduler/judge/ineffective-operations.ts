/**
 * Finds an ineffective operation, which is an operation in a workload that could never take effect
 * under a correct scheduler.
 */
import type { IneffectiveOperation } from "#grading";
import { MAXPROCS, ProcessTable } from "#umix";
import { firstIneffectiveOperation } from "../../ineffective-operations.ts";
import type { SchedulingPolicy } from "../kind.ts";
import { jobsIn, policyOf, type Event, type Operation } from "../workload.ts";

/**
 * Predicts which processes are live, for as long as that is the same under every correct scheduler.
 */
class WorkloadSimulator {
  readonly #policy: SchedulingPolicy;
  /** The live processes. It is null once correct schedulers could differ in which pids are live. */
  #table: ProcessTable<true> | null = new ProcessTable();
  /** An upper bound on the number of live processes. It is updated even after `#table` is null. */
  #liveUpperBound = 1;
  /** Whether a share has been requested. After that, the rules may allow some process to starve. */
  #mayStarve = false;

  constructor(policy: SchedulingPolicy) {
    this.#policy = policy;
    this.#table?.add(() => true);
  }

  get hasEnded(): boolean {
    return this.#liveUpperBound === 0;
  }

  /** Applies the event and returns null, or returns the reason why the event can never happen. */
  apply(event: Event): string | null {
    const live = this.#table?.livePids;
    const named = event.by === "new" ? live?.at(-1) : event.by;
    if (named !== undefined && !ProcessTable.isInRange(named))
      return `Pids go from 1 to ${MAXPROCS}.`;
    if (named !== undefined && live?.includes(named) === false)
      return `Process ${named} does not exist at that point.`;
    const running = this.#running();
    if (named !== undefined && running !== undefined && named !== running)
      return `Only the running process can fork, exit or make a request. Under ${this.#policy}, that is process ${running} here.`;
    if (event.kind === "fork" && live?.length === MAXPROCS)
      return `${MAXPROCS} processes exist already, so this fork fails before it reaches the kernel.`;

    // This is true if the event happens under every correct scheduler.
    const isSureToHappen =
      event.by === undefined || running !== undefined || this.#willRunEveryProcess();
    if (event.kind === "request") this.#mayStarve = true;
    else if (event.kind === "fork") this.#fork(isSureToHappen);
    else this.#exit(isSureToHappen, named ?? running);
    return null;
  }

  /** Returns the running process, if the policy decides it. */
  #running(): number | undefined {
    const live = this.#table?.livePids ?? [];
    if (this.#policy === "LIFO") return live.at(-1);
    return this.#policy === "FIFO" || live.length === 1 ? live[0] : undefined;
  }

  #willRunEveryProcess(): boolean {
    return this.#policy === "ROUNDROBIN" || (this.#policy === "PROPORTIONAL" && !this.#mayStarve);
  }

  #fork(isSureToHappen: boolean): void {
    this.#liveUpperBound = Math.min(this.#liveUpperBound + 1, MAXPROCS);
    if (isSureToHappen) this.#table?.add(() => true);
    else this.#table = null;
  }

  #exit(isSureToHappen: boolean, pid: number | undefined): void {
    const namesUnknownPid = this.#table === null && pid !== undefined;
    if (isSureToHappen && !namesUnknownPid) this.#liveUpperBound--;
    if (isSureToHappen && pid !== undefined) this.#table?.remove(pid);
    else this.#table = null;
  }
}

function findDeadEvent(operations: readonly Operation[]): IneffectiveOperation | null {
  const simulator = new WorkloadSimulator(policyOf(operations));
  return firstIneffectiveOperation(operations, (operation) => {
    if (simulator.hasEnded) return "The last process has already exited.";
    return "by" in operation ? simulator.apply(operation) : null;
  });
}

function findDeadJob(operations: readonly Operation[]): IneffectiveOperation | null {
  /** The tick at which all the jobs so far will have ended. It is null before the first job. */
  let end: number | null = null;
  return firstIneffectiveOperation(operations, (operation) => {
    if (operation.kind === "policy") return null;
    if (operation.kind !== "job")
      return "A workload with jobs can have only a policy and jobs, so this operation is ignored.";
    if (end === null && operation.arrival > 0) return "The first job always arrives at tick 0.";
    if (end !== null && operation.arrival >= end)
      return `The earlier jobs end at tick ${end}, so no process is left to fork this one.`;
    end = (end ?? 0) + operation.needs;
    return null;
  });
}

export function findIneffectiveOperation(
  operations: readonly Operation[],
): IneffectiveOperation | null {
  const latePolicy = operations.findIndex(({ kind }, index) => kind === "policy" && index > 0);
  if (latePolicy >= 0)
    return { index: latePolicy, reason: "The policy must come first in the workload." };
  if (operations.length === 1 && operations[0]?.kind === "policy")
    return { index: 0, reason: "No event or tick follows the policy, so it is never used." };
  return jobsIn(operations).length > 0 ? findDeadJob(operations) : findDeadEvent(operations);
}
