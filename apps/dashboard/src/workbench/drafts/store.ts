/** Where drafts are kept for good: the course's server, or in a static build this browser. */
import type { Draft } from "#protocol";

export interface SaveResult {
  /** It is false if the file's revision was not `baseRevision`. Nothing was written then. */
  isSaved: boolean;
  /** What the store holds now. It is null if there is no such file. */
  draft: Draft | null;
}

export interface DraftStore {
  list(): Promise<Draft[]>;
  /**
   * A null `text` removes the file. Saving the text that is there already always succeeds, so a
   * save can be repeated. Any failure but a DraftRefused leaves it unknown whether it was saved.
   */
  save(name: string, text: string | null, baseRevision: string | null): Promise<SaveResult>;
}

/** The store will not take this text, however often it is sent. The message says why. */
export class DraftRefused extends Error {
  override readonly name = "DraftRefused";
}
