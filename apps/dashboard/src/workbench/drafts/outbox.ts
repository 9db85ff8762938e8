/**
 * Keeps each edit of a draft in the browser's local storage until the draft store (usually the
 * course's server) has saved it. Every tab writes only entries of its own, so two tabs cannot
 * overwrite each other here.
 */
import * as z from "zod";
import type { LocalStorageNamespace } from "./local-storage.ts";

const changeSchema = z.object({
  name: z.string(),
  /** The file's new text, or null if the file was removed. */
  text: z.string().nullable(),
  /** The store's revision from which the edits began. It is null if the store had no such file. */
  baseRevision: z.string().nullable(),
  /**
   * The text of a save that was sent but got no response, so the store may or may not have it. It
   * is null if that save removed the file, and absent if there is no such save.
   */
  inDoubt: z.string().nullable().optional(),
  editedAt: z.number(),
});
export type DraftChange = z.infer<typeof changeSchema>;

export class Outbox {
  readonly #storage: LocalStorageNamespace;
  readonly #tabId = crypto.getRandomValues(new Uint32Array(2)).join("-");

  constructor(storage: LocalStorageNamespace) {
    this.#storage = storage;
  }

  /** Stores a change. Returns false if the browser's storage refused it. */
  put(change: DraftChange): boolean {
    return this.#storage.write(`${this.#tabId} ${change.name}`, JSON.stringify(change));
  }

  remove(name: string): void {
    this.#storage.remove(`${this.#tabId} ${name}`);
  }

  /**
   * Passes each change of another tab to `adopt`, the newest first. `adopt` must put the change
   * into this outbox, and return whether that worked. If so, the other tab's entry is removed. That
   * is safe even if the other tab is still open, because it also has its changes in memory.
   */
  adoptOtherTabsChanges(adopt: (change: DraftChange) => boolean): void {
    const ofOtherTabs = this.#storage.entries().flatMap(([key, value]) => {
      const change = changeSchema.safeParse(JSON.parse(value)).data;
      return change && !key.startsWith(`${this.#tabId} `) ? [{ key, change }] : [];
    });
    ofOtherTabs.sort((one, other) => other.change.editedAt - one.change.editedAt);
    for (const { key, change } of ofOtherTabs) {
      if (adopt(change)) this.#storage.remove(key);
    }
  }
}
