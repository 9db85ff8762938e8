/** What a car does that can matter to another car. */

export interface Semaphore {
  id: number;
  start: number;
  /** The line of its Seminit. */
  line: number | null;
  /** The variable that holds its id, if the recording shows one. */
  name: string | null;
}

interface Moment {
  /** Its place among all the acts of the run. */
  index: number;
  at: number;
  pid: number;
  line: number | null;
  /** The semaphores that the car holds as the act begins. */
  held: readonly Take[];
}

/** A read or a write of a module-level variable, or of a part of one. */
export interface Access extends Moment {
  kind: "read" | "write";
  name: string;
  /** It is the same for two cars only if the memory is shared. */
  cell: string;
  value: string;
  /** False for a read, and for a write of the value that was there already. */
  isChange: boolean;
}

interface Call extends Moment {
  semaphore: Semaphore;
  /** The read that gave the semaphore's id, if a module-level variable gave it. */
  idRead: Access | null;
}

export interface Block extends Call {
  kind: "blocks";
}

/** A car has got past a Wait: at once, or at the moment when `wokenBy` woke it. */
export interface Take extends Call {
  kind: "takes";
  wokenBy: Signal | null;
  /** The Signal too many without which the car would have blocked here. */
  surplus: Signal | null;
}

export interface Signal extends Call {
  kind: "signals";
  /** The Wait whose hold on the semaphore ends here. It may be another car's. */
  releases: Take | null;
}

export const PLAIN_KINDS = ["arrives", "moves", "leaves", "delays", "preempted", "exit"] as const;

/** To enter the road is to make one's first move. */
export interface PlainAct extends Moment {
  kind: (typeof PLAIN_KINDS)[number];
}

export type Act = Access | Block | Take | Signal | PlainAct;

export const isAccess = (act: Act): act is Access => act.kind === "read" || act.kind === "write";
export const isRead = (act: Act): act is Access => act.kind === "read";
export const isWrite = (act: Act): act is Access => act.kind === "write";
export const isTake = (act: Act): act is Take => act.kind === "takes";
export const isSignal = (act: Act): act is Signal => act.kind === "signals";
export const isCall = (act: Act): act is Block | Take | Signal => "semaphore" in act;
