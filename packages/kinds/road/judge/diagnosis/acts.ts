/**
 * An act is something that a car does which can affect another car: a memory access, a semaphore
 * call or a move.
 */

export interface Semaphore {
  id: number;
  /** The semaphore's initial value. */
  start: number;
  /** The line of the Seminit that created the semaphore. */
  line: number | null;
  /** The name of the variable that holds the semaphore's id, if the recording shows one. */
  name: string | null;
}

interface ActBase {
  /** The act's index among all the acts of the run. */
  index: number;
  /** The simulated time at which the act happened. */
  at: number;
  pid: number;
  line: number | null;
  /** The semaphores that the car holds as the act begins. */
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

export interface BlockingAct extends Call {
  kind: "blocks";
}

/**
 * A car passes a Wait. That happens at once, or at the moment when the Signal `wokenBy` wakes the
 * car.
 */
export interface Take extends Call {
  kind: "takes";
  wokenBy: Signal | null;
  /**
   * The surplus Signal, which matched no Wait, that let the car pass here when it should have
   * blocked.
   */
  surplus: Signal | null;
}

export interface Signal extends Call {
  kind: "signals";
  /** The Take that this Signal releases. Another car may have made that Take. */
  releases: Take | null;
}

export const PLAIN_KINDS = ["arrives", "moves", "leaves", "delays", "preempted", "exit"] as const;

/** An act with no further data. A car's first "moves" act is its entry to the road. */
export interface PlainAct extends ActBase {
  kind: (typeof PLAIN_KINDS)[number];
}

export type Act = Access | BlockingAct | Take | Signal | PlainAct;

export const isAccess = (act: Act): act is Access => act.kind === "read" || act.kind === "write";
export const isRead = (act: Act): act is Access => act.kind === "read";
export const isWrite = (act: Act): act is Access => act.kind === "write";
export const isTake = (act: Act): act is Take => act.kind === "takes";
export const isSignal = (act: Act): act is Signal => act.kind === "signals";
export const isCall = (act: Act): act is BlockingAct | Take | Signal => "semaphore" in act;
