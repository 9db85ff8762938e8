/**
 * Decides which of a worker's gradings may run now. Each running grading takes one of a fixed
 * number of slots. A grading's public phase (its public tests), which a student is waiting for,
 * goes before background work: hidden tests and regrades. Background work is never interrupted, so
 * that it always finishes. Instead, when it takes long, a spare slot opens for public phases alone.
 */

/**
 * The spare slot opens after background work has run this long. Opening it sooner would not help,
 * because most background work ends in less time than the spare's sandbox process takes to start.
 */
export const SPARE_OPENS_AFTER_MS = 400;

export type Urgency = "public" | "background";

export interface WorkerSlot {
  /**
   * Tries to keep the slot for the hidden tests. Returns false if a public phase is waiting for a
   * slot, or if background work already fills every regular slot.
   */
  continueInBackground(): boolean;
  release(): void;
}

interface Holder {
  urgency: Urgency;
  /** True once this has run as background work for long enough to open the spare slot. */
  isLong: boolean;
  timer?: NodeJS.Timeout;
}

/** How many sandbox processes the engine needs for `slots` slots and the spare. */
export function sandboxProcessCount(slots: number): number {
  return slots + 1;
}

export class Slots {
  readonly #count: number;
  readonly #holders = new Set<Holder>();
  readonly #waiting: Record<Urgency, ((slot: WorkerSlot) => void)[]> = {
    public: [],
    background: [],
  };

  constructor(count: number) {
    this.#count = count;
  }

  get isSpareOpen(): boolean {
    return [...this.#holders].some(({ isLong }) => isLong);
  }

  take(urgency: Urgency): Promise<WorkerSlot> {
    return new Promise((resolve) => {
      this.#waiting[urgency].push(resolve);
      this.#admitWaiting();
    });
  }

  #admitWaiting(): void {
    this.#admit("public", this.isSpareOpen ? sandboxProcessCount(this.#count) : this.#count);
    this.#admit("background", this.#count);
  }

  #admit(urgency: Urgency, capacity: number): void {
    const free = Math.max(capacity - this.#holders.size, 0);
    for (const resolve of this.#waiting[urgency].splice(0, free)) resolve(this.#occupy(urgency));
  }

  #occupy(urgency: Urgency): WorkerSlot {
    const holder: Holder = { urgency, isLong: false };
    this.#holders.add(holder);
    if (urgency === "background") this.#beginBackground(holder);
    return {
      continueInBackground: () => {
        if (this.#waiting.public.length > 0 || this.#isFullOfBackground()) return false;
        this.#beginBackground(holder);
        return true;
      },
      release: () => {
        clearTimeout(holder.timer);
        this.#holders.delete(holder);
        this.#admitWaiting();
      },
    };
  }

  #isFullOfBackground(): boolean {
    const background = [...this.#holders].filter(({ urgency }) => urgency === "background");
    return background.length >= this.#count;
  }

  #beginBackground(holder: Holder): void {
    holder.urgency = "background";
    holder.timer = setTimeout(() => {
      holder.isLong = true;
      this.#admitWaiting();
    }, SPARE_OPENS_AFTER_MS);
  }
}
