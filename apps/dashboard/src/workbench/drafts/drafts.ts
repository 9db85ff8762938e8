/**
 * One browser tab's copy of one person's drafts for one assignment.
 *
 * A change is written at once to the outbox, in the browser's storage, and soon after to the store,
 * which is normally the server. Each change carries its base revision, and the store refuses it
 * if another tab or device has saved since. That is a conflict: both texts are kept until the
 * student has chosen.
 */
import type { Draft } from "#protocol";
import { numberedName } from "../files/names.ts";
import type { DraftChange, Outbox } from "./outbox.ts";
import { DraftRefused, type DraftStore } from "./store.ts";

/**
 * The two texts of a file that was changed both here and elsewhere. A null text means that the file
 * was removed on that side.
 */
export interface Conflict {
  name: string;
  mine: string | null;
  theirs: string | null;
}

export interface DraftsState {
  /** Maps each file's name to its text. The most recently changed file comes first. */
  texts: ReadonlyMap<string, string>;
  conflicts: Conflict[];
  /** The files that the store would not take, each with its reason. */
  refusals: { name: string; reason: string }[];
  /** Whether there is a change that the store does not have yet. */
  hasUnsent: boolean;
  /** Whether the store failed to respond to the last request. */
  isOffline: boolean;
  /**
   * Whether an unsent change is only in memory, because the browser's storage did not accept it.
   */
  wouldLoseChangesOnClose: boolean;
}

/**
 * A change that the store does not have yet. `refusal` is the store's reason, if it refused the
 * change.
 */
interface Unsent extends DraftChange {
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
  /** What the store held when it last responded. */
  #stored: Map<string, Draft>;
  #isOffline = false;
  /** Whether changes are saved automatically, which is so between `open` and `close`. */
  #isOpen = false;
  #timer: ReturnType<typeof setTimeout> | null = null;
  /**
   * Settles when the last queued request has finished. Requests are sent one at a time, so that
   * responses arrive in order.
   */
  #queueTail: Promise<void> = Promise.resolve();
  #state: DraftsState;

