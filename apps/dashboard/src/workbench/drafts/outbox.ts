/**
 * Keeps each change in the browser from the keystroke until the store has it. Every tab writes only
 * entries of its own, so two tabs cannot overwrite each other here.
 */
import * as z from "zod";
import type { Shelf } from "./shelf.ts";

const changeSchema = z.object({
  name: z.string(),
  /** It is null if the file was removed. */
  text: z.string().nullable(),
  /** The store's revision from which the edits began. It is null if the store had no such file. */
  baseRevision: z.string().nullable(),
  /** A text that was sent and not answered, so that the store may or may not have it. */
  inDoubt: z.string().nullable().optional(),
  editedAt: z.number(),
});
export type Change = z.infer<typeof changeSchema>;

export class Outbox {
  readonly #shelf: Shelf;
  readonly #tab = crypto.getRandomValues(new Uint32Array(2)).join("-");

  constructor(shelf: Shelf) {
    this.#shelf = shelf;
  }

  /** Returns false if the browser would not store it. */
  put(change: Change): boolean {
    return this.#shelf.write(`${this.#tab} ${change.name}`, JSON.stringify(change));
  }

  remove(name: string): void {
    this.#shelf.remove(`${this.#tab} ${name}`);
  }

  /**
   * Hands over what other tabs have left, the newest first. `keep` must put the change into this
   * outbox, and say whether that worked. A tab that is still open has its changes in memory too.
   */
  takeOver(keep: (change: Change) => boolean): void {
    const left = this.#shelf.entries().flatMap(([key, value]) => {
      const change = changeSchema.safeParse(JSON.parse(value)).data;
      return change && !key.startsWith(`${this.#tab} `) ? [{ key, change }] : [];
    });
    left.sort((one, other) => other.change.editedAt - one.change.editedAt);
    for (const { key, change } of left) {
      if (keep(change)) this.#shelf.remove(key);
    }
  }
}
