/**
 * The events of a recorded run of the road assignment. An event is something that a car does which
 * can affect another car: a memory access, a semaphore call or a move along the road.
 */

export interface Semaphore {
  id: number;
  /** The semaphore's initial value. */
  start: number;
  /** The line of the Seminit that created the semaphore. */
  line: number | null;
  /**
   * The name of the variable that holds the semaphore's id, or null if the recording of the run
   * does not show one.
   */
  name: string | null;
}

interface ActBase {
  /** The event's index among all the events of the run. */
  index: number;
  /** The simulated time at which the event happened. */
  at: number;
  pid: number;
  line: number | null;
  /** The semaphores that the car holds as the event begins. */
  held: readonly Take[];
}

/** A read or a write of a module-level variable, or of a part of one. */
export interface Access extends ActBase {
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

interface Call extends ActBase {
  semaphore: Semaphore;
  /**
   * The read of the module-level variable from which the call got the semaphore's id, if there was
   * one.
   */
  idRead: Access | null;
}

/** A car calls Wait, and blocks. */
export interface BlockingAct extends Call {
  kind: "blocks";
}

/** A car's Wait succeeds, either immediately or when the Signal `wokenBy` wakes the car. */
export interface Take extends Call {
  kind: "acquires";
  wokenBy: Signal | null;
  /**
   * If this Wait should have blocked, the earlier surplus Signal (one with no matching Wait) that
   * let it succeed. Otherwise null.
   */
  surplus: Signal | null;
}

export interface Signal extends Call {
  kind: "signals";
  /** The Acquisition that this Signal releases. Another car may have made that Acquisition. */
  releases: Take | null;
}

export const PLAIN_KINDS = ["arrives", "moves", "leaves", "delays", "preempted", "exit"] as const;

/** An event with no further data. A car's first "moves" event is its entry to the road. */
export interface PlainAct extends ActBase {
  kind: (typeof PLAIN_KINDS)[number];
}

export type Act = Access | BlockingAct | Take | Signal | PlainAct;

export const isAccess = (act: Act): act is Access => act.kind === "read" || act.kind === "write";
export const isRead = (act: Act): act is Access => act.kind === "read";
export const isWrite = (act: Act): act is Access => act.kind === "write";
export const isTake = (act: Act): act is Take => act.kind === "acquires";
export const isSignal = (act: Act): act is Signal => act.kind === "signals";
export const isCall = (act: Act): act is BlockingAct | Take | Signal => "semaphore" in act;
