/**
 * One person's drafts of one assignment, as one tab has them.
 *
 * A change goes to the outbox at once, and to the store soon after. It names the revision from which
 * it began, and the store refuses it if another tab or device has saved since. That is a conflict:
 * both texts are kept until the student has chosen.
 */
import type { Draft } from "#protocol";
import { numberedName } from "../files/names.ts";
import type { Change, Outbox } from "./outbox.ts";
import { DraftRefused, type DraftStore } from "./store.ts";

/** A null text means that the file was removed on that side. */
export interface Conflict {
  name: string;
  mine: string | null;
  theirs: string | null;
}

export interface DraftsState {
  /** By file name, the file that was changed last coming first. */
  texts: ReadonlyMap<string, string>;
  conflicts: Conflict[];
  /** The files that the store would not take, each with its reason. */
  refusals: { name: string; reason: string }[];
  /** Whether there is a change that the store does not have yet. */
  hasUnsent: boolean;
  /** Whether the store failed to answer the last time that it was asked. */
  isCutOff: boolean;
  /** Whether there is a change that closing the tab would lose, since the browser did not store it. */
  isAtRisk: boolean;
}

interface Unsent extends Change {
  isInOutbox: boolean;
  refusal: string | null;
}

const SAVE_AFTER_MS = 1500;
const RETRY_AFTER_MS = 5000;

export class Drafts {
  readonly #store: DraftStore;
  readonly #outbox: Outbox;
  readonly #unsent = new Map<string, Unsent>();
  readonly #listeners = new Set<() => void>();
  /** What the store held when it last answered. */
  #stored: Map<string, Draft>;
  #isCutOff = false;
  #isOpen = false;
  #timer: ReturnType<typeof setTimeout> | null = null;
  /** Requests go one at a time, so that an old answer never arrives after a newer one. */
  #lastRequests: Promise<void> = Promise.resolve();
  #state: DraftsState;

