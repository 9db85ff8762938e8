import { setTimeout as sleep } from "node:timers/promises";

/** Sends items at once when it is quiet, and in a rush gathers them into one batch for each pause. */
export class Gatherer<Item> {
  readonly #pauseMs: number;
  readonly #send: (items: Item[]) => Promise<void>;
  #pause: Promise<unknown> = Promise.resolve();
  #next: { items: Item[]; sent: Promise<void> } | null = null;

  constructor(pauseMs: number, send: (items: Item[]) => Promise<void>) {
    this.#pauseMs = pauseMs;
    this.#send = send;
  }

  /** Settles as the sending of their batch does. */
  add(items: readonly Item[]): Promise<void> {
    const batch = (this.#next ??= { items: [], sent: this.#pause.then(() => this.#sendNext()) });
    for (const item of items) batch.items.push(item);
    return batch.sent;
  }

  async flush(): Promise<void> {
    await this.#next?.sent;
  }

  #sendNext(): Promise<void> {
    const items = this.#next?.items ?? [];
    this.#next = null;
    if (items.length > 0) this.#pause = sleep(this.#pauseMs);
    return this.#send(items);
  }
}
