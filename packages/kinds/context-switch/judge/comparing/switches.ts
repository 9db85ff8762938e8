import { eventAt, traceLength, type Trace } from "#umix";

/** One call of MySwitchContext, as a correct kernel would perform it. */
export interface Switch {
  /** The index of the event in which `to` starts or resumes. */
  at: number;
  /** The system call that causes the switch. */
  by: "yield" | "exit";
  from: number;
  to: number;
  /**
   * The switch in which `to` last gave up the processor. `target` is the process that ran next.
   * This field is null if `to` has not run yet.
   */
  suspension: { at: number; target: number } | null;
  /** Whether `from` is giving up the processor for the first time since it started. */
  isFirstSuspension: boolean;
  /** Whether `from` or `to` has a pid that an earlier process had. */
  reusesPid: boolean;
}

interface ProcessHistory {
  suspension: Switch["suspension"];
  reusesPid: boolean;
}

/**
 * Returns the switches among the first `end` events of `expected`, which is a trace made with
 * Umix's built-in context switch.
 */
export function switchesOf(expected: Trace, end: number = traceLength(expected)): Switch[] {
  const switches: Switch[] = [];
  const processes = new Map<number, ProcessHistory>([[1, { suspension: null, reusesPid: false }]]);
  for (let at = 1; at < end; at++) {
    const call = eventAt(expected, at - 1);
    const arrival = eventAt(expected, at);
    if (call?.kind === "fork" && call.child !== -1) {
      processes.set(call.child, { suspension: null, reusesPid: processes.has(call.child) });
    }
    if (call?.kind !== "yield" && call?.kind !== "exit") continue;
    if (arrival?.kind !== "start" && arrival?.kind !== "resume") continue;
    const leaving = processes.get(call.pid);
    const arriving = processes.get(arrival.pid);
    if (leaving === undefined || arriving === undefined) continue;
    const isFirstSuspension = leaving.suspension === null;
    leaving.suspension = { at, target: arrival.pid };
    switches.push({
      at,
      by: call.kind,
      from: call.pid,
      to: arrival.pid,
      suspension: arriving.suspension,
      isFirstSuspension,
      reusesPid: leaving.reusesPid || arriving.reusesPid,
    });
  }
  return switches;
}