  constructor(store: DraftStore, outbox: Outbox, stored: readonly Draft[]) {
    this.#store = store;
    this.#outbox = outbox;
    this.#stored = new Map(stored.map((draft) => [draft.name, draft]));
    this.#state = this.#computeState();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly getState = (): DraftsState => this.#state;

  /** Takes over the changes that other tabs left unsent, and starts saving automatically. */
  open(): void {
    this.#isOpen = true;
    this.#outbox.adoptOtherTabsChanges((change) => this.#adopt(change));
    this.#notifyListeners();
    void this.refresh();
  }

  /**
   * Stops saving automatically, after one last try. A change that fails stays in the outbox for the
   * next visit.
   */
  close(): Promise<void> {
    this.#isOpen = false;
    return this.save();
  }

  /** Sets the text of a file's draft. A null `text` removes the draft. */
  edit(name: string, text: string | null): void {
    const earlier = this.#unsent.get(name);
    const baseRevision = earlier ? earlier.baseRevision : this.#revisionOf(name);
    this.#putUnsent({ name, text, baseRevision, inDoubt: earlier?.inDoubt, editedAt: Date.now() });
    this.#notifyListeners();
    this.#saveAfter(SAVE_AFTER_MS);
  }

  /** Ends a conflict with the text of one side. */
  resolve(name: string, winner: "mine" | "theirs"): void {
    const change = this.#unsent.get(name);
    if (change === undefined) return;
    if (winner === "mine") this.#putUnsent({ ...change, baseRevision: this.#revisionOf(name) });
    else this.#removeUnsent(name);
    this.#notifyListeners();
    void this.save();
  }

  /**
   * Sends the changes now. The promise never rejects: a failure is reported in the `DraftsState`.
   */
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
    this.#queueTail = this.#queueTail.then(async () => {
      try {
        await requests();
        this.#isOffline = false;
      } catch {
        this.#isOffline = true;
        this.#saveAfter(RETRY_AFTER_MS);
      }
      this.#notifyListeners();
    });
    return this.#queueTail;
  }

  /**
   * Schedules a save, unless one is scheduled already. Continuous typing therefore cannot postpone
   * it.
   */
  #saveAfter(delayMs: number): void {
    if (!this.#isOpen || this.#timer !== null) return;
    this.#timer = setTimeout(() => {
      this.#timer = null;
      void this.save();
    }, delayMs);
  }

  async #sendAll(): Promise<void> {
    for (const name of [...this.#unsent.keys()]) {
      // If `inDoubt` is set, an earlier save got no response, and may have changed the revision.
      // That save is repeated first, to learn the revision. Otherwise the newer text would seem to
      // conflict with the student's own save.
      const unconfirmed = this.#unsent.get(name);
      if (unconfirmed?.inDoubt !== undefined) await this.#send(unconfirmed, unconfirmed.inDoubt);
      const change = this.#unsent.get(name);
      if (change && change.refusal === null && !this.#isInConflict(change))
        await this.#send(change, change.text);
    }
  }

  /**
   * Sends `text` to the store. The student may type while the request is under way, so the unsent
   * change is looked up again afterwards. Until the response arrives, `inDoubt` holds the text,
   * which the store may or may not have saved.
   */
  async #send(change: DraftChange, text: string | null): Promise<void> {
    const { name, baseRevision } = change;
    this.#putUnsent({ ...change, inDoubt: text });
    const response = await this.#store.save(name, text, baseRevision).catch((error: unknown) => {
      if (error instanceof DraftRefused) return error;
      throw error;
    });
    const latest = { ...(this.#unsent.get(name) ?? change), inDoubt: undefined };
    if (response instanceof DraftRefused) {
      this.#putUnsent(latest, latest.text === text ? response.message : null);
      return;
    }
    if (response.draft === null) this.#stored.delete(name);
    else this.#stored.set(name, response.draft);
    if (!response.isSaved) this.#putUnsent(latest);
    else if (latest.text === text) this.#removeUnsent(name);
    else this.#putUnsent({ ...latest, baseRevision: this.#revisionOf(name) });
  }

  /**
   * Takes over a change from another tab, and returns whether it is safely stored. If this tab
   * already has a different text for the file, the other tab's text is saved under a numbered name.
   */
  #adopt(change: DraftChange): boolean {
    const newer = this.#unsent.get(change.name);
    if (newer === undefined) return this.#putUnsent(change);
    if (newer.text === change.text || change.text === null) return true;
    const name = numberedName(change.name, [...this.#stored.keys(), ...this.#unsent.keys()]);
    return this.#putUnsent({
      name,
      text: change.text,
      baseRevision: null,
      editedAt: change.editedAt,
    });
  }

  /**
   * Records an unsent change in memory and in the outbox. Returns whether the browser stored it.
   */
  #putUnsent(change: DraftChange, refusal: string | null = null): boolean {
    const isInOutbox = this.#outbox.put(change);
    this.#unsent.set(change.name, { ...change, isInOutbox, refusal });
    return isInOutbox;
  }

  #removeUnsent(name: string): void {
    this.#unsent.delete(name);
    this.#outbox.remove(name);
  }

  #revisionOf(name: string): string | null {
    return this.#stored.get(name)?.revision ?? null;
  }

  #storedText(name: string): string | null {
    return this.#stored.get(name)?.text ?? null;
  }

  #isInConflict({ name, text, baseRevision, inDoubt }: DraftChange): boolean {
    if (inDoubt !== undefined || text === this.#storedText(name)) return false;
    return baseRevision !== this.#revisionOf(name);
  }

  #computeState(): DraftsState {
    const unsent = [...this.#unsent.values()].sort((one, other) => other.editedAt - one.editedAt);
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
      isOffline: this.#isOffline,
      wouldLoseChangesOnClose: unsent.some(({ isInOutbox }) => !isInOutbox),
    };
  }

  #notifyListeners(): void {
    this.#state = this.#computeState();
    for (const listener of this.#listeners) listener();
  }
}