  constructor(store: DraftStore, outbox: Outbox, stored: readonly Draft[]) {
    this.#store = store;
    this.#outbox = outbox;
    this.#stored = new Map(stored.map((draft) => [draft.name, draft]));
    this.#state = this.#describe();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly read = (): DraftsState => this.#state;

  /** Takes over what earlier tabs could not send, and starts to send changes by itself. */
  open(): void {
    this.#isOpen = true;
    this.#outbox.takeOver((change) => this.#adopt(change));
    this.#publish();
    void this.refresh();
  }

  /** Tries once more to send. What fails stays in the outbox for the next visit. */
  close(): Promise<void> {
    this.#isOpen = false;
    return this.save();
  }

  /** A null `text` removes the draft. */
  edit(name: string, text: string | null): void {
    const earlier = this.#unsent.get(name);
    const baseRevision = earlier ? earlier.baseRevision : this.#revisionOf(name);
    this.#hold({ name, text, baseRevision, inDoubt: earlier?.inDoubt, editedAt: Date.now() });
    this.#publish();
    this.#saveAfter(SAVE_AFTER_MS);
  }

  /** Ends a conflict with the text of one side. */
  resolve(name: string, winner: "mine" | "theirs"): void {
    const change = this.#unsent.get(name);
    if (change === undefined) return;
    if (winner === "mine") this.#hold({ ...change, baseRevision: this.#revisionOf(name) });
    else this.#release(name);
    this.#publish();
    void this.save();
  }

  /** Sends the changes now. It never rejects: the state tells how it went. */
  save(): Promise<void> {
    return this.#enqueue(() => this.#sendAll());
  }

  /** Sends the changes, and then fetches those of other tabs and devices. */
  refresh(): Promise<void> {
    return this.#enqueue(async () => {
      await this.#sendAll();
      const drafts = await this.#store.list();
      this.#stored = new Map(drafts.map((draft) => [draft.name, draft]));
    });
  }

  #enqueue(requests: () => Promise<void>): Promise<void> {
    this.#lastRequests = this.#lastRequests.then(async () => {
      try {
        await requests();
        this.#isCutOff = false;
      } catch {
        this.#isCutOff = true;
        this.#saveAfter(RETRY_AFTER_MS);
      }
      this.#publish();
    });
    return this.#lastRequests;
  }

  /** Further typing does not put the save off. */
  #saveAfter(delayMs: number): void {
    if (!this.#isOpen || this.#timer !== null) return;
    this.#timer = setTimeout(() => {
      this.#timer = null;
      void this.save();
    }, delayMs);
  }

  async #sendAll(): Promise<void> {
    for (const name of [...this.#unsent.keys()]) {
      // Had that text arrived and a newer one followed, the newer would conflict with it.
      const doubted = this.#unsent.get(name);
      if (doubted?.inDoubt !== undefined) await this.#send(doubted, doubted.inDoubt);
      const change = this.#unsent.get(name);
      if (change && change.refusal === null && !this.#isInConflict(change))
        await this.#send(change, change.text);
    }
  }

  /** The student may type while the request is under way, so the change is read again after it. */
  async #send(change: Change, text: string | null): Promise<void> {
    const { name, baseRevision } = change;
    this.#hold({ ...change, inDoubt: text });
    const answer = await this.#store.save(name, text, baseRevision).catch((error: unknown) => {
      if (error instanceof DraftRefused) return error;
      throw error;
    });
    const latest = { ...(this.#unsent.get(name) ?? change), inDoubt: undefined };
    if (answer instanceof DraftRefused) {
      this.#hold(latest, latest.text === text ? answer.message : null);
      return;
    }
    if (answer.draft === null) this.#stored.delete(name);
    else this.#stored.set(name, answer.draft);
    if (!answer.isSaved) this.#hold(latest);
    else if (latest.text === text) this.#release(name);
    else this.#hold({ ...latest, baseRevision: this.#revisionOf(name) });
  }

  /** If two tabs have left different texts of one file, the older becomes a file of its own. */
  #adopt(change: Change): boolean {
    const newer = this.#unsent.get(change.name);
    if (newer === undefined) return this.#hold(change);
    if (newer.text === change.text || change.text === null) return true;
    const name = numberedName(change.name, [...this.#stored.keys(), ...this.#unsent.keys()]);
    return this.#hold({ name, text: change.text, baseRevision: null, editedAt: change.editedAt });
  }

  /** Returns whether the browser has stored the change. */
  #hold(change: Change, refusal: string | null = null): boolean {
    const isInOutbox = this.#outbox.put(change);
    this.#unsent.set(change.name, { ...change, isInOutbox, refusal });
    return isInOutbox;
  }

  #release(name: string): void {
    this.#unsent.delete(name);
    this.#outbox.remove(name);
  }

  #revisionOf(name: string): string | null {
    return this.#stored.get(name)?.revision ?? null;
  }

  #storedText(name: string): string | null {
    return this.#stored.get(name)?.text ?? null;
  }

  #isInConflict({ name, text, baseRevision, inDoubt }: Change): boolean {
    if (inDoubt !== undefined || text === this.#storedText(name)) return false;
    return baseRevision !== this.#revisionOf(name);
  }

  #describe(): DraftsState {
    const unsent = [...this.#unsent.values()];
    const saved = [...this.#stored.values()]
      .filter(({ name }) => !this.#unsent.has(name))
      .sort((one, other) => other.savedAt.localeCompare(one.savedAt));
    const texts = new Map<string, string>();
    for (const { name, text } of [...unsent, ...saved]) if (text !== null) texts.set(name, text);
    return {
      texts,
      conflicts: unsent
        .filter((change) => this.#isInConflict(change))
        .map(({ name, text }) => ({ name, mine: text, theirs: this.#storedText(name) })),
      refusals: unsent.flatMap(({ name, refusal }) =>
        refusal === null ? [] : [{ name, reason: refusal }],
      ),
      hasUnsent: unsent.length > 0,
      isCutOff: this.#isCutOff,
      isAtRisk: unsent.some(({ isInOutbox }) => !isInOutbox),
    };
  }

  #publish(): void {
    this.#state = this.#describe();
    for (const listener of this.#listeners) listener();
  }
}
