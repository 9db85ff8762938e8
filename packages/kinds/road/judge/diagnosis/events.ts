/**
 * The events of a recorded run of the road assignment. An event is something that a car does which
 * can affect another car: a memory access, a semaphore call or a move along the road.
 */

export interface Semaphore {
  id: number;
  initialValue: number;
  /** The line of the Seminit that created the semaphore. */
  line: number | null;
  /**
   * The name of the variable that holds the semaphore's id, or null if the recording of the run
   * does not show one.
   */
  name: string | null;
}

interface CarEventBase {
  /** The event's index among all the events of the run. */
  index: number;
  /** The simulated time at which the event happened. */
  at: number;
  pid: number;
  line: number | null;
  /** The semaphores that the car holds as the event begins. */
  held: readonly Acquisition[];
}

/** A read or a write of a module-level variable, or of a part of one. */
export interface Access extends CarEventBase {
  kind: "read" | "write";
  name: string;
  /**
   * Identifies the memory location. Two cars' accesses have the same cell only if the memory is
   * shared.
   */
  cell: string;
  value: string;
  /** False for a read, and for a write of the value that was there already. */
  isChange: boolean;
}

interface SemaphoreCallEvent extends CarEventBase {
  semaphore: Semaphore;
  /**
   * The read of the module-level variable from which the call got the semaphore's id, if there was
   * one.
   */
  idRead: Access | null;
}

/** A car calls Wait, and blocks. */
export interface BlockedWait extends SemaphoreCallEvent {
  kind: "blocks";
}

/** A car's Wait succeeds, either immediately or when the Signal `wokenBy` wakes the car. */
export interface Acquisition extends SemaphoreCallEvent {
  kind: "acquires";
  wokenBy: Signal | null;
  /**
   * If this Wait should have blocked, the earlier surplus Signal (one with no matching Wait) that
   * let it succeed. Otherwise null.
   */
  surplusSignal: Signal | null;
}

export interface Signal extends SemaphoreCallEvent {
  kind: "signals";
  /** The Acquisition that this Signal releases. Another car may have made that Acquisition. */
  releases: Acquisition | null;
}

export const DATALESS_EVENT_KINDS = [
  "arrives",
  "moves",
  "leaves",
  "delays",
  "preempted",
  "exit",
] as const;

/** An event with no further data. A car's first "moves" event is its entry to the road. */
export interface DatalessEvent extends CarEventBase {
  kind: (typeof DATALESS_EVENT_KINDS)[number];
}

export type CarEvent = Access | BlockedWait | Acquisition | Signal | DatalessEvent;

export const isAccess = (carEvent: CarEvent): carEvent is Access =>
  carEvent.kind === "read" || carEvent.kind === "write";
export const isRead = (carEvent: CarEvent): carEvent is Access => carEvent.kind === "read";
export const isWrite = (carEvent: CarEvent): carEvent is Access => carEvent.kind === "write";
export const isAcquisition = (carEvent: CarEvent): carEvent is Acquisition =>
  carEvent.kind === "acquires";
export const isSignal = (carEvent: CarEvent): carEvent is Signal => carEvent.kind === "signals";
export const isSemaphoreCall = (
  carEvent: CarEvent,
): carEvent is BlockedWait | Acquisition | Signal => "semaphore" in carEvent;
